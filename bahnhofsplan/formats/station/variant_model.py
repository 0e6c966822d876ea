"""The keys of a variant's `changes`, in a planner's words: add, move, remove, replace, close."""

from enum import Enum, auto
from typing import Annotated, Any, NamedTuple, Self

from pydantic import Field, WithJsonSchema, model_validator

from bahnhofsplan.formats.yaml.fields import FileModel, Length, Names, Positive, Text

_VERBS = ("add", "move", "remove", "replace", "close")
_CROSSOVER_LENGTH = 60.0  # m
_CROSSOVER_SPEED = 40.0  # km/h


class ChangeKind(Enum):
    ADD_CROSSOVER = auto()
    ADD_WAY = auto()
    ADD_POINT = auto()
    MOVE_TO = auto()
    MOVE_BY = auto()
    REMOVE = auto()
    REPLACE = auto()
    CLOSE = auto()


class _ChangeKeys(NamedTuple):
    """What a kind of change has beside its verb."""

    example: str
    needed: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()


_KEYS = {
    ChangeKind.ADD_CROSSOVER: _ChangeKeys(
        "{add: crossover, switches: [21, 22], from: 50 m right of signal A, "
        "to: 90 m left of switch 3}",
        needed=("switches", "from", "to"),
        optional=("length", "speed"),
    ),
    ChangeKind.ADD_WAY: _ChangeKeys("{add: [switch 21, 400 m track 5, switch 22]}"),
    ChangeKind.ADD_POINT: _ChangeKeys("{add: signal Z1 >, at: 50 m left of switch 3}", ("at",)),
    ChangeKind.MOVE_TO: _ChangeKeys("{move: signal A, to: 150 m left of switch 2}", ("to",)),
    ChangeKind.MOVE_BY: _ChangeKeys("{move: signal A, by: 100 m right}", ("by",)),
    ChangeKind.REMOVE: _ChangeKeys("{remove: track 4}"),
    ChangeKind.REPLACE: _ChangeKeys(
        "{replace: 300 m platform 3, with: 420 m platform 3}", ("with",)
    ),
    ChangeKind.CLOSE: _ChangeKeys(
        '{close: track 3, from: "22:00", to: "04:00"}', optional=("from", "to", "days", "reason")
    ),
}


class ChangeModel(FileModel):
    add: Names = ()
    move: Text = ""
    remove: Text = ""
    replace: Names = ()
    close: Text = ""
    switches: Names = ()
    at: Text = ""
    by: Text = ""
    start: Text = Field("", alias="from")
    to: Text = ""
    new: Names = Field((), alias="with")
    length: Length = _CROSSOVER_LENGTH
    speed: Positive = _CROSSOVER_SPEED
    days: Annotated[Any, WithJsonSchema({"type": ["string", "number"]})] = None
    reason: Text = ""

    @property
    def kind(self) -> ChangeKind:
        if len(self.add) > 1:
            return ChangeKind.ADD_WAY
        if self.add:
            is_crossover = self.add[0].lower() == "crossover"
            return ChangeKind.ADD_CROSSOVER if is_crossover else ChangeKind.ADD_POINT
        if self.move:
            return ChangeKind.MOVE_TO if self.to else ChangeKind.MOVE_BY
        if self.remove:
            return ChangeKind.REMOVE
        return ChangeKind.REPLACE if self.replace else ChangeKind.CLOSE

    @model_validator(mode="after")
    def _one_whole_change(self) -> Self:
        if sum(bool(getattr(self, verb)) for verb in _VERBS) != 1:
            raise ValueError(f"a change does one thing; begin it with one of {', '.join(_VERBS)}")
        keys = _KEYS[self.kind]
        remedy = f"write it like {keys.example}"
        fields = type(self).model_fields
        given = {fields[name].alias or name for name in self.model_fields_set}
        for key in keys.needed:
            if key not in given:
                raise ValueError(f"this change needs '{key}'; {remedy}")
        if strays := given.difference(_VERBS, keys.needed, keys.optional):
            raise ValueError(f"'{min(strays)}' does not belong to this change; {remedy}")
        return self

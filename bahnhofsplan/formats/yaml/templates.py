"""The shipped templates, with a user's own laid over them."""

from collections.abc import Sequence
from pathlib import Path

from bahnhofsplan.core.bundled import TEMPLATES
from bahnhofsplan.core.errors import Place, refuse
from bahnhofsplan.formats.yaml.yaml_document import Document, load_yaml, yaml_text


class Templates:
    """A later folder overrides an earlier one, and each overrides the shipped templates."""

    def __init__(self, *override_folders: Path) -> None:
        for folder in override_folders:
            if not folder.is_dir():
                raise refuse(Place(str(folder)), "there is no such folder", "check the name")
        self.override_folders = override_folders

    @classmethod
    def for_station(cls, *folders: Path, overrides: Sequence[Path] = ()) -> "Templates":
        """With the templates/ folders of a station and then its bases, where they have one."""
        candidates = [folder / "templates" for folder in reversed(folders)]
        return cls(*filter(Path.is_dir, candidates), *overrides)

    def paths(self, name: str) -> list[Path]:
        """Every file of that name, the shipped one first."""
        candidates = (folder / name for folder in (TEMPLATES, *self.override_folders))
        return [path for path in candidates if path.is_file()]

    def path(self, name: str) -> Path:
        """The file that overrides all others of that name."""
        return self._existing(name)[-1]

    def text(self, name: str) -> str:
        """Of the file that overrides all others of that name."""
        return yaml_text(self.path(name))

    def document(self, name: str) -> Document:
        """Mappings are merged key by key, so an override holds only what it changes."""
        document, *overrides = map(load_yaml, self._existing(name))
        for override in overrides:
            document = document.merged(override)
        return document

    def _existing(self, name: str) -> list[Path]:
        if paths := self.paths(name):
            return paths
        remedy = "put it into the station's templates folder"
        raise refuse(Place(name), "there is no such template", remedy)

"""The small faults that are tried: mutmut's, and those to which blocking times are prone."""

from collections.abc import Callable, Iterator
from typing import Any

import libcst as cst
from mutmut.mutation.mutators import mutation_operators

Operator = Callable[[Any], Any]  # from a node to its mutated forms

# Its others change wording, or put None where strict mypy would refuse it.
_FROM_MUTMUT = {
    "assignment.augmented",
    "if_expression",
    "keyword",
    "match",
    "name",
    "number",
    "operator",
    "operator.unary",
}
_OPPOSITE_FUNCTIONS = {"min": "max", "max": "min", "any": "all", "all": "any"}
_OPPOSITE_ATTRIBUTES = {"enter": "clear", "clear": "enter", "start": "end", "end": "start"}


def _calls(node: cst.Call) -> Iterator[cst.CSTNode]:
    """The opposite function, one argument of `min` or `max` alone, or a keyword left out."""
    name = node.func.value if isinstance(node.func, cst.Name) else ""
    if name in _OPPOSITE_FUNCTIONS:
        yield node.with_changes(func=cst.Name(_OPPOSITE_FUNCTIONS[name]))
    is_plain = not any(argument.star or argument.keyword for argument in node.args)
    if name in ("min", "max") and is_plain and len(node.args) > 1:
        for argument in node.args:
            yield argument.value
    if name == "field":  # of a dataclass; without its default, nothing can be constructed
        return
    for argument in node.args:
        if argument.keyword and argument.keyword.value != "strict":
            yield node.with_changes(args=[kept for kept in node.args if kept is not argument])


def _terms(node: cst.BinaryOperation) -> Iterator[cst.CSTNode]:
    """A forgotten term."""
    if isinstance(node.operator, cst.Add | cst.Subtract):
        yield node.left


def _conditions(node: cst.BooleanOperation) -> Iterator[cst.CSTNode]:
    """A forgotten condition."""
    yield node.left
    yield node.right


def _branches(node: cst.If | cst.CompIf) -> Iterator[cst.CSTNode]:
    """A branch that is always taken, or never."""
    yield node.with_changes(test=cst.Name("True"))
    if isinstance(node, cst.If):
        yield node.with_changes(test=cst.Name("False"))


def _attributes(node: cst.Attribute) -> Iterator[cst.CSTNode]:
    """The wrong end of a claim or a piece of track."""
    if node.attr.value in _OPPOSITE_ATTRIBUTES:
        yield node.with_changes(attr=cst.Name(_OPPOSITE_ATTRIBUTES[node.attr.value]))


def _statements(node: cst.Expr) -> Iterator[cst.CSTNode]:
    """A forgotten call."""
    if isinstance(node.value, cst.Call):
        yield cst.Pass()


_OPERATORS: list[tuple[Any, Operator]] = [
    *((kind, operator) for kind, name, operator in mutation_operators if name in _FROM_MUTMUT),
    (cst.Call, _calls),
    (cst.BinaryOperation, _terms),
    (cst.BooleanOperation, _conditions),
    (cst.If | cst.CompIf, _branches),
    (cst.Attribute, _attributes),
    (cst.Expr, _statements),
]


def mutations_of(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    for kind, operator in _OPERATORS:
        if isinstance(node, kind):
            yield from operator(node)

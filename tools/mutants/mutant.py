"""The mutants of a source file."""

import ast
from collections import Counter
from dataclasses import dataclass
from hashlib import sha1
from itertools import accumulate
from pathlib import Path

import libcst as cst
from libcst.metadata import CodeRange, MetadataWrapper, PositionProvider

from tools.mutants.operators import mutations_of

# These hold types, wording and the sizes of caches.
_LEFT_ALONE = (cst.Annotation, cst.Decorator, cst.FormattedString, cst.Raise)


@dataclass(frozen=True)
class Mutant:
    key: str  # the same for as long as the code of its owner is
    file: str
    owner: tuple[str, ...]  # a function, a class and its method or field, or a constant
    lines: range  # a test that runs none of them cannot notice it; empty if it acts on import
    line: int
    source: str  # of the whole file, as it is
    span: slice
    replacement: str

    @property
    def mutated(self) -> str:
        return self.source[: self.span.start] + self.replacement + self.source[self.span.stop :]

    @property
    def diff(self) -> str:
        start = self.source.rfind("\n", 0, self.span.start) + 1
        end = self.source.index("\n", self.span.stop)
        before = self.source[start:end]
        after = self.mutated[start : end + len(self.mutated) - len(self.source)]
        lines = [f"- {line.strip()}" for line in before.splitlines()]
        lines += [f"+ {line.strip()}" for line in after.splitlines()]
        return "\n".join(lines)


def digest(text: str) -> str:
    return sha1(text.encode()).hexdigest()[:16]


def mutants_of(file: str) -> list[Mutant]:
    source = Path(file).read_text(encoding="utf-8")
    wrapper = MetadataWrapper(cst.parse_module(source), unsafe_skip_copy=True)
    finder = _MutantFinder(file, source, wrapper.module)
    wrapper.visit(finder)
    return finder.mutants


class _MutantFinder(cst.CSTVisitor):
    METADATA_DEPENDENCIES = (PositionProvider,)

    def __init__(self, file: str, source: str, module: cst.Module) -> None:
        self.mutants: list[Mutant] = []
        self._file = file
        self._source = source
        self._module = module
        self._line_starts = [0, *accumulate(len(line) + 1 for line in source.split("\n"))]
        self._statements = ast.parse(source).body
        self._counts: Counter[tuple[str, ...]] = Counter()

    def on_visit(self, node: cst.CSTNode) -> bool:
        if isinstance(node, _LEFT_ALONE):
            return False
        if isinstance(node, cst.Arg) and node.keyword and node.keyword.value == "strict":
            return False
        for mutation in mutations_of(node):
            if isinstance(node, cst.If | cst.CompIf):
                self._add(node.test, mutation.test)  # type: ignore[attr-defined]
            else:
                self._add(node, mutation)
        return True

    def _add(self, node: cst.CSTNode, mutation: cst.CSTNode) -> None:
        place = self.get_metadata(PositionProvider, node)
        assert isinstance(place, CodeRange)
        owner, definition = _owner_at(self._statements, place.start.line)
        if definition is None:
            return
        span = slice(
            self._line_starts[place.start.line - 1] + place.start.column,
            self._line_starts[place.end.line - 1] + place.end.column,
        )
        self._counts[owner] += 1
        replacement = self._code_of(mutation)
        key = digest(f"{owner} {ast.dump(definition)} {self._counts[owner]} {replacement}")
        lines = _lines_to_run(definition, place.start.line, place.end.line)
        self.mutants.append(
            Mutant(key, self._file, owner, lines, place.start.line, self._source, span, replacement)
        )

    def _code_of(self, node: cst.CSTNode) -> str:
        if not isinstance(node, cst.BaseExpression):
            return self._module.code_for_node(node).rstrip()
        # A node's position leaves out its own brackets.
        code = self._module.code_for_node(node.with_changes(lpar=[], rpar=[]))
        is_loose = isinstance(node, cst.BinaryOperation | cst.BooleanOperation | cst.IfExp)
        return f"({code})" if is_loose or "\n" in code else code


def _owner_at(statements: list[ast.stmt], line: int) -> tuple[tuple[str, ...], ast.stmt | None]:
    for statement in statements:
        if not statement.lineno <= line <= (statement.end_lineno or 0):
            continue
        match statement:
            case ast.ClassDef(name=name, body=body):
                member, definition = _owner_at(body, line)
                return (name, *member), definition
            case (
                ast.FunctionDef(name=name)
                | ast.Assign(targets=[ast.Name(id=name)])
                | ast.AnnAssign(target=ast.Name(id=name))
            ):
                return (name,), statement
    return (), None


def _lines_to_run(definition: ast.stmt, first: int, last: int) -> range:
    """From the start of the innermost statement, as not every line of one is traced."""
    if not isinstance(definition, ast.FunctionDef):
        return range(0)
    if first < definition.body[0].lineno:  # the default of a parameter
        return range(definition.body[0].lineno, (definition.end_lineno or last) + 1)
    starts = [node.lineno for node in ast.walk(definition) if isinstance(node, ast.stmt)]
    return range(max(start for start in starts if start <= first), last + 1)

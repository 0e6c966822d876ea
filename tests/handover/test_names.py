"""One name for one thing, and an architecture page that names what exists."""

import ast
import re
from collections import Counter
from pathlib import Path
from pkgutil import resolve_name

import pytest

ROOT = Path(__file__).resolve().parents[2]
SOURCES = sorted((ROOT / "bahnhofsplan").rglob("*.py"))
PACKAGES = sorted(path.parent.name for path in ROOT.glob("bahnhofsplan/*/__init__.py"))
ARCHITECTURE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")


def repeated(names):
    return sorted(name for name, count in Counter(names).items() if count > 1)


def test_no_two_modules_share_a_name():
    assert repeated(path.stem for path in SOURCES if not path.stem.startswith("__")) == []


def test_no_two_classes_share_a_name():
    names = []
    for path in SOURCES:
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        names += [node.name for node in nodes if isinstance(node, ast.ClassDef)]
    assert repeated(names) == []


def test_the_architecture_page_lists_every_package():
    assert [name for name in PACKAGES if f"| `{name}` |" not in ARCHITECTURE] == []


@pytest.mark.parametrize(
    "name", sorted(set(re.findall(rf"`((?:{'|'.join(PACKAGES)})\.[\w.]+)`", ARCHITECTURE)))
)
def test_what_the_architecture_page_names_exists(name):
    assert resolve_name(f"bahnhofsplan.{name}") is not None

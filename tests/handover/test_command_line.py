import subprocess
import sys

import bahnhofsplan


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)


def test_a_fault_in_the_program_is_not_mistaken_for_a_conflict():
    result = python("from bahnhofsplan.cli import app; app.main = lambda: 1 / 0; app.run()")
    assert result.returncode == 70
    assert "ZeroDivisionError" in result.stderr
    assert "Traceback" not in result.stderr


def test_check_imports_none_of_the_heavy_libraries():
    result = python(
        "import sys, bahnhofsplan as bp; from bahnhofsplan.cli.app import build_app; build_app();"
        "from bahnhofsplan.core.bundled import EXAMPLES;"
        "bp.check_report(bp.load_plan(EXAMPLES / 'behr'));"
        "print(*sys.modules)"
    )
    heavy = {"numpy", "ortools", "reportlab", "shapely", "osmium", "openpyxl", "jinja2", "rich"}
    assert "bahnhofsplan.plan.conflicts" in result.stdout
    assert heavy.isdisjoint(result.stdout.split())


def test_every_public_name_is_there_and_in_the_manual():
    from tests.handover.test_manual import ROOT

    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    for name in bahnhofsplan.__all__:
        assert getattr(bahnhofsplan, name).__name__ == name
        assert f"`{name}`" in manual

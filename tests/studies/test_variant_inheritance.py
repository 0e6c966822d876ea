"""Every command gives a variant what its base has."""

import pytest

from bahnhofsplan import compute_run, load_plan, shunting_lists, write_shunting_lists
from bahnhofsplan.core.bundled import EXAMPLES

BASE = """\
format: 1
name: Neustadt
layout:
  - [line West, 300 m, switch 1, 50 m, 300 m platform 1, line East]
  - [switch 1, 50 m, 200 m siding Shed, buffer]
trains:
  railbus: {length: 28, speed: 90, acceleration: 0.4}
"""


@pytest.fixture
def variant(tmp_path):
    files = {
        "base/station.yaml": BASE,
        "base/templates/wording/en/shunting.yaml": "job: Work order\n",
        "base/templates/trains.yaml": "format: 1\ntrains:\n  regional: {length: 105}\n",
        "variant/station.yaml": "format: 1\nbase: ../base\n",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / "variant"


def test_a_variants_shunting_list_has_the_wording_of_its_base(variant):
    plan = load_plan(variant)
    lists = shunting_lists(plan, origin="1", destination="Shed")
    (file,) = write_shunting_lists(plan, lists, variant / "list.csv", language="en")
    assert file.read_text(encoding="utf-8-sig").startswith("Work order,")


@pytest.mark.parametrize(("kind", "length"), [(None, 28), ("regional", 105)])
def test_a_variant_runs_the_trains_of_its_base(variant, kind, length):
    run = compute_run(variant, EXAMPLES / "runs" / "altdorf-neustadt.yaml", train_id=kind)
    assert run.journey.train.length == length

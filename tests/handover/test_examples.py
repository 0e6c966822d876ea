import pytest

from bahnhofsplan.core.bundled import EXAMPLES


@pytest.mark.parametrize("example", sorted(folder.name for folder in EXAMPLES.iterdir()))
def test_an_example_is_copied_whole_and_never_over_a_users_file(cli, tmp_path, example):
    def content(folder):
        return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}

    assert cli("init", tmp_path, "--example", example).status == 0
    assert content(tmp_path) == content(EXAMPLES / example)
    again = cli("init", tmp_path, "--example", example)
    assert (again.status, "nothing was changed" in again.err) == (2, True)


def test_an_unknown_example_gets_a_suggestion(cli, tmp_path):
    assert "did you mean 'behr'?" in cli("init", tmp_path, "--example", "baehr").err

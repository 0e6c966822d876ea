import pytest


@pytest.fixture
def decoys(tmp_path_factory, monkeypatch):
    """The current directory holds a station's files, all broken, and must stay as it is."""
    folder = tmp_path_factory.mktemp("current")
    (folder / "templates").mkdir()
    names = ("station.yaml", "shunting.yaml", "timetable.csv", "routes.csv", "engine.yaml")
    for name in (*names, "station", "rows", "templates/page.yaml", "templates/trains.yaml"):
        (folder / name).write_text("{broken", encoding="utf-8")
    monkeypatch.chdir(folder)

    def contents():
        return {file: file.is_file() and file.read_bytes() for file in folder.rglob("*")}

    before = contents()
    yield folder
    assert contents() == before

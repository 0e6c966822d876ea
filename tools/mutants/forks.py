"""Runs work in forked copies of this process, which may crash or hang without harm."""

import json
import os
import shutil
import signal
import tempfile
import traceback
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, TypeVar

Task = TypeVar("Task")

_LONGEST_WAIT = 600  # s on the clock, for work that hangs without using the processor


def limit_time(seconds: float) -> None:
    """Ends this process after so much more processor time, which other load does not use up."""
    signal.setitimer(signal.ITIMER_PROF, seconds)


def in_forks(
    work: Callable[[Task], Iterable[Any]], tasks: Iterable[Task], processes: int
) -> Iterator[tuple[Task, Any]]:
    """Each task with the last thing that its work yielded before it ended; None if nothing."""
    running: dict[int, tuple[Task, Path]] = {}

    def finished() -> tuple[Task, Any]:
        task, folder = running.pop(os.wait()[0])
        reports = (folder / "reports").read_text().splitlines()
        shutil.rmtree(folder, ignore_errors=True)
        return task, json.loads(reports[-1]) if reports else None

    for task in tasks:
        folder = Path(tempfile.mkdtemp(prefix="mutant-"))
        (folder / "reports").touch()
        child = os.fork()
        if not child:
            _work_and_exit(work, task, folder)
        running[child] = (task, folder)
        if len(running) == processes:
            yield finished()
    while running:
        yield finished()


def _work_and_exit(work: Callable[[Task], Iterable[Any]], task: Task, folder: Path) -> None:
    try:
        tempfile.tempdir = str(folder)
        signal.alarm(_LONGEST_WAIT)
        with (folder / "reports").open("w", buffering=1) as reports:
            for report in work(task):
                reports.write(json.dumps(report) + "\n")
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)

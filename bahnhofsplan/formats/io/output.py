"""Writing results, so that an interrupted run or a full disk leaves the earlier ones whole."""

import errno
import os
import shutil
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from bahnhofsplan.core.errors import InputError, Place, refuse


def write_file(path: Path, data: bytes | str, *, inputs: Iterable[Path | str] = ()) -> None:
    """Text is written as UTF-8. A path among `inputs` is refused."""
    _write({path: data}, inputs)


def write_files(
    folder: Path, files: Mapping[str, bytes | str], *, inputs: Iterable[Path | str] = ()
) -> None:
    """All are written in full before any replaces its predecessor. Names may hold '/'."""
    for name in files:
        if Path(name).anchor or ".." in Path(name).parts:
            raise refuse(Place(str(folder)), f"'{name}' lies outside the folder", "rename it")
    _write({folder / name: data for name, data in files.items()}, inputs)


def _write(files: Mapping[Path, bytes | str], inputs: Iterable[Path | str]) -> None:
    protected = {_identity(Path(path)) for path in inputs} - {None}
    staged: dict[Path, Path] = {}  # each draft, with the file that it is to replace
    new_folders: list[Path] = []
    path = Path()
    try:
        for path in files:
            _check_target(path, protected)
        for path, data in files.items():
            content = data.encode("utf-8", "replace") if isinstance(data, str) else data
            if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
                path.write_bytes(content)
                continue
            target = Path(os.path.realpath(path))
            new_folders += reversed([folder for folder in target.parents if not folder.exists()])
            target.parent.mkdir(parents=True, exist_ok=True)
            draft = target.with_name(f".{os.urandom(6).hex()}.part")
            staged[draft] = target
            _stage(draft, target, content)
        _replace_all(staged)
    except (OSError, ValueError) as error:
        culprit = getattr(error, "filename2", None) or path  # a failed renaming names its target
        raise _unwritable(Path(culprit), error) from None
    finally:
        _clear_away(staged, new_folders)


def _clear_away(drafts: Iterable[Path], new_folders: list[Path]) -> None:
    for draft in drafts:
        with suppress(OSError):
            draft.unlink()
    for folder in reversed(new_folders):
        with suppress(OSError):
            folder.rmdir()  # succeeds only where nothing was written


def _identity(path: Path) -> tuple[int, int] | None:
    """Equal for two names of one file."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino


def _check_target(path: Path, protected: set[tuple[int, int] | None]) -> None:
    place = Place(str(path))
    if _identity(path) in protected:
        raise refuse(place, "this is an input and would be overwritten", "choose another output")
    if path.is_dir():
        raise refuse(place, "this is a folder", "name a file to write")
    if path.is_file():
        # Fails now, before anything is replaced, if a viewer on Windows holds the file.
        path.open("ab").close()


def _stage(draft: Path, target: Path, content: bytes) -> None:
    with draft.open("xb") as file:
        file.write(content)
        if target.exists():
            file.flush()
            os.fsync(file.fileno())  # some file systems report a full disk only now
            with suppress(OSError):
                shutil.copymode(target, draft)


def _replace_all(staged: Mapping[Path, Path]) -> None:
    try:
        for draft, target in staged.items():
            draft.replace(target)
    except KeyboardInterrupt:
        # Half a set of sheets from each run would be worse than either.
        for draft, target in staged.items():
            if draft.exists():
                draft.replace(target)
        raise


def _unwritable(path: Path, error: Exception) -> InputError:
    if getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        remedy = "free some space; the earlier files are unchanged"
    elif isinstance(error, NotADirectoryError | FileExistsError):
        remedy = "a file stands where its folder should be, so choose another output"
    else:
        remedy = "close it in other programs, or choose another output"
    reason = getattr(error, "strerror", None) or error
    return refuse(Place(str(path)), f"the file cannot be written ({reason})", remedy)

"""The `bahnhofsplan` command."""

import gc
import io
import os
import sys
from importlib import import_module
from pkgutil import iter_modules
from typing import Annotated

import typer

from bahnhofsplan import __version__
from bahnhofsplan.cli import commands
from bahnhofsplan.cli.terminal import print_errors
from bahnhofsplan.core.errors import InputError

BAD_INPUT = 2
OWN_FAULT = 70  # EX_SOFTWARE
# --help lists these first, in the order of the work.
_FIRST = ("init", "import", "routes", "check", "plan", "window", "solve", "compare")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"bahnhofsplan {__version__}")
        raise typer.Exit


def _common_options(
    _version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Conflict-checked operating plans for railway stations, by Behr's method."""


def build_app() -> typer.Typer:
    """Each module NAME_command in cli/commands is the command NAME."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )
    app.callback()(_common_options)
    rank = {name: index for index, name in enumerate(_FIRST)}
    names = [module.name.removesuffix("_command") for module in iter_modules(commands.__path__)]
    for name in sorted(names, key=lambda name: rank.get(name, len(rank))):
        command = import_module(f"{commands.__name__}.{name}_command").command
        app.command(name.replace("_", "-"))(command)
    return app


def run() -> None:
    """The installed command."""
    # A plan is a million small objects with next to no cycles; looking for them costs a third.
    gc.set_threshold(200_000, 50, 50)
    try:
        main()
    except BrokenPipeError:  # as in `bahnhofsplan routes ... | head`
        sys.stdout = io.StringIO()
    except Exception as error:
        if os.environ.get("BAHNHOFSPLAN_TRACEBACK"):
            raise
        # Python's own exit status for this is 1, which would read as "conflicts found".
        print(
            f"error: a fault in bahnhofsplan itself ({type(error).__name__}: {error}); please "
            "report it with your files. BAHNHOFSPLAN_TRACEBACK=1 shows where it happened.",
            file=sys.stderr,
        )
        sys.exit(OWN_FAULT)
    finally:
        gc.freeze()  # nor is it worth taking them apart at exit


def main(arguments: list[str] | None = None) -> None:
    """Runs one command and exits with its status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        build_app()(arguments, prog_name="bahnhofsplan")
    except InputError as error:
        print_errors(error)
        sys.exit(BAD_INPUT)

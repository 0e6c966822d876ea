"""Filling in the page's template, which may be a user's own."""

import re
from pathlib import Path
from traceback import extract_tb
from typing import Protocol

from jinja2 import FunctionLoader, StrictUndefined, TemplateSyntaxError
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from bahnhofsplan.core.errors import InputError, Place, refuse

TEMPLATE = "index.html"
_NAME = re.compile(r"\w[\w.-]*(/\w[\w.-]*)*")
_END_TAG = re.compile(r"</(?=script|style)", re.IGNORECASE)


class TemplateFiles(Protocol):
    """Finds a template by its name: the user's own, else the shipped one."""

    def path(self, name: str) -> Path: ...

    def text(self, name: str) -> str: ...


def render(templates: TemplateFiles, **values: object) -> str:
    """In a template, `inline(name)` gives a style sheet or a script as it is."""
    loaded: list[str] = []

    def text(name: str) -> str:
        if not _NAME.fullmatch(name):
            raise ValueError(f"'{name}' lies outside the templates")
        return templates.text(name)

    def load(name: str) -> tuple[str, str, None]:
        source = text(name)
        loaded.append(str(templates.path(name)))
        return source, loaded[-1], None

    def inline(name: str) -> Markup:
        return Markup(_END_TAG.sub(r"<\\/", text(name)))

    environment = SandboxedEnvironment(
        loader=FunctionLoader(load), autoescape=True, undefined=StrictUndefined, trim_blocks=True
    )
    try:
        return environment.get_template(TEMPLATE).render(inline=inline, **values)
    except InputError:
        raise
    except Exception as error:  # an expression in a template can raise anything
        cause = f"the template cannot be filled in: {str(error).rstrip('.')}"
        remedy = "correct it, or remove it to use the shipped one"
        raise refuse(_place(error, loaded), cause, remedy) from error


def _place(error: Exception, loaded: list[str]) -> Place:
    if isinstance(error, TemplateSyntaxError):
        return Place(error.filename or TEMPLATE, error.lineno)
    frames = [frame for frame in extract_tb(error.__traceback__) if frame.filename in loaded]
    return Place(frames[-1].filename, frames[-1].lineno or 0) if frames else Place(TEMPLATE)

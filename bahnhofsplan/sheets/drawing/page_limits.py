"""How much is drawn at most."""

from bahnhofsplan.core.errors import Place, refuse

MAX_PAGES = 3000  # of one sheet


def check_page_count(count: int, title: str) -> None:
    if count > MAX_PAGES:
        cause = f"it would take {count} pages, and the limit is {MAX_PAGES}"
        remedy = "choose a period with --from and --to, a larger --paper or a larger --scale"
        raise refuse(Place(title), cause, remedy)

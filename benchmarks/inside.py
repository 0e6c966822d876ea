"""Figures from inside a loaded plan, for measure.py.

python benchmarks/inside.py shapes|window STATION PROCESS
"""

import statistics
import sys
import timeit

from bahnhofsplan import WindowQuery, find_windows, load_plan, window_report
from bahnhofsplan.api.printing import draw_sheets
from bahnhofsplan.sheets.drawing.shapes import Text


def main(question: str, station: str, process: str) -> None:
    plan = load_plan(station)
    if question == "window":
        query = WindowQuery(process=process)
        times = timeit.repeat(lambda: window_report(find_windows(plan, query)), number=1, repeat=21)
        print(statistics.median(times))
        return
    pages = [page for sheet in draw_sheets(plan) for page in sheet.pages]
    texts = sum(isinstance(shape, Text) for page in pages for shape in page.shapes)
    print(len(pages), sum(len(page.shapes) for page in pages) - texts, texts)


if __name__ == "__main__":
    main(*sys.argv[1:])

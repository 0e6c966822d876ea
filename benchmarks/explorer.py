"""Times index.html alone, with the sheets already drawn.

python benchmarks/explorer.py STATION...
"""

import sys
from time import process_time

from bahnhofsplan.api.loading import load_plan
from bahnhofsplan.formats.yaml.templates import Templates
from bahnhofsplan.sheets.drawing.rendering import svg_files
from bahnhofsplan.sheets.explorer.page import explorer_page
from bahnhofsplan.sheets.printing.plan_set import PlanSet
from bahnhofsplan.sheets.printing.theme_reader import load_theme

if __name__ == "__main__":
    for folder in sys.argv[1:]:
        drawn = PlanSet(load_plan(folder), load_theme(), kinds=["plan", "tracks"])
        svgs = svg_files(drawn.sheets)
        begun = process_time()
        page = explorer_page(drawn, Templates(), svgs, ["plan.pdf"])
        seconds, size = process_time() - begun, len(page.encode()) / 1e6
        print(f"{folder}: {drawn.plan.placed} movements, {seconds:.1f} s, {size:.1f} MB")

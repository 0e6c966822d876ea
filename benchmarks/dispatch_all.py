"""Runs every dispatching instance that best.csv lists, and compares with the published value.

python benchmarks/dispatch_all.py FOLDER --seconds 30
"""

import argparse
import csv
import json
from pathlib import Path

from dispatch import solve_file


def main() -> None:
    parser = argparse.ArgumentParser(description="Compare all instances with best.csv.")
    parser.add_argument("folder", type=Path, help="holds best.csv and data/")
    parser.add_argument("--seconds", type=float, default=30, help="time limit for each")
    parser.add_argument(
        "--only", default="", metavar="TEXT", help="only files with this in their name"
    )
    arguments = parser.parse_args()
    with (arguments.folder / "best.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if arguments.only in row["data_file"]]
    gaps = []
    proven = 0
    for row in rows:
        result = solve_file(arguments.folder / "data" / row["data_file"], arguments.seconds)
        published, end_sum = int(row["v_end_sum"]), result["end_sum"]
        gaps.append(100 * (end_sum - published) / published if isinstance(end_sum, int) else 100)
        if result["status"] == "optimal":
            proven += 1
        print(
            f"{row['data_file']}  published {published:>7}  found {end_sum!s:>7}"
            f"  {gaps[-1]:+.3f} %  {result['status']:<8}  {result['seconds']:>5} s",
            flush=True,
        )
    summary = {
        "instances": len(rows),
        "reached": sum(gap <= 0 for gap in gaps),
        "below_published": sum(gap < 0 for gap in gaps),
        "proven": proven,
        "worst_gap_percent": round(max(gaps, default=0), 3),
    }
    print(json.dumps(summary))


if __name__ == "__main__":
    main()

"""Reading: a case with full travel tables in each form, and one as large as the limits promise."""

import csv
import random
import shutil
import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from solver import Case, load_case
from solver.case.rows import Order, Site, Vehicle
from solver.case.travel import Travel
from solver.files.cases.write import write_case
from tests.benchmarks.report import print_table, progress, verdict

TARGET_S = 3
FORMS = {"folder of CSV files": "case", "zip": "case.zip", "JSON": "case.json", "workbook": "case.xlsx"}
HEADINGS = ["form", "MB", "runs", "median s", "worst s"]


def run(options):
    sites, repeats = (100, 1) if options.quick else (1000, 3)
    with tempfile.TemporaryDirectory() as name:
        folder, case = Path(name), with_travel(generated(sites, 3 * sites))
        rows = [measure(form, case, written(case, folder / file), repeats) for form, file in FORMS.items()]
        rows.append(measure("CSV, a row for each leg", case, as_legs(case, folder), repeats))
        print_table(
            f"Reading {sites:,} generated sites with full minutes and km",
            [*HEADINGS, f"under {TARGET_S} s"],
            [[*row, verdict(row[3] < TARGET_S)] for row in rows],
        )
        case = generated(5 * sites, 50 * sites)
        rows = [
            measure(form, case, written(case, folder / f"large-{file}"), 1) for form, file in FORMS.items()
        ]
        print_table(f"Reading {5 * sites:,} generated sites and {50 * sites:,} orders", HEADINGS, rows)


def generated(sites, orders):
    dice = random.Random(0)
    places = [
        Site(f"s{n}", f"Shop {n}", "customer" if n else "dock", dice.uniform(52, 53), dice.uniform(4, 6))
        for n in range(sites)
    ]
    lines = [
        Order(
            id=f"o{n}", customer=dice.choice(places[1:]).id, product=f"p{n % 40}", quantity=dice.randint(1, 9)
        )
        for n in range(orders)
    ]
    return Case(tuple(places), tuple(lines), (Vehicle(id="truck", count=sites, capacity=100),))


def with_travel(case):
    traffic = np.random.default_rng(0).uniform(1, 1.3, case.legs.km.shape)
    return replace(case, travel=Travel((case.legs.minutes * traffic).round(2), case.legs.km.round(3)))


def written(case, path):
    write_case(case, path)
    return path


def as_legs(case, folder):
    path = Path(shutil.copytree(folder / "case", folder / "legs", ignore=shutil.ignore_patterns("travel_*")))
    with (path / "travel.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["from", "to", "minutes", "km"])
        for site, minutes, km in zip(case.site, case.travel.minutes, case.travel.km, strict=True):
            writer.writerows(zip([site] * len(km), case.site, minutes.tolist(), km.tolist(), strict=True))
    return path


def measure(form, case, path, repeats):
    progress(form)
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        read = load_case(path)
        times.append(time.perf_counter() - began)
        assert read == case, f"The {form} read back as another case."
    size = sum(file.stat().st_size for file in (path.iterdir() if path.is_dir() else [path]))
    return [form, size / 1e6, repeats, statistics.median(times), max(times)]

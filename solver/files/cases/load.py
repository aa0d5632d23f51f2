"""Loads a case from a path, a sample's name, or uploaded files."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path, PurePosixPath

from sample_data import SAMPLES
from solver.case.days import on_day, sole_day
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.case.spelling import did_you_mean
from solver.files.benchmarks.read import read_benchmark
from solver.files.cases.drafting import draft_from
from solver.files.cases.encodings import check_text, encodings_of
from solver.files.cases.json_form import case_to_dict, is_plan, json_sheets, parse_json
from solver.files.cases.mapping import FileMapping, answered, check_fit, choices_for
from solver.files.cases.mapping_file import is_mapping, load_mapping
from solver.files.cases.recognise import Choice, Reading, is_for_people, recognise
from solver.files.cases.sheet import Sheet, filled
from solver.files.cases.sources import ENDINGS, files_at, is_workbook, unpacked
from solver.files.cases.text_sheets import text_sheet
from solver.files.cases.workbook_sheets import workbook_sheets
from solver.files.drafts.build import build_case
from solver.files.drafts.draft import CaseDraft
from solver.files.drafts.mending import with_name

FORMS = "Give a workbook, CSV files, a zip of them, or a JSON case."


@dataclass
class Opened:
    """The sheets in a set of files, and what was found on opening them."""

    sheets: list[Sheet] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    todays: Mapping[str, Choice] = field(default_factory=dict)
    """The sheets of orders that were put on standing data."""

    def read(
        self, choices: Mapping[str, Choice], unit_sizes: Mapping[str, float] | None = None
    ) -> tuple[list[Reading], CaseDraft]:
        """`choices` overrule the guesses, by a sheet's label. `unit_sizes` has the load of a cage, say."""
        readings = recognise(self.sheets, {**self.todays, **choices})
        draft = draft_from(readings, unit_sizes, keeps_sites=bool(self.todays))
        draft.warnings[:0] = self.warnings
        return readings, draft

    @cached_property
    def guesses(self) -> list[Reading]:
        """How the sheets are read with no choice made."""
        return recognise(self.sheets, self.todays)

    def read_mapped(self, mapping: FileMapping) -> tuple[list[Reading], CaseDraft]:
        """With the mapping's sheets, columns and units. `answered` adds the rest of it."""
        choices = choices_for(mapping, self.guesses)
        readings, draft = self.read(choices, mapping.unit_sizes)
        draft.warnings += [
            reading.sheet.problem("This is not used, as the mapping says.")
            for reading in readings
            if reading.sheet.label in choices and not reading.table and not is_for_people(reading.sheet)
        ]
        return readings, draft


def load_case(source: str | Path, *, day: str | None = None, orders: str | Path | None = None) -> Case:
    """The case in a file or a folder, or the sample of that name. Raises InputError with every problem.

    `day` picks one of several days. `orders` is a file whose orders take the place of the case's own.
    """
    path = _path_of(source)
    if (case := read_benchmark(path)) is None:
        case = build_case(_opened(path, orders).read({})[1])
    elif orders is not None:
        case = with_orders(case, _order_files(orders))
    return sole_day(case) if day is None else on_day(case, str(day))


def with_orders(case: Case, files: Mapping[str, bytes]) -> Case:
    """With these files' orders in place of its own."""
    return build_case(_with_orders(_standing(case), files).read({})[1])


def _opened(path: Path, orders: str | Path | None) -> Opened:
    opened = open_files(files_at(path))
    if orders is None:
        return opened
    if any(reading.table == "stops" and "quantity" in reading.columns for reading in opened.guesses):
        opened = _standing(build_case(opened.read({})[1]))
    return _with_orders(opened, _order_files(orders))


def _order_files(orders: str | Path) -> Mapping[str, bytes]:
    if not os.path.exists(orders):  # noqa: PTH110
        raise InputError(Problem("There is no such file of orders.", "Check its name.", str(orders)))
    return files_at(Path(orders))


def _standing(case: Case) -> Opened:
    """Without the orders, and what they said of their calls."""
    dates = {order.date for order in case.orders}
    site_days = tuple(row for row in case.site_days if row.date not in dates)
    return Opened(json_sheets(None, case_to_dict(replace(case, orders=(), site_days=site_days))))


def _with_orders(standing: Opened, files: Mapping[str, bytes]) -> Opened:
    given = open_files(files)
    tables = [reading for reading in given.guesses if not is_for_people(reading.sheet)]
    sheets = [r.sheet for r in tables if r.table in ("orders", "stops") or len(tables) == 1]
    if not sheets:
        raise InputError(Problem("No sheet here holds orders.", "Name one orders.", next(iter(files))))
    unused = [r.sheet.problem("Only orders are taken from here.") for r in tables if r.sheet not in sheets]
    todays = {sheet.label: Choice("orders") for sheet in sheets}
    old = [reading.sheet for reading in standing.guesses if reading.table == "orders"]
    kept = [sheet for sheet in standing.sheets if sheet not in old and sheet.label not in todays]
    return Opened([*kept, *sheets], [*standing.warnings, *given.warnings, *unused], todays)


def load_mapped_case(source: str | Path, mapping_file: Path, orders: Path | None = None) -> Case:
    """The same with a saved mapping. The case is named after its source, unless its settings name it."""
    return sole_day(build_case(load_draft(source, mapping_file, orders)))


def load_draft(source: str | Path, mapping_file: Path | None = None, orders: Path | None = None) -> CaseDraft:
    path = _path_of(source)
    if mapping_file is None:
        return _opened(path, orders).read({})[1]
    mapping = load_mapping(mapping_file)
    if read_benchmark(path):
        raise InputError(Problem("A benchmark file takes no mapping.", "Leave out --mapping.", str(path)))
    opened = _opened(path, orders)
    warnings = check_fit(mapping, opened.guesses, str(mapping_file))
    draft = opened.read_mapped(mapping)[1]
    draft.warnings += warnings
    name = path.resolve().name if path.is_dir() else path.stem
    return with_name(answered(draft, mapping), name)


def name_of(readings: Sequence[Reading]) -> str:
    """That of the files' zip or folder, or else of the file with the orders."""
    paths = [PurePosixPath(reading.sheet.file or "") for reading in readings]
    if len({path.parts[:1] for path in paths}) == 1 and len(paths[0].parts) > 1:
        return re.sub(r"\.zip$", "", paths[0].parts[0], flags=re.IGNORECASE)
    with_orders = (path for path, r in zip(paths, readings, strict=True) if r.table in ("stops", "orders"))
    return next(with_orders, paths[0]).stem


def open_files(files: Mapping[str, bytes]) -> Opened:
    files = unpacked(files)
    opened = Opened()
    problems: list[Problem] = []
    if len(files) > 1:
        strangers = [name for name in files if not name.lower().endswith(ENDINGS)]
        opened.warnings += [Problem("This kind of file is not read.", "", name) for name in strangers]
        files = {name: data for name, data in files.items() if name not in strangers}
    encodings, guesses = encodings_of(
        {name: data for name, data in files.items() if not is_workbook(name, data)}
    )
    opened.warnings += guesses
    for name, data in files.items():
        try:
            opened.sheets += _sheets(name, data, encodings.get(name), alone=len(files) == 1)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    if not any(filled(row) for sheet in opened.sheets for row in sheet.head):
        only = next(iter(files)) if len(files) == 1 else None
        raise InputError(
            Problem("There is no table here: it is empty, or holds other kinds of file.", FORMS, only)
        )
    return opened


def _sheets(name: str, data: bytes, encoding: str | None, alone: bool) -> list[Sheet]:
    if encoding is None:
        return workbook_sheets(name, data)
    check_text(name, data, encoding)
    if name.lower().endswith(".json") or re.match(r'\s*\{\s*"', data[:100].decode(encoding, "ignore")):
        document = parse_json(name, data.decode(encoding))
        if is_mapping(document) and alone:
            raise InputError(Problem("This is a mapping, not a case.", "Give it with --mapping.", name))
        # Plans and mappings are often saved beside their case.
        is_beside = not alone and (is_plan(document) or is_mapping(document))
        return [] if is_beside else json_sheets(name, document)
    return [text_sheet(name, data, encoding)]


def _path_of(source: str | Path) -> Path:
    if os.path.exists(source):  # noqa: PTH110 (Path.exists raises for a name that is too long)
        return Path(source)
    if str(source) in SAMPLES:
        return SAMPLES[str(source)].folder
    remedy = did_you_mean(str(source), SAMPLES, f"The samples are: {', '.join(SAMPLES)}.")
    raise InputError(Problem(f"There is no file, folder or sample called {source}.", remedy))

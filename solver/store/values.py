"""Cases, plans, results and what is made of them, to and from JSON.

A value is stored under the name that `KINDS` gives its class, so classes may move. A field that a stored
value lacks takes its default, and one that its class no longer has is passed over.
"""

import base64
import json
import math
import sqlite3
import threading
import zlib
from collections import OrderedDict
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields
from functools import cache
from pkgutil import resolve_name
from typing import Any

import numpy as np

from solver.case.model import Case
from solver.case.problems import Problem
from solver.case.schema import ROW_TABLES
from solver.case.spelling import CellError
from solver.files.cells.reading import Unclear
from solver.files.plans.json_form import plan_from_dict, plan_to_dict, result_from_dict, result_to_dict
from solver.plan.model import Plan
from solver.result import Result
from solver.store.blobs import get_blob, has_blob, put_blob
from solver.store.database import reading
from solver.store.faults import UnreadableValueError as UnreadableValueError

FORMAT = 1
KIND = "$"
MOST_REMEMBERED = 64

KINDS = {
    name: f"{module}:{name}"
    for module, names in {
        "solver.case.rows": "Site SiteDay Order Vehicle Product Arrival Supply "
        "Door DoorTransfer TrafficPeriod "
        "RouteStop",
        "solver.case.settings": "Settings",
        "solver.studies.days": "PlannedDay",
        "solver.case.travel": "Travel",
        "solver.case.problems": "Problem",
        "solver.case.places": "DraftRow Origin",
        "solver.files.drafts.draft": "DraftTravel",
        "solver.files.cases.headings": "Match",
        "solver.files.cases.mapping": "FileMapping SheetMapping",
        "solver.plan.violation": "Violation",
        "solver.plan.draft": "Draft",
        "solver.editing.history": "Step History",
        "solver.stress.risks": "Delays",
        "solver.advice.advise": "Advice",
        "solver.advice.remedies": "Remedy",
        "solver.studies.sweep": "SweepPoint",
        "solver.studies.paired_fronts": "PairedFronts",
        "solver.studies.sturdier": "Offer",
        "solver.studies.tornado": "Swing Tornado",
        "solver.studies.comparison": "Trial",
        "solver.studies.searches": "Effort",
        "solver.jobs.solve_job": "Solved",
        "solver.store.cases": "ShownPlan",
    }.items()
    for name in names.split()
}
"""The dataclasses that can be stored. Never change a name here: write `"Old": "module:New"` instead."""
_NAMES = {home: name for name, home in KINDS.items()}
_UNREADABLE = (
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    ArithmeticError,
    RecursionError,
    zlib.error,
)


def put_value(connection: sqlite3.Connection, value: Any) -> str:
    """Returns its digest, which is the same for equal values."""
    writer = _Writer(connection)
    return writer.blob(writer.form(value))


def get_value(digest: str, case: Case | None = None) -> Any:
    """A result goes through the evaluator again, with the `case` beside it or else with this one."""
    with reading() as connection:
        try:
            return _Reader(connection).value(_stored_form(connection, digest), case)
        except _UNREADABLE as error:
            raise UnreadableValueError(
                Problem(
                    "A saved value is damaged, or from a later version.", "Other saved work is not affected."
                )
            ) from error


class _Recent:
    """The large, immutable parts that were lately stored or read, so that each is converted only once."""

    def __init__(self) -> None:
        self._parts: OrderedDict[str, Any] = OrderedDict()
        self._lock = threading.Lock()

    def digest_of(self, part: Any) -> str | None:
        with self._lock:
            return next((digest for digest, known in self._parts.items() if known is part), None)

    def get(self, digest: str) -> Any:
        return self._parts.get(digest)

    def add(self, digest: str, part: Any) -> None:
        with self._lock:
            self._parts[digest] = part
            self._parts.move_to_end(digest)
            tables = [key for key, known in self._parts.items() if isinstance(known, np.ndarray)]
            for key in {*tables[:-4], *list(self._parts)[:-MOST_REMEMBERED]}:
                del self._parts[key]


_recent = _Recent()


class _Writer:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self.connection = connection
        self.parts: list[str] = []

    def blob(self, form: Any) -> str:
        text = json.dumps({"format": FORMAT, "value": form}, allow_nan=False, separators=(",", ":"))
        return put_blob(self.connection, text.encode(), self.parts)

    def form(self, value: Any) -> Any:
        if isinstance(value, np.generic):
            value = value.item()
        match value:
            case Unclear():
                return {KIND: "unclear", "text": str(value), "error": list(value.error.args)}
            case None | bool() | int() | str():
                return value
            case float():
                return float(value) if math.isfinite(value) else {KIND: "float", "text": str(float(value))}
            case list():
                return list(map(self.form, value))
            case tuple():
                return {KIND: "tuple", "items": list(map(self.form, value))}
            case frozenset():
                return {KIND: "set", "items": sorted(map(self.form, value), key=json.dumps)}
            case Mapping() if all(type(key) is str and key != KIND for key in value):
                return {key: self.form(item) for key, item in value.items()}
            case Mapping():
                return {KIND: "map", "items": [[self.form(k), self.form(item)] for k, item in value.items()]}
            case bytes():
                return self._part(value, lambda _: {KIND: "bytes", "base64": _text_of(value)})
            case np.ndarray():
                return self._part(value, lambda _: _table_form(value))
            case Plan():
                return self._part(value, lambda _: {KIND: "Plan", "plan": plan_to_dict(value)})
            case Result():
                return {KIND: "Result", "result": result_to_dict(value)}
            case Case():
                return self._case(value)
        return self._record(value)

    def _case(self, case: Case) -> dict[str, Any]:
        """Its tables are stored apart from its settings, as many limits and plans share them."""
        tables = {
            name: self._part(rows, lambda writer, rows=rows: writer.form(rows))  # type: ignore[misc]
            for name in ROW_TABLES
            if (rows := getattr(case, name)) or name in ("sites", "orders", "vehicles")
        }
        rest = {name: self.form(getattr(case, name)) for name in ("travel", "settings", "warnings")}
        return {KIND: "Case", **tables, **rest} | ({"date": case.date} if case.date else {})

    def _part(self, value: Any, form_of: Callable[["_Writer"], Any]) -> dict[str, str]:
        digest = _recent.digest_of(value)
        if digest is None or not has_blob(self.connection, digest):
            writer = _Writer(self.connection)
            digest = writer.blob(form_of(writer))
            _recent.add(digest, value)
        self.parts.append(digest)
        return {KIND: "part", "digest": digest}

    def _record(self, value: Any) -> dict[str, Any]:
        kind: Any = type(value)
        if kind.__name__ == "Variation":
            return {KIND: "Variation", "name": value.name}
        if (name := _NAMES.get(f"{kind.__module__}:{kind.__qualname__}")) is None:
            raise TypeError(f"{kind} is not among the kinds that can be stored.")
        given = ((field, default, getattr(value, field)) for field, default in _defaults(kind).items())
        return {KIND: name} | {
            field: self.form(item) for field, default, item in given if not _is_default(item, default)
        }


class _Reader:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self.connection = connection

    def value(self, form: Any, case: Case | None) -> Any:
        if type(form) is list:
            return [self.value(item, case) for item in form]
        if type(form) is not dict:
            return form
        match form.get(KIND):
            case None:
                return self._fields(form, case)
            case "tuple":
                return tuple(self.value(form["items"], case))
            case "set":
                return frozenset(self.value(form["items"], case))
            case "map":
                return dict(self.value(form["items"], case))
            case "float":
                return float(form["text"])
            case "unclear":
                return Unclear.because(form["text"], CellError(*form["error"]))
            case "bytes":
                return base64.b64decode(form["base64"])
            case "table":
                return np.frombuffer(base64.b64decode(form["base64"]), "<f8").reshape(form["shape"]).copy()
            case "part":
                return self._part(form["digest"])
            case "Plan":
                return plan_from_dict(form["plan"])
            case "Result" if case:
                return result_from_dict(case, form["result"])
            case "Variation" if case:
                return resolve_name("solver.studies.variations:variations")(case)[form["name"]]
        kind = Case if form[KIND] == "Case" else class_of(form[KIND])
        known = _defaults(kind)
        return kind(**self._fields({name: item for name, item in form.items() if name in known}, case))

    def _fields(self, form: dict[str, Any], case: Case | None) -> dict[str, Any]:
        own = self.value(form["case"], case) if "case" in form else None
        case = own if isinstance(own, Case) else case
        return {name: own if name == "case" else self.value(item, case) for name, item in form.items()}

    def _part(self, digest: str) -> Any:
        if (part := _recent.get(digest)) is None:
            part = self.value(_stored_form(self.connection, digest), None)
        _recent.add(digest, part)
        return part


def _stored_form(connection: sqlite3.Connection, digest: str) -> Any:
    document = json.loads(get_blob(connection, digest))
    if document["format"] != FORMAT:
        raise ValueError(document["format"])
    return document["value"]


@cache
def class_of(name: str) -> Any:
    return resolve_name(KINDS[name])


@cache
def _defaults(kind: Any) -> dict[str, Any]:
    return {field.name: field.default for field in fields(kind) if field.init}


def _is_default(item: Any, default: Any) -> bool:
    return default is not MISSING and isinstance(item, type(default)) and bool(item == default)


def _table_form(table: Any) -> dict[str, Any]:
    """As little-endian doubles: a million figures take a second to write as digits."""
    return {KIND: "table", "shape": table.shape, "base64": _text_of(table.astype("<f8").tobytes())}


def _text_of(data: bytes) -> str:
    return base64.b64encode(data).decode()

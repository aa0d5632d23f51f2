"""The points of a sweep or a front as a file: every plan in JSON, or a row of figures for each."""

from collections.abc import Sequence

from solver.figures.tables import ShownColumn, ShownTable
from solver.files.plans.json_form import FORMATS, json_bytes, result_to_dict
from solver.plan.measures import MEASURES
from solver.plan.summary import COST_LABELS
from solver.plan.topics import unused_keys
from solver.reports.stop_list import table_csv_bytes
from solver.studies.sweep import SweepPoint
from solver.studies.variations import Variation

ENDINGS = (".json", ".csv", ".xlsx")
PARTIAL = "This study is partial: it was stopped, or it failed, before its end."


def points_bytes(
    points: Sequence[SweepPoint], variation: Variation | None, ending: str, marks: Sequence[str] = ()
) -> bytes:
    """A front has no variation, and its points no values."""
    if ending == ".json":
        plans = [result_to_dict(point.result, marks) for point in points]
        rows = [{"value": point.value, "plan": plan} for point, plan in zip(points, plans, strict=True)]
        return json_bytes(
            {"format": max((plan["format"] for plan in plans), default=FORMATS[0]), "points": rows}
        )
    if ending == ".csv":
        return table_csv_bytes(_table(points, variation).marked(marks))
    from solver.reports.workbook import table_workbook_bytes

    return table_workbook_bytes(_table(points, variation).marked(marks))


def _table(points: Sequence[SweepPoint], variation: Variation | None) -> ShownTable:
    currency = points[0].case.settings.currency if points else ""
    units = {"money": f" ({currency})", "share": " (share)", "": ""}
    unused = unused_keys(*(point.case for point in points))
    columns = [
        ShownColumn("status", "Status"),
        *(
            ShownColumn(m.key, m.label + units.get(m.unit, f" ({m.unit})"), "number")
            for m in MEASURES.values()
            if m.key not in unused
        ),
        *(
            ShownColumn(f"cost_{part}", f"Cost: {label.lower()}", "number")
            for part, label in COST_LABELS.items()
            if part not in unused
        ),
    ]
    if variation:
        columns.insert(0, ShownColumn("value", variation.label, "number" if variation.numeric else "text"))
    rows = [
        {
            "value": ("no", "yes")[point.value] if isinstance(point.value, bool) else point.value,
            "status": point.result.status,
            **point.result.measures,
            **{f"cost_{part}": amount for part, amount in point.result.evaluation.costs.items()},
        }
        for point in points
    ]
    return ShownTable("Points", tuple(columns), rows, "No plan within the rules was found.")

"""Titles and number formats for the axes of the studies' charts."""

from solver.case.settings import Settings
from solver.figures.palette import chart_text
from solver.plan.measures import Measure

CLICK = "<i>Click to open this plan</i><extra></extra>"


def axis_title(label: str, unit: str, settings: Settings) -> str:
    shown = {"money": settings.currency, "share": ""}.get(unit, unit)
    return chart_text(f"{label} ({shown})" if shown else label)


def axis_format(measure: Measure) -> dict[str, object]:
    return {"tickformat": ".1~%" if measure.unit == "share" else ",~r", "zeroline": False}

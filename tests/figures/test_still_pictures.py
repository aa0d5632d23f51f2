"""The still map and Gantt, which stand in until the browser has the libraries for the live ones."""

import json
from xml.etree import ElementTree

import pytest

from solver.figures.plan_view import PlanView
from solver.figures.route_map import route_map
from solver.figures.still_bars import still_bars
from solver.figures.time_bars import Bar, Look, time_chart
from tests.support.worked import result_of, worked


def test_the_still_map_has_the_live_ones_view_and_rows_without_their_hover():
    case, plan = worked()
    deck = route_map(PlanView(case, result_of(case, plan)))
    live, still = json.loads(deck.to_json()), json.loads(json.dumps(deck.still()))

    assert live["initialViewState"].items() <= still["view"].items()
    for drawn, layer in zip(still["layers"], live["layers"], strict=True):
        rows = [{key: row[key] for key in row.keys() - {"title", "detail"}} for row in layer.get("data", [])]
        assert (drawn["rows"], drawn["dashed"]) == (rows, layer["id"] == "pickups")


def test_a_still_bar_lies_at_its_time_and_names_stay_text():
    name = "<b>x</b> & y"
    bar = Bar(Look("Loading"), 1, 50, 100, "#0072B2", 1.0, [], name)
    parts = list(ElementTree.fromstring(still_bars(time_chart([bar], ["R1", name], 300, also=[0])))[0])

    assert [part.text for part in parts if part.get("class") == "row"] == ["R1", name]
    [drawn] = (part for part in parts if part.get("class") == "bar")
    style = dict(entry.split(":") for entry in drawn.get("style").split(";"))
    # The clock runs from minute -2 to minute 102.
    shares = [float(style[side].rstrip("%")) / 100 for side in ("left", "width")]
    assert (drawn.text, shares) == (name, pytest.approx([52 / 104, 50 / 104], abs=1e-4))

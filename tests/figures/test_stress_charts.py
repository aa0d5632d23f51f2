from solver.figures.stress_charts import MOST_BARS, days_chart, inbound_chart
from solver.stress.risks import Delays, InboundRisk, StressReport


def report(days=(3,), planned=3, inbound=()):
    return StressReport(Delays(), (), tuple(inbound), planned, tuple(days))


def test_each_outcome_has_its_share_of_the_days():
    bars = days_chart(report(days=[3, 1, 3, 2]), 300).data[0]
    assert dict(zip(bars.x, bars.y, strict=True)) == {1: 0.25, 2: 0.25, 3: 0.5}


def test_many_outcomes_are_grouped_but_days_as_planned_stand_alone():
    bars = days_chart(report(days=range(1, 1001), planned=1000), 300).data[0]
    assert len(bars.x) <= MOST_BARS + 1
    assert (bars.x[-1], bars.y[-1]) == (1000, 0.001)


def test_where_no_order_is_lost_the_trucks_are_compared_by_minutes():
    labels = {"a": "<b>a</b>", "b": "b"}
    harmful = inbound_chart(report(inbound=[InboundRisk("a", 2, 9), InboundRisk("b", 0, 4)]), labels, 300)
    harmless = inbound_chart(report(inbound=[InboundRisk("a", 0, 9), InboundRisk("b", 0, 4)]), labels, 300)
    assert (harmful.data[0].x, harmless.data[0].x) == ((2, 0), (9, 4))
    assert harmless.layout.xaxis.title.text.startswith("Minutes added")
    assert harmful.layout.yaxis.ticktext[0] == "&lt;b&gt;a&lt;/b&gt;"

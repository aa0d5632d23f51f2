"""Running methods side by side, and summing up how they did."""

from types import SimpleNamespace

import pytest

from sample_data.generators import moving_shipments, perishables
from solver import InputError, Plan, Result
from solver.figures.method_charts import convergence_chart, overlaid_fronts
from solver.result import Request
from solver.solving import METHODS
from solver.studies.comparison import METHOD_NAMES, Trial, run_trials
from solver.studies.pareto import FRONT_METHODS
from solver.studies.standings import front_standings, plan_standings, proved_bound
from tests.support.cases import customer, make_case, order, vehicle

PUNCTUALITY = ("cost", "off_window")


def planned(bound=None, **measures):
    return Result(Plan(), SimpleNamespace(measures={"shortage": 0} | measures, feasible=True), bound=bound)


def trial(method, seed=0, seconds=1.0, **figures):
    return Trial(method, seed, (planned(**figures),), best=((seconds, 0),))


def test_every_method_has_a_name():
    assert set(METHOD_NAMES) == {*METHODS, *FRONT_METHODS}


def test_methods_take_turns_and_a_refusal_is_told_once():
    trials = list(
        run_trials(moving_shipments(4, 5), ["ga", "mga", "search"], [3, 4], Request(iterations=100))
    )

    assert [(t.method, t.seed) for t in trials] == [
        ("ga", 3),
        ("mga", 3),
        ("search", 3),
        ("ga", 4),
        ("search", 4),
    ]
    assert trials[1].refusal == "The method mga does not handle pickups from suppliers."


def test_curves_fall_to_the_final_plan_and_the_bound_stays_below():
    case, shares = moving_shipments(4, 5), []
    request = Request(iterations=600, on_progress=lambda progress: shares.append(progress.share_done))

    trials = list(run_trials(case, ["ga", "search", "exact"], [0], request))

    assert len(trials[0].best) > 1
    for each in trials:
        times, figures = zip(*each.best, strict=True)
        assert list(times) == sorted(times)
        assert list(figures) == sorted(figures, reverse=True)
        assert figures[-1] == pytest.approx(each.results[0].measures["cost"])
        assert proved_bound(case, trials) <= figures[-1] + 1e-4
    assert 2 / 3 <= shares[-1] <= 1
    chart = convergence_chart(case.settings, trials, 1, 300)
    assert [line.name for line in chart.data] == ["GA", "Search", "Exact", "Proved bound"]


def test_stop_drops_the_run_that_it_cuts_short():
    request = Request(iterations=50)

    def stop_the_second(method, seed):
        if seed == 1:
            request.stop.set()

    trials = run_trials(moving_shipments(4, 5), ["ga"], [0, 1, 2], request, on_start=stop_the_second)

    assert [each.seed for each in trials] == [0]


def test_an_impossible_case_is_explained_and_no_method_runs():
    case = make_case(customer("shop", 10), order("shop", 50), vehicle(capacity=10))

    with pytest.raises(InputError, match="No method can find a plan"):
        list(run_trials(case, ["ga"], [0], Request(iterations=1)))


def test_fronts_are_overlaid_with_one_legend_entry_a_method():
    case, objectives = perishables(), ("cost", "longest_shift")
    trials = list(run_trials(case, ["paes", "nsga2"], [0, 1], Request(iterations=30), objectives))

    chart = overlaid_fronts(objectives, case.settings, trials, 300)

    assert [line.name for line in chart.data if line.showlegend] == ["PAES", "NSGA-II"]
    assert [list(line.x) for line in chart.data] == [[r.measures["cost"] for r in t.results] for t in trials]


def test_standings_give_the_medians_gaps():
    trials = [
        *(trial("ga", seed, seconds=seed, cost=cost) for seed, cost in enumerate((125, 110, 200))),
        Trial("ga", 3),
        trial("exact", cost=100, bound=80),
        trial("exact", 1, cost=100, bound=90),
        Trial("grasp", 0, refusal="Not this case."),
    ]

    ga, exact = plan_standings(make_case(), trials)

    assert (ga.runs, ga.planned, ga.best.measures["cost"], ga.median, ga.seconds) == (4, 3, 110, 125, 1)
    assert (ga.behind, ga.gap) == pytest.approx((25 / 125, 35 / 125))
    assert (exact.behind, exact.gap) == pytest.approx((0, 10 / 100))


def test_for_freshness_more_is_better_and_the_bound_lies_above():
    case = make_case(objective="freshness")
    trials = [
        trial("ga", mean_freshness=0.6),
        trial("exact", mean_freshness=0.8, bound=1.0),
        trial("exact", 1, mean_freshness=0.8, bound=0.9),
    ]

    assert proved_bound(case, trials) == 0.9
    assert [row.behind for row in plan_standings(case, trials)] == pytest.approx([0.2 / 0.8, 0])


def test_leaving_goods_behind_wins_no_comparison():
    trials = [trial("ga", distance_km=10, shortage=5), trial("search", distance_km=50)]

    ga, search = plan_standings(make_case(objective="distance"), trials)

    assert (ga.short, ga.median) == (1, None)
    assert (search.short, search.behind) == (0, 0)


def test_fronts_are_measured_seed_by_seed_and_a_missing_front_scores_nil():
    def front(method, seed, *points):
        return Trial(method, seed, tuple(planned(cost=x, off_window_min=y) for x, y in points))

    trials = [
        *(front("moea", 0, (1, 3), (3, 1)), front("paes", 0, (2, 2))),
        *(front("moea", 1, (9, 9)), front("paes", 1)),
    ]

    moea, paes = front_standings(PUNCTUALITY, trials)

    assert (moea.points, moea.measures.quality) == pytest.approx((1.5, (2 / 3 + 1) / 2))
    assert (paes.planned, paes.measures.quality) == pytest.approx((1, (1 / 3 + 0) / 2))

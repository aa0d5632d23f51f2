"""Rules 19 to 22, each broken in a plan of one trip to a shop. A km takes a minute."""

from dataclasses import replace

import pytest

from solver import InputError, evaluate
from solver.case.checks import checked
from solver.files.plans.json_form import plan_from_dict, plan_to_dict
from solver.plan.model import Break, Lot, Plan, Stop, Trip
from tests.support.cases import at, customer, make_case, order, rush, vehicle


def day(*rows, km=150, van=None, shop=None, **settings):
    site = customer("shop", km, **{"service_min": 60} | (shop or {}))
    return make_case(site, order("shop"), vehicle(**van or {}), *rows, **settings)


def one_trip(serve=150, breaks=(), depart=0, load_at=None):
    trip = Trip(
        "D",
        "delivery",
        "van",
        1,
        depart,
        (Stop("shop", serve),),
        None,
        depart if load_at is None else load_at,
    )
    rests = tuple(Break("van", 1, start) for start in breaks)
    return Plan((trip,), (Lot("shop-goods", "dock", None, "D", 1),), breaks=rests)


def broken(case, **choices):
    return [violation.message for violation in evaluate(case, one_trip(**choices)).violations]


def test_a_shift_and_its_driving_have_limits():
    assert broken(day(van={"max_shift_min": 360, "max_driving_min": 300})) == []
    assert broken(day(van={"max_shift_min": 350, "max_driving_min": 290})) == [
        "The driver of van 1 has a shift of 6 h; the limit is 5 h 50 min.",
        "The driver of van 1 drives for 5 h; the limit is 4 h 50 min.",
    ]
    assert broken(day(van={"max_shift_min": 400}, max_shift_min=350)) == [
        "Longest shift is 6 h; the limit is 5 h 50 min."
    ]


def test_wages_pay_the_whole_shift_and_overtime_beyond():
    van = {"cost_per_hour": 20, "overtime_after_min": 300, "overtime_cost_per_hour": 30}
    assert evaluate(day(van=van), one_trip()).costs["wages"] == 5 * 20 + 30
    # Half an hour of waiting at the shop is idle, and paid.
    waited = evaluate(day(van=van), one_trip(serve=180))
    assert waited.costs["wages"] == 5 * 20 + 45
    assert [waited.measures[key] for key in ("shift_min", "overtime_min", "idle_min")] == [390, 90, 30]


def test_a_break_is_due_after_so_much_driving_or_work():
    assert broken(day(van={"hours_rule": "eu"})) == [
        "The driver of van 1 drives for 5 h from 00:00 without a break; one is due after 4 h 30 min."
    ]
    assert broken(day(van={"hours_rule": "us"})) == []
    assert broken(day(van={"hours_rule": "eu", "break_after_driving_min": 300}), serve=160) == [
        "The driver of van 1 works for 6 h 10 min from 00:00 without a break; one is due after 6 h."
    ]


def test_a_break_on_the_road_delays_the_truck_and_counts_as_waiting():
    case = day(van={"hours_rule": "eu", "cost_per_min": 1}, wait_cost_per_min=2)
    evaluation = evaluate(case, one_trip(serve=195, breaks=[100]))
    assert evaluation.violations == ()
    assert evaluation.timeline.trips["D"].drives == ((0, 100), (145, 195), (255, 405))
    assert (evaluation.costs["driving"], evaluation.costs["waiting"]) == (300, 2 * 45)
    assert (evaluation.measures["shift_min"], evaluation.measures["idle_min"]) == (405, 0)
    assert [v.excess for v in evaluate(case, one_trip(breaks=[100])).violations] == [45]


def test_a_break_within_a_wait_is_charged_once_and_is_not_idle():
    measures = evaluate(day(van={"hours_rule": "eu"}), one_trip(serve=210, breaks=[155])).measures
    assert (measures["waiting_min"], measures["idle_min"]) == (60, 15)


def test_a_break_at_the_dock_before_the_trip_is_not_waiting():
    evaluation = evaluate(day(van={"break_min": 30}), one_trip(190, [5], depart=40, load_at=0))
    assert evaluation.violations == ()
    assert (evaluation.measures["waiting_min"], evaluation.measures["idle_min"]) == (0, 10)


@pytest.mark.parametrize(
    ("breaks", "fault"),
    [
        ([160], "02:40 during service, loading or unloading"),
        ([360], "06:00 outside the shift"),
        ([220, 240], "04:00 during the one before"),
    ],
)
def test_a_break_has_its_time_to_itself(breaks, fault):
    assert broken(day(van={"break_min": 30}), breaks=breaks) == [
        f"The driver of van 1 takes the break of {fault}."
    ]


def test_a_break_needs_a_length_and_a_shift():
    assert broken(day(), breaks=[220]) == ["A break of van 1 has no length, since break_min is not set."]
    stray = replace(one_trip(), breaks=(Break("van", 2, 220),))
    assert [v.rule for v in evaluate(day(van={"break_min": 30}), stray).violations] == ["break"]


def test_service_starts_in_any_one_window_and_closing_time_holds_too():
    windows = {"windows": ((100, 140), (200, 260))}
    assert broken(day(shop=windows), serve=260) == []
    assert broken(day(shop=windows)) == [
        "Trip D serves shop at 02:30, 10 min outside its windows (01:40–02:20; 03:20–04:20)."
    ]
    for case, serve, excess in (
        (day(shop=windows | {"closes": 230}), 240, 10),
        (day(shop=windows), 1640, 1380),
    ):
        assert [(v.rule, v.excess) for v in evaluate(case, one_trip(serve)).violations] == [
            ("window", excess)
        ]


def test_service_may_have_to_end_in_its_window():
    assert broken(day(shop={"windows": ((100, 210),)}, windows_bound="end")) == []
    assert broken(day(shop={"windows": ((100, 200), (200, 300))}, windows_bound="end")) == [
        "Trip D serves shop from 02:30 to 03:30, 10 min outside its windows (01:40–03:20; 03:20–05:00)."
    ]
    assert broken(day(shop={"closes": 200}, windows_bound="end")) == [
        "Trip D serves shop until 03:30, but must be done when it closes (03:20)."
    ]
    assert (
        evaluate(day(shop={"wanted_until": 150}, windows_bound="end"), one_trip()).measures["late_min"] == 0
    )


@pytest.mark.parametrize(
    ("period", "depart", "arrive"),
    [
        # 30 km at full speed, and 30 km at half.
        (("07:00", "09:00"), "06:30", "08:00"),
        (("07:00", "09:00"), "30:30", "32:00"),
        (("23:30", "01:00"), "23:00", "24:30"),
        # 15 km by 01:00, and 45 km at full speed.
        (("23:30", "01:00"), "00:30", "01:45"),
    ],
)
def test_traffic_slows_a_leg_on_every_day_and_across_midnight(period, depart, arrive):
    case = day(rush(*period, 2), km=60)
    assert broken(case, depart=at(depart), serve=at(arrive)) == []
    hurried = evaluate(case, one_trip(at(arrive) - 5, depart=at(depart)))
    assert [violation.excess for violation in hurried.violations] == pytest.approx([5])


def test_cost_and_limits_count_the_minutes_really_driven_and_co2_does_not():
    van = {"cost_per_min": 1, "max_driving_min": 140, "empty_weight_kg": 3000}
    plan = one_trip(at("08:00"), depart=at("06:30"))
    slow, free = (evaluate(day(*rows, km=60, van=van), plan) for rows in ([rush("07:00", "09:00", 2)], []))
    assert slow.costs["driving"] == pytest.approx(90 + 60)
    assert [(v.rule, v.excess) for v in slow.violations] == [("driving", pytest.approx(10))]
    assert slow.measures["co2_kg"] == free.measures["co2_kg"] > 0


def test_a_plan_with_breaks_is_written_in_format_2():
    written = plan_to_dict(one_trip(breaks=[220]))
    assert (written["format"], plan_from_dict(written)) == (2, one_trip(breaks=[220]))


@pytest.mark.parametrize(
    ("case", "message"),
    [
        (day(van={"cost_per_hour": 20, "overtime_cost_per_hour": 10}), "Overtime would pay less"),
        (day(van={"break_after_work_min": 300}), "it has no length"),
        (day(van={"hours_rule": "eu", "break_min": 0}), "it has no length"),
        (day(rush("07:00", "09:00", 2), rush("08:00", "10:00", 2)), "overlaps"),
        (day(rush("23:00", "02:00", 2), rush("01:00", "03:00", 2)), "overlaps"),
        (day(rush("07:00", "07:00", 2)), "begins and ends at 07:00"),
        (day(shop={"windows": ((2000, 100),)}), "before it starts"),
    ],
)
def test_what_cannot_be_meant_is_refused(case, message):
    with pytest.raises(InputError, match=message):
        checked(case)

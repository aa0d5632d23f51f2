"""The benchmarks' bridge to other solvers, on cases small enough to know the best plan."""

from solver import evaluate
from tests.benchmarks.peers.problem import Rota, delivery_visits, routing_problem
from tests.benchmarks.peers.schedule import Schedule
from tests.support.cases import arrival, customer, door, make_case, order, vehicle


def test_given_routes_get_doors_in_the_order_that_their_goods_come():
    case = make_case(
        *(arrival("late", 5), arrival("early", 0), customer("a", 10), customer("b", 20)),
        *(order("a", source="late"), order("b", source="early"), vehicle(count=2, role="delivery")),
        *(door("R", "receiving"), door("S", "shipping")),
        unload_min=10,
        load_min=30,
    )
    schedule = Schedule(case)
    plan = schedule.plan([Rota("van", [[visit]]) for visit in delivery_visits(case, schedule.release_of)])
    assert {trip.id: trip.door_start for trip in plan.trips} == {
        "early": 0,
        "late": 10,
        "van-2": 10,
        "van-1": 40,
    }
    assert evaluate(case, plan).feasible


def test_fractional_times_are_rounded_against_the_peer():
    case = make_case(customer("a", 2, 3), order("a"), vehicle(cost_per_km=0.83, fixed_cost=24))
    problem = routing_problem(case, "delivery", delivery_visits(case, lambda order: 0))
    # √13 is 3.60555, and costs are in hundredths of the thousandths.
    assert (problem.durations[0, 1], problem.fleet[0].unit_cost, problem.fleet[0].fixed_cost) == (
        3606,
        83,
        2_400_000,
    )

"""PyVRP with its default parameters."""

import warnings

import numpy as np
import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.stop import MaxRuntime


def route(problem, seconds, seed):
    """Its best routes, even where they break a rule: the evaluator is the judge."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PenaltyBoundWarning)
        best = pyvrp.solve(_data(problem), MaxRuntime(seconds), seed=seed, collect_stats=False).best
    return [
        problem.rota(problem.fleet[found.vehicle_type()], [s.idx + 1 if s.is_client() else 0 for s in found])
        for found in best.routes()
    ]


def _data(problem):
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(*point) for point in problem.points],
        clients=[_client(problem, node) for node in range(1, len(problem.points))],
        depots=[pyvrp.Depot(0, **_window(problem, 0))],
        vehicle_types=[_vehicle_type(problem, truck) for truck in problem.fleet],
        distance_matrices=[problem.lengths],
        duration_matrices=[problem.durations if problem.timed else np.zeros_like(problem.durations)],
    )


def _client(problem, node):
    times = {}
    if problem.timed:
        # PyVRP refuses goods that are released after the window has closed.
        release = min(problem.releases[node], problem.windows[node][1])
        times = _window(problem, node) | {"service_duration": problem.service[node], "release_time": release}
    if (prize := problem.visits[node - 1].prize) is not None:
        times |= {"prize": round(prize * problem.cost_scale), "required": False}
    return pyvrp.Client(node, delivery=[problem.loads[node]], pickup=[problem.returns[node]], **times)


def _vehicle_type(problem, truck):
    reloads = {"reload_depots": [0], "max_reloads": truck.max_trips - 1} if truck.max_trips > 1 else {}
    return pyvrp.VehicleType(
        truck.count,
        capacity=[truck.capacity],
        fixed_cost=truck.fixed_cost,
        unit_distance_cost=truck.unit_cost,
        **_window(problem, 0),
        **reloads,
    )


def _window(problem, node):
    return dict(zip(("tw_early", "tw_late"), problem.windows[node], strict=True)) if problem.timed else {}

"""OR-Tools routing with guided local search, and tables in place of Python callbacks."""

import math

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2
from ortools.util import optional_boolean_pb2


def route(problem, seconds, seed):
    """Its search takes no seed."""
    trucks = problem.trucks()
    # A reload is an optional copy of the dock.
    spare_docks = math.ceil(1.5 * sum(problem.loads) / trucks[0].capacity) if problem.reloads else 0
    nodes = [*range(len(problem.loads)), *[0] * spare_docks]
    manager = pywrapcp.RoutingIndexManager(len(nodes), len(trucks), 0)
    model = pywrapcp.RoutingModel(manager)
    stops = {manager.NodeToIndex(place): node for place, node in enumerate(nodes) if place}
    _add_costs(model, problem, nodes, trucks)
    _add_loads(model, problem, nodes, trucks, stops)
    if problem.timed:
        _add_times(model, problem, nodes, stops)
    if any(problem.releases):
        _add_releases(model, problem, stops)
    _add_optional_stops(model, problem, trucks, stops)
    solution = model.SolveWithParameters(_parameters(problem, seconds))
    if solution is None:
        return None
    return [
        problem.rota(truck, [stops[index] for index in _path(model, solution, number)])
        for number, truck in enumerate(trucks)
    ]


def _add_costs(model, problem, nodes, trucks):
    lengths = problem.lengths[np.ix_(nodes, nodes)]
    tables = {t.id: model.RegisterTransitMatrix((t.unit_cost * lengths).tolist()) for t in problem.fleet}
    for number, truck in enumerate(trucks):
        model.SetArcCostEvaluatorOfVehicle(tables[truck.id], number)
        model.SetFixedCostOfVehicle(truck.fixed_cost, number)


def _add_loads(model, problem, nodes, trucks, stops):
    """A reload takes off a whole truckload, and its slack gives back what was not there."""
    room = trucks[0].capacity if problem.reloads else 0
    changes = [problem.loads[node] if node or not place else -room for place, node in enumerate(nodes)]
    capacities = [truck.capacity for truck in trucks]
    model.AddDimensionWithVehicleCapacity(
        model.RegisterUnaryTransitVector(changes), room, capacities, True, "load"
    )
    for index, node in stops.items():
        if node:
            model.GetDimensionOrDie("load").SlackVar(index).SetValue(0)


def _add_times(model, problem, nodes, stops):
    steps = (problem.durations + np.array(problem.service)[:, None])[np.ix_(nodes, nodes)]
    start, end = problem.windows[0]
    model.AddDimension(model.RegisterTransitMatrix(steps.tolist()), end, end, False, "time")
    time = model.GetDimensionOrDie("time")
    for index, node in stops.items():
        time.CumulVar(index).SetRange(*problem.windows[node])
    for number in range(model.vehicles()):
        time.CumulVar(model.Start(number)).SetMin(start)


def _add_releases(model, problem, stops):
    """A dimension carries the time at which the truck last left the dock, and changes only there."""
    end = problem.windows[0][1]
    model.AddConstantDimensionWithSlack(0, end, end, True, "left")
    left, time = model.GetDimensionOrDie("left"), model.GetDimensionOrDie("time")
    starts = dict.fromkeys(map(model.Start, range(model.vehicles())), 0)
    for index, node in (stops | starts).items():
        if node:
            left.SlackVar(index).SetValue(0)
            left.CumulVar(index).SetMin(problem.releases[node])
        else:
            model.solver().Add(left.CumulVar(index) + left.SlackVar(index) <= time.CumulVar(index))


def _add_optional_stops(model, problem, trucks, stops):
    """A customer may wait at a high price, so that a tight fleet does not stop the first solution."""
    dearest_trip = max(t.fixed_cost + 2 * t.unit_cost * int(problem.lengths.max()) for t in trucks)
    for index, node in stops.items():
        model.AddDisjunction([index], 10 * dearest_trip if node else 0)


def _parameters(problem, seconds):
    strategies = routing_enums_pb2.FirstSolutionStrategy
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    plain = len(problem.fleet) == 1 and not problem.timed
    parameters.first_solution_strategy = (
        strategies.SAVINGS if plain else strategies.PARALLEL_CHEAPEST_INSERTION
    )
    if problem.reloads:
        # Without these it seldom opens a reload, and leaves customers out.
        parameters.first_solution_strategy = strategies.PATH_CHEAPEST_ARC
        parameters.local_search_operators.use_relocate_and_make_active = optional_boolean_pb2.BOOL_TRUE
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(1000 * seconds))
    return parameters


def _path(model, solution, number):
    index = solution.Value(model.NextVar(model.Start(number)))
    while not model.IsEnd(index):
        yield index
        index = solution.Value(model.NextVar(index))

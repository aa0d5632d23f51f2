"""VROOM on one thread. With reloads, each order is a shipment from the dock, collected after its release."""

from datetime import timedelta

import numpy as np
import vroom

# Its costs must add up within 32 bits.
FINEST_COST_SCALE = 100
# Its time is shared among more starts at a higher level, which leaves a large problem none for each.
MOST_TASKS_BY_LEVEL = {5: 150, 3: 250, 1: 450}


def route(problem, seconds, seed):
    """Its search takes no seed."""
    trucks, model = problem.trucks(), vroom.Input()
    coarser = max(1, problem.cost_scale // FINEST_COST_SCALE)
    for truck in problem.fleet:
        model.set_durations_matrix(truck.id, problem.durations)
        model.set_costs_matrix(truck.id, np.rint(truck.unit_cost * problem.lengths / coarser))
    for number, truck in enumerate(trucks):
        model.add_vehicle(_vehicle(problem, number, truck, coarser))
    for node in range(1, len(problem.loads)):
        (_add_shipment if problem.reloads else _add_job)(model, problem, node)
    tasks = len(problem.visits) * (2 if problem.reloads else 1)
    level = next((level for level, most in MOST_TASKS_BY_LEVEL.items() if tasks <= most), 0)
    steps = model.solve(exploration_level=level, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
    return [
        problem.rota(trucks[number], nodes.tolist())
        for number, nodes in steps.groupby("vehicle_id")["location_index"]
    ]


def _vehicle(problem, number, truck, coarser):
    return vroom.Vehicle(
        number,
        start=0,
        end=0,
        profile=truck.id,
        capacity=[truck.capacity],
        time_window=vroom.TimeWindow(*problem.windows[0]) if problem.timed else None,
        costs=vroom.VehicleCosts(fixed=round(truck.fixed_cost / coarser)),
    )


def _add_job(model, problem, node):
    model.add_job(vroom.Job(node, node, delivery=[problem.loads[node]], **_times(problem, node)))


def _add_shipment(model, problem, node):
    released = vroom.TimeWindow(problem.releases[node], problem.windows[0][1])
    collection = vroom.ShipmentStep(node, 0, time_windows=[released])
    delivery = vroom.ShipmentStep(node, node, **_times(problem, node))
    model.add_job(vroom.Shipment(collection, delivery, amount=vroom.Amount([problem.loads[node]])))


def _times(problem, node):
    windows = [vroom.TimeWindow(*problem.windows[node])] if problem.timed else []
    return {"default_service": problem.service[node], "time_windows": windows}

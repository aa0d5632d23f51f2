"""OR-Tools and VROOM on a day with several windows at a site and one break for each driver.

Neither knows a limit on work between breaks. Every shift counts from the day's start, so the limit becomes a
window for the break. Each returns its own times, as (stops, start of the break) for each truck.
"""

from datetime import timedelta

import numpy as np


def _day(case):
    (truck,), (start, end) = case.vehicles, map(int, case.day)
    most, length = int(truck.break_after_work_min), int(truck.break_min)
    loads = {order.customer: int(order.quantity) for order in case.orders}
    return truck, (start, end), (end - most - length, start + most), length, loads


def by_vroom(case, seconds):
    import vroom

    truck, hours, break_window, length, loads = _day(case)
    model = vroom.Input()
    model.set_durations_matrix("car", case.legs.minutes.astype(np.uint32))
    model.set_costs_matrix("car", case.legs.km.astype(np.uint32))
    for number in range(truck.count):
        rest = vroom.Break(number, time_windows=[vroom.TimeWindow(*break_window)], service=length)
        costs = vroom.VehicleCosts(fixed=int(truck.fixed_cost))
        terms = {"capacity": [int(truck.capacity)], "time_window": vroom.TimeWindow(*hours), "costs": costs}
        model.add_vehicle(vroom.Vehicle(number, start=0, end=0, breaks=[rest], **terms))
    for node, site in enumerate(case.sites[1:], 1):
        windows = [vroom.TimeWindow(int(opens), int(closes)) for opens, closes in site.windows]
        terms = {"default_service": int(site.service_min), "time_windows": windows}
        model.add_job(vroom.Job(node, node, delivery=[loads[site.id]], **terms))
    steps = model.solve(exploration_level=5, nb_threads=1, timeout=timedelta(seconds=seconds)).routes
    steps["start"], routes = steps["arrival"] + steps["waiting_time"], []
    for _, own in steps.groupby("vehicle_id"):
        jobs, (rest,) = own[own["type"] == "job"], own[own["type"] == "break"]["start"]
        routes.append((list(zip(jobs["location_index"], jobs["start"], strict=True)), rest))
    return routes


def by_ortools(case, seconds):
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    truck, (start, end), break_window, length, loads = _day(case)
    manager = pywrapcp.RoutingIndexManager(len(case.sites), truck.count, 0)
    model = pywrapcp.RoutingModel(manager)
    service = np.array([int(site.service_min) for site in case.sites])
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(case.legs.km.astype(int).tolist()))
    model.SetFixedCostOfAllVehicles(int(truck.fixed_cost))
    demands = model.RegisterUnaryTransitVector([loads.get(site.id, 0) for site in case.sites])
    model.AddDimension(demands, 0, int(truck.capacity), True, "load")
    steps = (case.legs.minutes.astype(int) + service[:, None]).tolist()
    model.AddDimension(model.RegisterTransitMatrix(steps), end, end, False, "time")
    time, rests = model.GetDimensionOrDie("time"), []
    for node, site in enumerate(case.sites[1:], 1):
        index, ((opens, pause), (reopens, closes)) = (
            manager.NodeToIndex(node),
            np.array(site.windows, int).tolist(),
        )
        time.CumulVar(index).SetRange(opens, closes)
        time.CumulVar(index).RemoveInterval(pause + 1, reopens - 1)
        # Without this, one customer that fits nowhere at first leaves it with no plan to improve.
        model.AddDisjunction([index], 100 * int(truck.fixed_cost))
        model.AddToAssignment(time.CumulVar(index))
    visits = [int(service[manager.IndexToNode(index)]) for index in range(model.Size())]
    for number in range(truck.count):
        time.CumulVar(model.Start(number)).SetValue(start)
        rests.append(model.solver().FixedDurationIntervalVar(*break_window, length, False, f"break {number}"))
        time.SetBreakIntervalsOfVehicle([rests[-1]], number, visits)
        model.AddIntervalToAssignment(rests[-1])
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromMilliseconds(round(1000 * seconds))
    solution, routes = model.SolveWithParameters(parameters), []
    for number in range(truck.count if solution else 0):
        index, stops = solution.Value(model.NextVar(model.Start(number))), []
        while not model.IsEnd(index):
            stops.append((manager.IndexToNode(index), solution.Min(time.CumulVar(index))))
            index = solution.Value(model.NextVar(index))
        if stops:
            routes.append((stops, solution.StartMin(rests[number])))
    return routes

"""The split-delivery format of the DIMACS challenge. Distances go to the nearest integer."""

import numpy as np

from solver.case.model import Case
from solver.files.benchmarks.delivery import (
    DeliveryProblem,
    ample_count,
    delivery_case,
    distances,
    filled_lines,
    nearest_integer,
    number_table,
    numbers_in,
    trucks,
)

TITLE = "split-delivery"
REMEDY = "It should hold the number of customers and the capacity, the demands, then x and y, depot first."


def recognises(lines: list[str]) -> bool:
    return len(lines) > 1 and numbers_in(lines[0]) == 2 and all(word.isdigit() for word in lines[0].split())


def parse(name: str, text: str) -> Case:
    heading, *lines = filled_lines(text)
    customers, capacity = map(int, heading.split())
    numbers = number_table(" ".join(lines).split(), 1, "demand or point").ravel()
    if len(numbers) != (expected := customers + 2 * (customers + 1)):
        raise ValueError(f"{customers} customers need {expected} more numbers, and it has {len(numbers)}")
    demands = np.concatenate(([0.0], numbers[:customers]))
    points = numbers[customers:].reshape(-1, 2)
    problem = DeliveryProblem(
        name=name,
        demands=demands,
        fleet=trucks(float(capacity), ample_count(demands, capacity)),
        points=points,
        km=distances(points, nearest_integer),
        split_deliveries=True,
    )
    return delivery_case(problem)

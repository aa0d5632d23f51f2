"""Solomon's (1987) format. Distances are cut to one decimal, and only distance counts."""

from solver.case.model import Case
from solver.files.benchmarks.delivery import (
    DeliveryProblem,
    cut_to_one_decimal,
    delivery_case,
    distances,
    filled_lines,
    number_table,
    trucks,
)

TITLE = "Solomon"
REMEDY = "After the six lines of heading, each row is: number, x, y, demand, ready, due, service."


def recognises(lines: list[str]) -> bool:
    return [line.split() for line in lines[1:3]] == [["VEHICLE"], ["NUMBER", "CAPACITY"]]


def parse(name: str, text: str) -> Case:
    # Not with the vrplib package, whose reader turns a decimal or a damaged cell into -1.
    lines = filled_lines(text)
    if len(lines) < 7:
        raise ValueError("it ends before the depot's row")
    ((count, capacity),) = number_table(lines[3:4], 2, "fleet")
    nodes = number_table(lines[6:], 7, "customer")
    problem = DeliveryProblem(
        name=name,
        demands=nodes[:, 3],
        fleet=trucks(float(capacity), int(count)),
        points=nodes[:, 1:3],
        km=distances(nodes[:, 1:3], cut_to_one_decimal),
        windows=nodes[:, 4:6],
        service=nodes[:, 6],
    )
    return delivery_case(problem)

"""Validates a Case."""

from dataclasses import replace

from solver.case.model import Case
from solver.case.times import with_times_resolved


def checked(case: Case) -> Case:
    taken = {order.id for order in case.orders}
    orders = []
    for order in case.orders:
        name = base = f"{order.customer}-{order.product}"
        repeat = 1
        while not order.id and name in taken:
            repeat += 1
            name = f"{base}-{repeat}"
        taken.add(order.id or name)
        orders.append(order if order.id else replace(order, id=name))
    return with_times_resolved(replace(case, orders=tuple(orders)))

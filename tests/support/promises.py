"""What replanning and pins promise, checked from the two plans alone."""

from collections import Counter

import pytest


def assert_past_kept(before, after, now):
    for trip in before.trips:
        if trip.kind == "delivery" and _before(now, trip.door_start, trip.depart):
            assert after.trip.get(trip.id) == trip
            assert _lots(after, trip.id) == pytest.approx(_lots(before, trip.id))
        if trip.kind == "pickup" and _before(now, trip.depart):
            kept = after.trip[trip.id]
            assert (kept.truck, kept.depart, kept.stops) == (trip.truck, trip.depart, trip.stops)
        if trip.kind != "delivery" and _before(now, trip.door_start):
            kept = after.trip[trip.id]
            assert (kept.door, kept.door_start) == (trip.door, trip.door_start)


def assert_nothing_new_in_the_past(before, after, now):
    for trip in after.trips:
        for field in ("door_start", "depart"):
            time = getattr(trip, field)
            if time is not None and time < now - 1e-6:
                assert getattr(before.trip.get(trip.id), field, None) == time, (trip, field)


def assert_pickups_keep_their_goods(case, before, after, now):
    for trip in before.trips:
        if trip.kind == "pickup" and _before(now, trip.depart):
            assert _picked_up(case, after, trip.id) == pytest.approx(_picked_up(case, before, trip.id))


def assert_pinned_trips_kept(case, before, after):
    assert after.pins == before.pins
    for name in (pin.trip for pin in before.pins if pin.kind == "trip"):
        old, new = before.trip[name], after.trip[name]
        assert (new.truck, new.sites) == (old.truck, old.sites)
        assert _delivered(after, name) == pytest.approx(_delivered(before, name))
        assert _picked_up(case, after, name) == pytest.approx(_picked_up(case, before, name))


def _before(now, *times):
    return any(time is not None and time < now for time in times)


def _lots(plan, trip):
    return _totals(((lot.order, lot.source, lot.inbound), lot) for lot in plan.lots if lot.outbound == trip)


def _delivered(plan, trip):
    return _totals((lot.order, lot) for lot in plan.lots if lot.outbound == trip)


def _picked_up(case, plan, trip):
    return _totals(
        ((lot.source, case.order[lot.order].product), lot) for lot in plan.lots if lot.inbound == trip
    )


def _totals(keyed_lots):
    totals = Counter()
    for key, lot in keyed_lots:
        totals[key] += lot.quantity
    return dict(totals)

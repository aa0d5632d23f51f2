"""Figures, times and names read as people write them."""

from functools import partial

import pytest

from solver.plan.model import truck_label
from solver.wording import apart, clock, counted, duration, money, percent, short_names, truck_phrase


@pytest.mark.parametrize(
    ("value", "currency", "text"),
    [
        (1489.3, "$", "$1,489.30"),
        (2455, "$", "$2,455.00"),
        (-3.5, "€", "-€3.50"),
        (-1e-9, "$", "$0.00"),
        (12, "EUR", "12.00 EUR"),
    ],
)
def test_money_is_to_the_cent(value, currency, text):
    assert money(value, currency) == text


@pytest.mark.parametrize(
    ("minutes", "text"),
    [
        (880.6, "14 h 41 min"),
        (119.7, "2 h"),
        (59.6, "1 h"),
        (40, "40 min"),
        (2.5, "2.5 min"),
        (0, "0 min"),
        (0.004, "0.004 min"),
        (-90, "-1 h 30 min"),
    ],
)
def test_a_duration_is_in_hours_and_minutes(minutes, text):
    assert duration(minutes) == text


@pytest.mark.parametrize(
    ("show", "value", "limit", "texts"),
    [
        (partial(money, currency="$"), 900.004, 900, ("$900.004", "$900.00")),
        (duration, 480.3, 480, ("8 h 0.3 min", "8 h")),
        (duration, 490.3, 480, ("8 h 10 min", "8 h")),
        (clock, 510.1, 510, ("08:30:06", "08:30")),
        (percent, 0.5998, 0.6, ("59.98%", "60%")),
        (partial(counted, noun="pallets"), 1.001, 1, ("1.001 pallets", "1 pallet")),
    ],
)
def test_a_limit_and_the_figure_that_breaks_it_differ(show, value, limit, texts):
    assert apart(show, value, limit) == texts


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("truck", "Truck 1"),
        ("Truck 7", "Truck 7 #1"),
        ("van", "Van 1"),
        ("heavy", "Truck heavy 1"),
        ("Scania", "Truck Scania 1"),
    ],
)
def test_a_truck_is_called_a_truck_once(kind, text):
    assert truck_phrase(truck_label((kind, 1)), capital=True) == text


def test_names_that_are_cut_short_stay_apart():
    names = ["Cafe", "A long name that stands alone", "Corner Shop Express (S1)", "Corner Shop Express (S2)"]
    names += ["Central Market Hall North", "Central Market Hall South"]
    twins = ["The very same start, A, the very same end", "The very same start, B, the very same end"]

    short = short_names(names + twins, 16)

    assert len(set(short.values())) == 8
    assert all(len(short[name]) <= 16 for name in names)
    assert (short["Cafe"], short[names[2]]) == ("Cafe", "Corner Shop…(S1)")

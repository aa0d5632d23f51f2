import pytest

from solver import InputError
from solver.files.drafts import mending
from solver.files.drafts.build import build_case
from solver.files.drafts.draft import draft_of
from solver.files.drafts.overrides import apply_overrides
from tests.support.small_files import read, sites_with


def test_overrides_are_read_like_cells_and_an_empty_one_clears():
    case = apply_overrides(read(), {"budget": "$1,200", "min_freshness": "85%", "Split deliveries": "yes"})
    assert case == read().with_settings(budget=1200, min_freshness=0.85, split_deliveries=True)
    assert apply_overrides(case, {"budget": "", "min_freshness": "", "split_deliveries": ""}) == read()


def test_every_bad_override_is_named():
    with pytest.raises(InputError) as error:
        apply_overrides(read(), {"budjet": "1", "crews": "1.5", "end": "17"})
    assert all(words in str(error.value) for words in ("'budget'?", "whole number", "Were hours meant?"))


def test_a_day_changed_to_cross_midnight_moves_the_small_hours():
    sites = sites_with("opens,closes", "01:00,03:00")
    night = apply_overrides(read(sites=sites), {"start": "22:00", "end": "06:00"})
    assert night == read(sites=sites, settings="key,value\nstart,22:00\nend,06:00\n")
    assert night.site["a"].opens == 25 * 60


def test_a_new_id_is_used_everywhere():
    before = read(sites=sites_with("vehicles", "van"), travel="from,to,minutes\ndock,a,7\n")
    draft = mending.with_cells(draft_of(before), "sites", {1: {"id": "shop"}})
    case = build_case(mending.with_cells(draft, "vehicles", {0: {"id": "lorry"}}))
    assert (case.orders[0].customer, case.leg("dock", "shop")[0]) == ("shop", 7)
    assert case.site["shop"].vehicles == ("lorry",)


def test_repeated_orders_are_numbered():
    case = read(orders="customer,product,quantity\na,milk,1\na,milk,2\na,,3\n")
    assert [order.id for order in case.orders] == ["a-milk", "a-milk-2", "a-goods"]

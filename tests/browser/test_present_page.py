from urllib.parse import urlsplit

import pytest

from tests.support.adjusting import open_page_on
from tests.support.days import small_day
from tests.support.worked import with_row

expect = pytest.importorskip("playwright.sync_api").expect

AWKWARD_NAME = "<b>x</b> *a*"


def pictures(page):
    return page.locator(".player canvas").evaluate_all("all => all.map(canvas => canvas.toDataURL())")


def test_a_link_opens_the_day_and_it_plays_with_no_network(page, server):
    day, hosts, faults = small_day(name=AWKWARD_NAME), set(), []
    page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
    page.on("pageerror", lambda error: faults.append(error))
    open_page_on(page, server, "present", with_row(day.case, "sites", "b", name=AWKWARD_NAME), day.plan)
    expect(page.locator(".player .title")).to_have_text(f"{AWKWARD_NAME}, As planned")
    expect(page.locator(".clock")).to_have_text("06:00")
    at_first = pictures(page)
    for label in ("Pause", "Play"):
        page.keyboard.press("Space")
        expect(page.locator(".play")).to_have_text(label)
    expect(page.locator(".player .link")).to_contain_text(f"{server.url}/present?scenario=")

    # At 06:46 both vans are out, and van 1 is at b, its second stop.
    page.get_by_label("Time of day").fill("406")
    expect(page.locator(".clock")).to_have_text("06:46")
    expect(page.locator(".player dd")).to_have_text(["2", "2 of 3", "4"])
    expect(page.locator(".news")).to_have_text(f"06:45 · van 1 drops 2 pallets at {AWKWARD_NAME}")
    assert [then != now for then, now in zip(at_first, pictures(page), strict=True)] == [True, True]

    page.get_by_label("Time of day").fill("450")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator(".news")).to_have_text("The day is done.")
    expect(page.locator(".player dd")).to_have_text(["0", "3 of 3", "6"])
    expect(page.locator(".play")).to_have_text("Play")
    assert (hosts - {None}, faults) == ({"127.0.0.1"}, [])

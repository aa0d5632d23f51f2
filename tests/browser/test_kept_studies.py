"""No study, and no data of the planner's, is lost by running studies or by opening their points."""

import json
import re
import time
from pathlib import Path

import pytest

from solver import solve
from solver.store import cases
from solver.store.database import DATA_VARIABLE
from solver.store.jobs import find_job
from solver.store.scenarios import list_scenarios
from solver.store.studies import list_studies
from solver.store.values import get_value
from tests.support.browser import (
    choose,
    containing,
    go_to,
    headline,
    new_context,
    open_with_plan,
    running_dashboard,
    settle,
)
from tests.support.study_pages import AMPLE_SECONDS, button, click_mark, field, run, type_into
from tests.support.trade import ENOUGH, one_trip

expect = pytest.importorskip("playwright.sync_api").expect


def saved_case(name):
    case, case_id = one_trip(name=name), cases.new_id()
    shown = cases.ShownPlan(case, solve(case, iterations=ENOUGH, workers=1), name)
    saved = cases.SavedCase(case_id, name, "own", None, None, time.time(), time.time(), None)
    cases.create_case(saved, {"case": case, "plan": shown})
    return case_id


@pytest.fixture
def depot(page, server, monkeypatch, request):
    """The id of an open case of the planner's own."""
    monkeypatch.setenv(DATA_VARIABLE, str(server.data))
    case_id = saved_case(getattr(request, "param", "My depot"))
    open_with_plan(page, f"/?case={case_id}")
    return case_id


def stored(case_id, key):
    digest = cases.digests_of(case_id).get(key)
    return digest and get_value(digest)


def studies_of(case_id, kind):
    return [saved for saved in list_studies(kind) if saved.case_id == case_id]


def finished(page):
    page.locator(".st-key-export-study").wait_for()
    settle(page)


def test_a_point_opens_beside_the_case_and_is_saved_once(page, depot):
    go_to(page, "Sensitivity")
    choose(page, "sweep-input", containing("Demand"))
    type_into(page, "Values", "0.5, 1")
    run(page, 1)
    finished(page)
    before = cases.digests_of(depot)
    mark = page.locator(".st-key-sweep-curves .subplot.xy .scatterlayer .point").first

    for _ in range(2):
        click_mark(page, mark)
        page.locator(".st-key-headline").wait_for()
        expect(page.get_by_test_id("stMain")).to_contain_text("My depot, demand × 0.5")
        go_to(page, "Sensitivity")
        expect(mark).to_be_visible()

    assert cases.digests_of(depot) == before
    assert [scenario.name for scenario in list_scenarios()].count("My depot, demand × 0.5") == 1


def test_values_typed_just_before_a_double_click_run_once_and_the_earlier_study_carries_on(page, depot):
    go_to(page, "Sensitivity")
    type_into(page, "Seconds", "600")
    field(page, "Values").fill("600, 1,200, 1,400")
    button(page, "Run").dblclick()
    expect(page.locator(".st-key-sweep-reading")).to_contain_text("3 values: $600.00 · $1,200.00 · $1,400.00")
    expect(button(page, "Stop and keep these")).to_be_visible()
    (long,) = studies_of(depot, "sweep")
    assert find_job(long.id).arguments()["values"] == [600, 1200, 1400]

    field(page, "Values").fill("20, 80")
    field(page, "Seconds").fill("1")
    button(page, "Run").click()
    finished(page)
    expect(page.get_by_text("Also running")).to_contain_text("$600.00 to $1,400.00")
    arguments = find_job(studies_of(depot, "sweep")[0].id).arguments()
    assert (arguments["values"], arguments["effort"].seconds) == ([20, 80], 1)

    choose(page, "kept-sweep", containing("$600.00 to $1,400.00"))
    button(page, "Stop and keep these").click()
    expect(page.locator(".st-key-partial-study")).to_contain_text("This study is partial")
    expect(page.locator(".st-key-kept-sweep input")).to_have_value(re.compile("^Partial"))
    page.get_by_role("button", name="Download", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Figures (CSV)").click()
    assert "This study is partial" in Path(download.value.path()).read_text(encoding="utf-8")
    page.keyboard.press("Escape")

    choose(page, "overlay", containing("$20.00 to $80.00"))
    expect(page.locator(".st-key-sweep-curves .legendtext")).to_contain_text(
        ["(partial)", "$20.00 to $80.00"]
    )


@pytest.mark.parametrize("depot", ["Front depot"], indirect=True)
def test_a_point_of_a_front_sets_the_limit_that_holds_it(page, depot):
    go_to(page, "Trade-offs")
    run(page, AMPLE_SECONDS)
    finished(page)
    marks = page.locator(".st-key-front-chart .scatterlayer .trace").last.locator(".point")
    expect(marks).to_have_count(3)

    for index, cost in ((0, 10), (1, 60), (1, 60)):
        go_to(page, "Trade-offs")
        if index == 0:
            page.get_by_test_id("stSidebar").get_by_role("button", name="Solve").click()
        click_mark(page, marks.nth(index))
        expect(headline(page, "Cost")).to_have_text(f"${cost}.00")
        assert (stored(depot, "settings").budget, stored(depot, "job:solve")) == (cost, None)
    names = [scenario.name for scenario in list_scenarios()]
    assert names.count("Front depot: budget $60.00, best on CO₂") == 1

    chosen = stored(depot, "plan").scenario
    page.get_by_test_id("stSidebar").get_by_role("button", name="Solve").click()
    expect(page.get_by_text("Solved and saved")).to_be_visible()
    assert stored(depot, "plan").scenario != chosen
    expect(headline(page, "Cost")).to_have_text("$60.00")


def test_a_papers_front_opens_beside_the_case(page, depot):
    go_to(page, "Trade-offs")
    type_into(page, "Seconds", "3")
    button(page, "Houston: splitting").click()
    finished(page)
    expect(page.locator(".st-key-paper-findings")).to_contain_text("We find")
    expect(page.locator(".st-key-front-chart .legend")).to_contain_text("No splitting")
    before = cases.digests_of(depot)

    button(page, "Open plan").click()

    page.locator(".st-key-headline").wait_for()
    expect(page.get_by_test_id("stMain")).to_contain_text(
        "Houston supermarkets, time allowed outside windows"
    )
    assert cases.digests_of(depot) == before


def test_a_study_is_renamed_deleted_restored_exported_and_found_after_a_restart(
    browser, tmp_path, monkeypatch
):
    with running_dashboard(tmp_path) as server, new_context(browser, server) as context:
        monkeypatch.setenv(DATA_VARIABLE, str(server.data))
        page = context.new_page()
        page.goto(f"/trade_offs?case={saved_case('My depot')}")
        run(page, 2)
        finished(page)
        button(page, "Rename").click()
        page.get_by_label("Name of the study").fill("For *Monday*")
        page.keyboard.press("Enter")
        settle(page)
        page.keyboard.press("Escape")
        button(page, "Delete").dblclick()
        expect(page.get_by_text("Deleted For *Monday*.")).to_be_visible()
        button(page, "Undo").click()
        with page.expect_download() as download:
            button(page, "Export").click()
        exported = json.loads(Path(download.value.path()).read_bytes())

    with running_dashboard(tmp_path) as server, new_context(browser, server) as context:
        page = context.new_page()
        page.goto("/trade_offs")
        choose(page, "kept-front", containing("For *Monday*"))
        expect(page.locator(".st-key-findings")).to_contain_text("CO₂ down 90 kg, for cost up $90.00")

        button(page, "Import a study").click()
        copy = json.dumps(exported | {"id": "0" * 16, "name": "Sent"}).encode()
        for content, answer in ((copy[:500], "cut short"), (copy, "Sent is imported")):
            file = {"name": "front.json", "mimeType": "application/json", "buffer": content}
            page.locator('[class*="st-key-study-file"] input[type=file]').set_input_files(file)
            expect(page.get_by_test_id("stMain")).to_contain_text(answer)
            settle(page)
        page.keyboard.press("Escape")
        choose(page, "overlay", containing("For *Monday*"))
        expect(page.locator(".st-key-front-chart .legendtext")).to_contain_text(["Sent", "For *Monday*"])
    assert "Traceback" not in server.log.read_text()

"""Opening a known plan in the browser, and working the Adjust page's controls."""

import os
from unittest.mock import patch

from solver.store.scenarios import save_scenario
from tests.support.browser import settle
from tests.support.worked import result_of


def open_page_on(page, server, address, case, plan):
    """Saves the plan among the server's scenarios, and follows the link to it."""
    with patch.dict(os.environ, CROSSDOCK_DATA=str(server.data)):
        scenario = save_scenario(case, result_of(case, plan), "As planned")
    page.goto(f"/{address}?scenario={scenario}")
    page.locator(".st-key-headline, .st-key-player .clock").first.wait_for()
    settle(page)


def use_tool(page, name):
    page.locator(".st-key-tool").get_by_text(name, exact=True).click()
    settle(page)


def pick(page, label, option):
    box = page.get_by_test_id("stMain").get_by_role("combobox", name=label)
    box.click()
    box.fill(option)
    page.get_by_role("option").filter(has_text=option).first.click()
    settle(page)


def enter(page, label, text):
    box = page.get_by_role("textbox", name=label)
    box.fill(text)
    box.press("Enter")
    settle(page)


def press(page, key):
    page.locator(f".st-key-{key} button:visible").first.click()
    settle(page)


def metric(page, label):
    return page.get_by_test_id("stMetric").filter(has_text=label).first.get_by_test_id("stMetricValue")


def type_only(page, label, text):
    """The value reaches the server only with the next click."""
    page.get_by_role("textbox", name=label).fill(text)


def board_row(page, name):
    return page.locator(".board").get_by_role("group", name=name, exact=True)


def hold_over(page, item, target, share=0.5):
    """Drags a board's item to this share of the target's width, and keeps the button down."""
    item.hover()
    page.mouse.down()
    target.evaluate("node => node.scrollIntoView({block: 'nearest'})")
    box = target.bounding_box()
    page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2, steps=3)


def drag(page, item, target, share=0.5):
    hold_over(page, item, target, share)
    page.mouse.up()

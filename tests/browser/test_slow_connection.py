import pytest

from tests.support.browser import go_to, open_with_plan, settle

expect = pytest.importorskip("playwright.sync_api").expect

LAG_MS = 2000
SLOW_DOWN = """lag => {
  const send = WebSocket.prototype.send
  WebSocket.prototype.send = function (message) {
    const copy = message.slice()
    setTimeout(() => send.call(this, copy), lag)
  }
}"""


def test_polls_that_were_on_their_way_do_not_undo_a_switch_of_page(page):
    open_with_plan(page)
    go_to(page, "Data")
    page.locator(".st-key-option-seconds").get_by_role("slider").press("End")
    settle(page)
    page.locator(".st-key-solve button").click()
    stop = page.get_by_role("button", name="Stop and keep best")
    expect(page.locator(".st-key-solve-bar")).to_contain_text("Best so far")
    try:
        page.evaluate(SLOW_DOWN, LAG_MS)
        page.get_by_role("button", name="Plan it").click()
        page.locator(".st-key-headline").wait_for()
        page.wait_for_timeout(2 * LAG_MS)
        expect(page.locator(".st-key-headline")).to_be_visible()
    finally:
        stop.click()
    expect(page.locator(".st-key-standing")).to_contain_text("Run: longest shift")

"""Steps on the Sensitivity and Trade-offs pages."""

from contextlib import suppress

from tests.support.browser import settle

AMPLE_SECONDS = 5
"""For a study of `one_trip` to find the hybrid, even on a busy machine."""


def field(page, label):
    return page.get_by_test_id("stMain").locator(f'input[aria-label^="{label}"]')


def button(page, name):
    return page.get_by_test_id("stMain").get_by_role("button", name=name).locator("visible=true").first


def type_into(page, label, text):
    field(page, label).fill(text)
    field(page, label).press("Enter")
    settle(page)


def run(page, seconds):
    type_into(page, "Seconds", str(seconds))
    button(page, "Run").click()


def click_mark(page, mark):
    """Plotly takes clicks on a layer above its marks, and only after a hover."""
    from playwright.sync_api import expect

    hint = page.locator(".hoverlayer .hovertext").filter(has_text="Click to open this plan")
    # A redraw takes the hover away.
    for _ in range(10):
        settle(page)
        page.mouse.move(0, 0)
        mark.hover(force=True)
        with suppress(AssertionError):
            expect(hint).to_be_visible(timeout=3000)
            break
    expect(hint).to_be_visible()
    mark.click(force=True)

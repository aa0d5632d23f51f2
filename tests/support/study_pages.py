"""Steps on the Sensitivity and Trade-offs pages."""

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


def pick(page, key, text):
    """The option of a select box that has this text in it."""
    settle(page)
    page.locator(f".st-key-{key} input").click()
    page.get_by_role("option").filter(has_text=text).first.click()
    settle(page)


def click_mark(page, mark):
    """Plotly takes clicks on a layer above its marks, and only after a hover."""
    settle(page)
    mark.hover(force=True)
    page.locator(".hoverlayer .hovertext").filter(has_text="Click to open this plan").wait_for()
    mark.click(force=True)

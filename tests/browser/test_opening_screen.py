"""What a new visitor sees first, on the sample that the dashboard really opens on."""

from solver.jobs.first_case import SAMPLE_VARIABLE
from tests.support.browser import headline, input_of, new_context, open_with_plan, running_dashboard


def test_the_first_screen_is_a_punctual_plan_with_its_saving(browser, tmp_path, monkeypatch):
    from playwright.sync_api import expect

    monkeypatch.delenv(SAMPLE_VARIABLE)
    with running_dashboard(tmp_path) as server, new_context(browser, server) as context:
        open_with_plan(page := context.new_page())

        expect(page.locator(input_of("case-choice"))).to_have_value("Tehran markets")
        expect(page.locator(".st-key-saving")).to_contain_text("less than the rule-of-thumb routes")
        assert float(headline(page, "On time").inner_text().rstrip("%")) >= 90
        assert "Traceback" not in server.log.read_text()

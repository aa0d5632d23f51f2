"""The dashboard's frame: navigation on top, the controls at the side, and the chosen page."""

from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import streamlit as st
from streamlit.delta_generator_singletons import context_dg_stack, get_default_dg_stack_value
from streamlit.navigation.page import StreamlitPage

from dashboard.controls.banners import show_case_banner, show_notices
from dashboard.controls.deferred import run_deferred
from dashboard.controls.once import uninterrupted
from dashboard.controls.sidebar import show_sidebar
from dashboard.job_slots import ignore_earlier_polls
from dashboard.links import follow_link, report_dead_link
from dashboard.road_shapes import keep_current_shapes
from dashboard.road_times import collect_road_times
from dashboard.solving import collect_solve, ensure_plan, report_failed_solve
from dashboard.state import days, saved_case
from dashboard.text import show_problems
from dashboard.window import watch_window
from dashboard.workspace import catch_up
from solver.case.problems import InputError
from solver.store.database import StoreError
from solver.store.tidying import tidy

ASSETS = Path(__file__).with_name("assets")

# By the planner's job: title, folder in dashboard (`page.show()` draws it; its name is the page's address),
# and icon. The day's own pages need no menu.
GROUPS = {
    "": (
        ("Plan", "plan", "route"),
        ("Data", "data", "table"),
        ("Days", "days", "calendar_month"),
        ("Adjust", "adjust", "edit"),
    ),
    "What if": (("Sensitivity", "sensitivity", "show_chart"), ("Trade-offs", "trade_offs", "balance")),
    "Check": (("Stress test", "stress", "bolt"), ("Methods", "methods", "science")),
    "Share": (("Scenarios", "scenarios", "bookmarks"), ("Present", "present", "play_circle")),
}


def main() -> None:
    _leave_last_fragment()
    st.set_page_config(page_title="Crossdock Planner", page_icon=ASSETS / "icon.svg", layout="wide")
    st.logo(ASSETS / "logo.svg", icon_image=ASSETS / "icon.svg", size="large")
    st.html(ASSETS / "style.css")
    with uninterrupted():
        has_days = len(days()) > 1
    groups = {
        job: [_page(title, module, icon) for title, module, icon in listed if has_days or title != "Days"]
        for job, listed in GROUPS.items()
    }
    pages = {page.title: page for group in groups.values() for page in group}
    page = st.navigation(groups, position="top")
    _mark_group_of(page, groups)
    with uninterrupted():
        if wanted := st.session_state.pop("go_to", None):
            ignore_earlier_polls()
            st.switch_page(pages[wanted])
    show_in_frame(page.run)


def _leave_last_fragment() -> None:
    """A run that follows a fragment's in one thread would draw inside it, which blanks the browser's tab."""
    context_dg_stack.set(get_default_dg_stack_value())


def _mark_group_of(page: StreamlitPage, groups: dict[str, list[StreamlitPage]]) -> None:
    """Streamlit marks the open page only inside its menu."""
    items = [*([each] for each in groups[""]), *(group for job, group in groups.items() if job)]
    place = next(place for place, item in enumerate(items, start=1) if page in item)
    menu = f'[data-testid="stTopNav"] > :nth-child({place}) [data-testid="stTopNavSection"]'
    st.html(f"<style>{menu} {{ background: rgb(132 160 200 / 22%); }}</style>")


def show_in_frame(show_page: Callable[[], None]) -> None:
    above = st.container(key="banners", gap="xsmall")
    try:
        _frame()
        with above:
            show_case_banner()
        show_page()
    except InputError as error:
        show_problems(error.problems)
    # Last, as drawing the page may give rise to some.
    with above:
        show_notices()


def _frame() -> None:
    with uninterrupted():
        saved_case()
        catch_up()
        run_deferred()
        follow_link()
        collect_solve()
        collect_road_times()
        ensure_plan()
    watch_window()
    show_sidebar()
    keep_current_shapes()
    report_dead_link()
    report_failed_solve()
    _tidy_daily()


@st.cache_resource(ttl=24 * 3600, show_spinner=False)
def _tidy_daily() -> None:
    with suppress(StoreError):
        tidy()


def _page(title: str, module: str, icon: str) -> StreamlitPage:
    # Imported when first opened, so that the Plan page does not wait for the others' libraries.
    def show() -> None:
        import_module(f"dashboard.{module}.page").show()

    return st.Page(show, title=title, icon=f":material/{icon}:", url_path=module, default=module == "plan")


if __name__ == "__main__":
    main()

"""What each browser tab remembers."""

import time

from solver.runs.tabs import fork_tab, save_tab_value
from solver.runs.tidying import KEPT_DAYS, tidy


class Gone:
    pass


def test_two_copies_of_a_tab_start_alike_and_never_overwrite_each_other():
    original, _ = fork_tab(None)
    save_tab_value(original, "budget", 900)
    copy, values = fork_tab(original)
    assert values == {"budget": 900}

    save_tab_value(copy, "budget", 1200)
    save_tab_value(original, "seed", 3)

    assert fork_tab(original)[1] == {"budget": 900, "seed": 3}
    assert fork_tab(copy)[1] == {"budget": 1200}


def test_a_tab_that_another_version_wrote_starts_afresh(monkeypatch):
    tab, _ = fork_tab(None)
    save_tab_value(tab, "plan", Gone())
    monkeypatch.delitem(globals(), "Gone")

    assert fork_tab(tab)[1] == {}


def test_a_tab_is_forgotten_only_after_it_has_long_been_idle():
    tab, _ = fork_tab(None)
    save_tab_value(tab, "budget", 900)

    tidy(time.time() + (KEPT_DAYS - 1) * 24 * 3600)
    assert fork_tab(tab)[1] == {"budget": 900}
    tidy(time.time() + (KEPT_DAYS + 1) * 24 * 3600)
    assert fork_tab(tab)[1] == {}

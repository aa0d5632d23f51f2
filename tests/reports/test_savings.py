"""The savings page."""

import pytest

from solver.case.problems import InputError
from solver.reports.before_and_after import compared
from solver.reports.export import export_bytes, write_result
from solver.reports.savings import BeforeAndAfter, like_for_like, savings_of, savings_page
from tests.support.two_shops import routed, shops, words


def day(case, before, after, label="Mon"):
    return BeforeAndAfter(label, case, routed(case, *before), routed(case, *after))


def test_it_states_the_saving_in_figures_and_percentages():
    # Two vans drive 60 + 100 km for $200; one drives 30 + 40 + 50 km for $140.
    text = words(savings_page([day(shops(), ["a", "b"], ["ab"])]))

    assert "The plan costs $60.00 (30%) less than the baseline." in text
    assert "Distance 160 km 120 km −40 km −25% better" in text
    assert "CO₂ 80 kg 60 kg −20 kg −25% better" in text
    assert "Drivers' hours 2 h 40 min 2 h −40 min −25% better" in text
    assert "Trucks 2 1 −1 −50% better" in text
    assert "Both sides keep every rule, and deliver every order in full." in text
    assert "priced on the same estimates" in text


def test_a_worse_figure_is_shown_as_worse():
    text = words(savings_page([day(shops(), ["ab"], ["a", "b"])]))

    assert "The plan costs $60.00 (42.9%) more than the baseline." in text
    assert "Cost $140.00 $200.00 +$60.00 +42.9% worse" in text


@pytest.mark.parametrize(("name", "turn"), [("The baseline", 1), ("The plan", -1)])
def test_it_says_which_side_breaks_rules_or_serves_less(name, turn):
    (overloaded,) = like_for_like([day(shops(capacity=5), *[["ab"], ["a", "b"]][::turn])])
    short = like_for_like([day(shops(), *[["a"], ["ab"]][::turn])])

    assert overloaded.startswith(f"{name} breaks a rule.")
    assert f"{name} delivers less of 1 order, for b." in short


def test_a_stop_after_closing_time_is_not_on_time():
    # By way of a, the van reaches b after 70 minutes; straight there, after 50.
    line = compared([day(shops(closes=60), ["ab"], ["ba"])])["on_time"]

    assert (line.before, line.after, line.change) == ("50%", "100%", "+50 points")


def test_days_add_up_and_a_month_shares_its_rows():
    savings = savings_of([day(shops(), ["a", "b"], ["ab"], f"d{n}") for n in range(1, 31)])

    assert savings.verdict == "The plan costs $1,800.00 (30%) less than the baseline over 30 days."
    assert [(label, lines[0].before) for label, lines in savings.days] == [
        (f"d{n} to d{n + 4}", "$1,000.00") for n in range(1, 31, 5)
    ]


def test_the_report_gives_the_cost_to_serve_with_its_sums():
    # Equal loads go 30 and 50 km, so a bears 3/8 of $140, 120 km and 60 kg.
    text = words(export_bytes(shops(), routed(shops(), "ab"), ".html"))

    assert "b 4 87.50 21.88 75 37.5 a 4 52.50" in text
    assert text.count("In all 140.00 120 60") == 3


def test_it_comes_first_in_the_report_and_on_its_own(tmp_path):
    one = day(shops(name="<script>x</script>"), ["a", "b"], ["ab"])
    for name in ("report.html", "our-savings.html"):
        write_result(one.case, one.after, tmp_path / name, baseline=one.before)
    report, alone = ((tmp_path / name).read_text() for name in ("report.html", "our-savings.html"))

    assert (
        report.index("what the plan saves") < report.index("the day's plan") < report.index("Driver's sheet")
    )
    assert alone.count("<section") == 1
    assert "<script>" not in report + alone
    with pytest.raises(InputError, match="needs a baseline"):
        write_result(one.case, one.after, tmp_path / "savings.html")

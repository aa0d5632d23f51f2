"""The few ways in which the kind of case changes how often each kind of step is taken."""

from solver.methods.search.kernels.search_records import Rules, Tuning
from solver.methods.search.state import fill, new_record

TINY_CASE_SITES, SMALL_CASE_SITES, LARGE_CASE_SITES = 15, 120, 300


def has_tight_access(rules: Rules) -> bool:
    """Then near trips often refuse a stop, so that a useful change is larger, and passes through breaches."""
    is_large = rules["routed_sites"] > SMALL_CASE_SITES
    return bool(is_large and rules["restricted"] and rules["mixed_fleet"] and not rules["coupled"])


def leans_on_rules(rules: Rules) -> bool:
    """Then good plans lie close to breaches, and penalties that swing would undo them at any temperature."""
    return has_tight_access(rules) or bool(rules["books"] and rules["routed_sites"] <= LARGE_CASE_SITES)


def picks_customers(rules: Rules) -> bool:
    """Then whole clusters and trips are at stake, which a cool search never brings in or gives up."""
    return bool(rules["optional"] and rules["routed_sites"] > SMALL_CASE_SITES and not rules["coupled"])


def tuning_for(rules: Rules, has_plan: bool, bold: bool = False, pickups_only: bool = False) -> Tuning:
    """Every second search is `bold`: on a small case it stays longer outside the rules, to lose a truck."""
    if pickups_only:
        return new_record(Tuning, removals=6, compactions=0, slack_min=25)
    sites = int(rules["routed_sites"])
    tuning = new_record(Tuning, removals=min(Tuning.removals, max(4, sites / 4)))
    if bold and sites <= SMALL_CASE_SITES:
        fill(tuning, breach_share=0.25)
    if rules["rotas"] or rules["mixed_fleet"] or rules["restricted"] or rules["soft"]:
        fill(tuning, shake_chance=0.1)
    if rules["soft"]:
        fill(tuning, jitter_chance=0.03, deal_chance=0.02)
    if rules["walks"]:
        fill(tuning, wish_chance=0.2 if sites < TINY_CASE_SITES else 0.05)
    if rules["queued"]:
        fill(tuning, shake_chance=0.25)
    if not rules["floor_storage"]:
        fill(tuning, deal_chance=0.7)
    if sites < TINY_CASE_SITES:
        # Estimates have blind spots, and here there is time to try what they advise against.
        fill(tuning, shake_chance=0.25, jitter_chance=0.2, walks_every_place=True)
    if rules["timed"] and sites > LARGE_CASE_SITES and not rules["books"]:
        # Windows rule out many of the nearest trips, and trying all of them takes too long.
        fill(tuning, near_sites=40, far_trips_chance=0.05)
    if has_tight_access(rules):
        fill(tuning, removals=12, breach_share=0.4, shake_chance=0.3, lone_shake_share=0.1, trade_chance=0.4)
    if rules["optional"] and sites > SMALL_CASE_SITES:
        fill(tuning, reopened_sites=6, reopened_reach=100, cluster_chance=0.01, forgo_chance=0.05)
    if picks_customers(rules):
        fill(tuning, trade_chance=0.4, breach_share=0.4, near_sites=20, reopened_sites=3)
    if rules["rehearses"]:
        fill(tuning, shake_chance=0.03, removals=8, empty_trip_chance=0.05)
    if rules["rehearses"] and rules["queued"]:
        fill(tuning, slack_min=25, focus_chance=Tuning.focus_chance if has_plan else 0.7)
    if rules["books"]:
        fill(tuning, removals=6, shake_chance=0.1, lone_shake_share=0.85, trade_chance=0.05)
        fill(tuning, redraw_chance=0.08, far_trips_chance=0.05, slack_min=25 * (not has_plan))
        fill(tuning, rehearsal_margin=0.3, pickup_margin=0.3)
    if rules["books"] and sites > LARGE_CASE_SITES and (rules["few_crews"] or not rules["floor_storage"]):
        # All work hangs together here, so that each change would move the whole dock.
        fill(tuning, pull_chance=0.3, late_margin=1)
        if has_plan and not rules["floor_storage"]:
            fill(tuning, usual_ripple=5, deal_chance=0.1)
    if leans_on_rules(rules) and has_plan:
        fill(tuning, breach_share=0.4, penalty_rate=0.06, removals=max(8, tuning["removals"]))
    return tuning

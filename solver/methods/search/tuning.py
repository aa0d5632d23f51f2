"""How often each kind of step is taken. One setting serves all, with a few variations by kind of case."""

from dataclasses import asdict, dataclass, replace

from solver.methods.search.kernels.tables import TUNING, Record
from solver.methods.search.state import new_record

TINY_CASE_SITES, SMALL_CASE_SITES, LARGE_CASE_SITES = 15, 120, 300


@dataclass(frozen=True)
class Tuning:
    """Names ending in -ing are the chance that a step does that."""

    removals: float = 10
    """Stops that a ruin takes out, on average."""
    string_length: float = 10
    sparing: float = 0.8
    """Sparing one more stop in the middle of a string."""
    emptying: float = 0.02
    focus: float = 0.2
    """The chance of ruining where a rule is broken, if one is."""
    trading: float = 0.12
    near_sites: int = 20
    """A stop is first offered to the trips of this many neighbours, if there are more than `few_trips`."""
    few_trips: int = 8
    thoroughness: float = 0.03
    """The chance of offering it to every trip, although a near one suits."""
    persisting: float = 1.0
    """Offering it to every trip where no near one suits."""
    opening_discounts: float = 0.3
    """The chance of pricing a new truck by the share of it that the stop fills."""
    jittering: float = 0.0
    caution: float = 0.0
    """Minutes of slack that offers keep, since one change moves the whole queue at the doors."""
    reopened_sites: int = 3
    choosiness: float = 0.7
    """The chance of retrying only the more valuable of the orders left out."""
    redrawing: float = 0.3
    dividing: float = 0.15
    dealing: float = 0.0
    shaking: float = 0.0
    lone_shakes: float = 0.6
    """The share of shakes that no ruin follows."""
    tolerated: float = 0.07
    """The share of steps for which a limit may be broken, before its penalty rises."""
    adaptation: float = 0.4
    margin: float = 0.1
    """The energy by which a rehearsed step may fail, and still be scheduled."""
    pickup_margin: float = 1.0
    """More for each changed pickup trip, whose effect on the deliveries a rehearsal cannot see."""
    patience: float = 15
    """The most minutes that a booked door is kept for a late truck."""
    vacating: float = 0.1
    """Giving up the bookings of the trips that the step changes."""
    compacting: float = 2
    """How often all trips are timed afresh, in as many steps as there are trips."""


def tuning_for(rules: Record, has_plan: bool, bold: bool = False, pickups_only: bool = False) -> Record:
    """Every second search is `bold`: on a small case it stays longer outside the rules, to lose a truck."""
    sites = int(rules["routed_sites"])
    tuning = Tuning(removals=min(Tuning.removals, max(4, sites / 4)))
    if bold and sites <= SMALL_CASE_SITES:
        tuning = replace(tuning, tolerated=0.25)
    if rules["rotas"] or rules["mixed_fleet"] or rules["restricted"] or rules["soft"]:
        tuning = replace(tuning, shaking=0.1)
    if rules["soft"]:
        tuning = replace(tuning, jittering=0.03, dealing=0.02)
    if rules["queued"]:
        tuning = replace(tuning, shaking=0.25)
    if not rules["floor_storage"]:
        tuning = replace(tuning, dealing=0.7)
    if sites < TINY_CASE_SITES:
        # Estimates have blind spots, and here there is time to try what they advise against.
        tuning = replace(tuning, shaking=0.25, jittering=0.2)
    if rules["timed"] and sites > LARGE_CASE_SITES and not rules["books"]:
        # Windows rule out many of the nearest trips, and trying all of them takes too long.
        tuning = replace(tuning, near_sites=40, persisting=0.05)
    if rules["rehearses"]:
        tuning = replace(tuning, shaking=0.03, removals=8, emptying=0.05)
    if rules["rehearses"] and rules["queued"]:
        tuning = replace(tuning, caution=25, focus=tuning.focus if has_plan else 0.7)
    if rules["books"]:
        tuning = replace(tuning, removals=6, shaking=0.1, lone_shakes=0.85, trading=0.05, redrawing=0.08)
        tuning = replace(tuning, persisting=0.05, margin=0.3, pickup_margin=0.3, caution=25 * (not has_plan))
    if pickups_only:
        tuning = Tuning(removals=6, compacting=0, caution=25)
    return new_record(TUNING, **asdict(tuning))

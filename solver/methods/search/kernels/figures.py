"""The figures that the search tracks for a plan, as positions in one vector."""

# These follow from routes and loads alone. COST and CO2 gain their other parts when they are scored.
COST, KM, CO2, OVERLOAD, FAULTS, CHANGES = range(6)
# These need the dock's schedule. LATENESS is minutes past hard limits, SPOILED is minutes past freshness
# floors, and JAMS counts what no timing can mend, such as two trucks that hold doors for each other.
TIME_COST, TIME_CO2, OFF_WINDOW, STALENESS, AGEING_LOAD, LATENESS, SPOILED, JAMS, WAITING, FINISH = range(
    6, 16
)
# These belong to the whole plan, not to trips. MISSING is load that had to be delivered, and is not.
# SHIFT is the longest shift; SHIFT_GUIDE grows with every shift, so that the search has a slope to follow.
SHIFT, SHIFT_GUIDE, SHORTAGE, MISSING = range(16, 20)

ROAD_FIGURES, TRIP_FIGURES, FIGURES = TIME_COST, SHIFT, MISSING + 1
LEVELS = 7
"""The most figures that plans rank by."""
BREACHES = (OVERLOAD, FAULTS, LATENESS, SPOILED, JAMS, MISSING)
"""Zero in a plan within the rules."""

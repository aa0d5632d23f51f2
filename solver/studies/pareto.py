"""`pareto`: hands a case and two objectives to the chosen method."""

# Each is a function (Case, objectives, Request) -> list[Result], imported on first use.
FRONT_METHODS = {
    "search": "solver.studies.front_search:search_front",
    "exact": "solver.exact.fronts:epsilon_front",
}

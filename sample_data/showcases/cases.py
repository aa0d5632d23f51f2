"""Each showcase sample, made afresh from the paper's sample that it builds on."""

from sample_data.showcases.houston import houston_stores, houston_week
from sample_data.showcases.tehran import tehran_markets
from solver.case.model import Case
from solver.files.cases.load import load_case


def showcases() -> dict[str, Case]:
    stores = houston_stores(load_case("houston"))
    return {
        "tehran_markets": tehran_markets(load_case("tehran")),
        "houston_stores": stores,
        "houston_week": houston_week(stores),
    }

"""A case whose sweeps and fronts can be read off its fleet."""

from tests.support.cases import customer, make_case, order, vehicle

# Cost and CO₂ of the one trip, by type. The hybrid lies above the line from the diesel to the electric van,
# so no weighted sum chooses it. The old lorry is beaten on both.
FRONT = [(10, 100), (60, 60), (100, 10)]
FLEET = {"diesel": FRONT[0], "hybrid": FRONT[1], "electric": FRONT[2], "old": (70, 120)}
ENOUGH = 3000
"""Steps in which a search tries every type."""


def one_trip(**settings):
    """One shop, 20 km there and back."""
    fleet = (vehicle(name, fixed_cost=cost, co2_kg_per_km=kg / 20) for name, (cost, kg) in FLEET.items())
    return make_case(customer("shop", 10), order("shop"), *fleet, **{"objective": "co2"} | settings)


def cost_and_co2(results):
    return [(round(result.measures["cost"], 6), round(result.measures["co2_kg"], 6)) for result in results]

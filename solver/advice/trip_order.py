"""Names a limit of the planner's own: a truck collects first, and never after it has delivered."""

from collections.abc import Iterator

from solver.advice.lever import Symptom
from solver.case.model import Case
from solver.case.rows import Site, Vehicle
from solver.proofs.best_case import BestCase, direct_drives
from solver.proofs.proof import MARGIN, carriers, needed_orders


def collecting_later(case: Case, symptoms: list[Symptom]) -> Iterator[str]:
    """At most one line, about a site where the closest plan fails."""
    best, needed = BestCase(case, direct_drives), needed_orders(case)
    troubled = {symptom.site for symptom in symptoms}
    drawn_on = {name: {s for o in orders for s in case.sources_for(o)} for name, orders in needed.items()}
    wanted_by = {source: name for name, sources in drawn_on.items() for source in sources}
    for supplier in (site for site in case.sites if site.kind == "supplier" and site.id in wanted_by):
        trucks = [truck for truck in carriers(case, "pickup", supplier, ()) if truck.role == "both"]
        involved = bool(troubled & {supplier.id, wanted_by[supplier.id]})
        for shop in (case.site[name] for name in needed if involved or name in troubled):
            if supplier.id not in drawn_on[shop.id] and any(
                _only_delivering_first(best, truck, shop, supplier) for truck in trucks
            ):
                yield (
                    f"One truck could serve {shop.label} first and collect from {supplier.label} later, but "
                    "Crossdock Planner cannot plan a pickup after a delivery. Enter the truck twice, as a "
                    "type for the early deliveries and one for the rest, with hours that do not overlap."
                )
                return


def _only_delivering_first(best: BestCase, truck: Vehicle, shop: Site, supplier: Site) -> bool:
    def misses(site: Site, kind: str, leaves: float) -> bool:
        arrive = best.reaches(truck, best.stints(truck, kind, site)[0], leaves)
        return not best.too_late(site, site.service_min, arrive) <= MARGIN

    return (
        truck.may_call_at(shop)
        and misses(shop, "delivery", best.pickup_back(truck, supplier))
        and not misses(shop, "delivery", best.case.vehicle_hours(truck)[0])
        and not misses(supplier, "pickup", best.delivery(shop, None, truck, 0.0, shop.service_min).back)
    )

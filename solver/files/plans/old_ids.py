"""Release bbcfb24 made a product for each weight, and so its plans name orders such as `a-goods of 9 kg`."""

from collections import Counter
from typing import Any

from solver.case.model import Case
from solver.files.cells.reading import as_text


def with_order_ids_of_today(data: dict[str, Any], case: Case) -> dict[str, Any]:
    ids, repeats = {}, Counter[str]()
    for order in (order for order in case.orders if order.weight_kg is not None):
        each = float(f"{case.bulk[order.id]['weight']:.9g}")
        repeats[name := f"{order.customer}-{order.product} of {as_text(each)} kg"] += 1
        if (old := name if repeats[name] == 1 else f"{name}-{repeats[name]}") not in case.order:
            ids[old] = order.id
    if not ids or not isinstance(data.get("lots"), list):
        return data

    def renamed(lot: Any) -> Any:
        is_old = isinstance(lot, dict) and isinstance(lot.get("order"), str) and lot["order"] in ids
        return lot | {"order": ids[lot["order"]]} if is_old else lot

    return data | {"lots": list(map(renamed, data["lots"]))}

"""Doors, crews, and the crossing of goods from one truck to another."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from itertools import combinations, pairwise

from solver.case.model import Case
from solver.methods.exact.algebra import Block, Term, total
from solver.methods.exact.blocks.goods import GoodsBlock
from solver.methods.exact.blocks.times import TimesBlock
from solver.methods.exact.layout import Path, RoadSlot, TripSlot

DoorPlaces = dict[TripSlot, dict[int, Term]]
"""For each slot, whether it has each door (by row) or crew that it could have."""


def equal_doors(case: Case) -> list[list[int]]:
    """Rows of doors that could swap all their work."""
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for row, door in enumerate(case.doors):
        groups[row if case.door_transfers else (door.role, case.door_hours(door))].append(row)
    return list(groups.values())


class DockBlock:
    def __init__(self, block: Block, goods: GoodsBlock, times: TimesBlock) -> None:
        self.block, self.goods, self.times = block, goods, times
        self.case, self.slots = goods.case, goods.layout.slots
        self.door: DoorPlaces = {}
        self.door_before: dict[tuple[TripSlot, TripSlot], Term] = {}
        if self.case.doors:
            self._add_doors()
        self._add_crews()
        for (inbound, outbound), paths in goods.crossing.items():
            self._add_crossing(inbound, outbound, paths)

    def _add_doors(self) -> None:
        block, case, times = self.block, self.case, self.times
        for slot in self.slots:
            rows = [row for row, door in enumerate(case.doors) if door.serves(slot.kind)]
            self.door[slot] = {row: block.binary("door", (slot.index, row)) for row in rows}
            block.equal("one_door", total(self.door[slot].values()), self.goods.handles[slot])
            for row, there in self.door[slot].items():
                opens, closes = case.door_hours(case.doors[row])
                block.when("door_opens", there, opens, times.door_start[slot])
                block.when("door_closes", there, times.door_leave[slot], closes)
        free = {slot: leave + case.settings.changeover_min for slot, leave in times.door_leave.items()}
        self.door_before = self._one_at_a_time("door", self.door, free)
        for rows in equal_doors(case):
            self._first_used_first("door", self.door, rows)

    def _add_crews(self) -> None:
        """Jobs of which at most so many run at once can always be dealt out among that many crews."""
        settings, crews = self.case.settings, self.case.settings.crews
        loading, unloading = (
            settings.load_min + settings.load_min_per_unit,
            settings.unload_min + settings.unload_min_per_unit,
        )
        jobs = [slot for slot in self.slots if (loading if slot.kind == "delivery" else unloading)]
        if crews is None or crews >= min(len(jobs), len(self.case.doors) or len(jobs)):
            return
        crew = {slot: {n: self.block.binary("crew", (slot.index, n)) for n in range(crews)} for slot in jobs}
        for slot in jobs:
            self.block.equal("one_crew", total(crew[slot].values()), self.goods.handles[slot])
        self._one_at_a_time("crew", crew, self.times.door_end)
        self._first_used_first("crew", crew, list(range(crews)))

    def _one_at_a_time(
        self, name: str, places: DoorPlaces, free: Mapping[TripSlot, Term]
    ) -> dict[tuple[TripSlot, TripSlot], Term]:
        block, before = self.block, {}
        for first, second in combinations(places, 2):
            shared = [place for place in places[first] if place in places[second]]
            if not shared:
                continue
            orders = [(first, second)] if _same_truck(first, second) else [(first, second), (second, first)]
            for earlier, later in orders:
                before[earlier, later] = block.binary(f"{name}_before", (earlier.index, later.index))
                block.when(
                    f"{name}_free", before[earlier, later], free[earlier], self.times.door_start[later]
                )
            in_turn = total(before[order] for order in orders)
            block.at_most(f"{name}_one_order", in_turn, 1)
            for place in shared:
                block.at_most(f"{name}_shared", places[first][place] + places[second][place] - 1, in_turn)
        return before

    def _first_used_first(self, name: str, places: DoorPlaces, equals: list[int]) -> None:
        """Equal doors or crews are numbered by the first slot that each serves."""
        for lower, higher in pairwise(equals):
            earlier: list[Term] = []
            for choices in places.values():
                if higher in choices:
                    self.block.at_most(f"{name}_order", choices[higher], total(earlier))
                    earlier.append(choices[lower])

    def _add_crossing(self, inbound: TripSlot, outbound: RoadSlot, paths: list[Path]) -> None:
        block, times = self.block, self.times
        feeds = block.binary("feeds", (inbound.index, outbound.index))
        for taken in {id(self.goods.taken[path]): self.goods.taken[path] for path in paths}.values():
            block.at_most("lots_feed", taken, feeds)
        at_door = times.door_end[inbound] + self._transfer(inbound, outbound)
        block.when("goods_at_door", feeds, at_door, times.door_start[outbound])
        if not self.case.settings.floor_storage:
            block.when("door_held", feeds, times.door_end[outbound], times.door_leave[inbound])
        if (dwell := self.case.settings.max_dwell_min) is not None:
            block.when("dwell", feeds, times.depart[outbound], times.door_end[inbound] + dwell)

    def _door_pairs(self, inbound: TripSlot, outbound: TripSlot) -> dict[tuple[int, int], float]:
        """Transfer minutes by pair of door rows; empty where the doors make no difference."""
        doors = self.case.doors
        if not (doors and self.case.door_transfers):
            return {}
        return {
            (first, second): self.case.transfer_minutes(doors[first].id, doors[second].id)
            for first in self.door[inbound]
            for second in self.door[outbound]
        }

    def _transfer(self, inbound: TripSlot, outbound: TripSlot) -> Term:
        pairs = self._door_pairs(inbound, outbound)
        if not pairs:
            return self.case.settings.transfer_min
        key = inbound.index, outbound.index
        minutes = self.block.real("transfer", key, min(pairs.values()), max(pairs.values()))
        for first, there in self.door[inbound].items():
            across = total(pairs[first, second] * chosen for second, chosen in self.door[outbound].items())
            slowest = max(pairs[first, second] for second in self.door[outbound])
            self.block.at_most("transfer_is", across - slowest * (1 - there), minutes)
        return minutes

    def transfer_load_minutes(self) -> Term:
        """Σ load × transfer minutes. Sharing each load out among pairs of doors keeps this linear."""
        block, products = self.block, []
        for (inbound, outbound), paths in self.goods.crossing.items():
            load, pairs, most = (
                self.goods.load(paths),
                self._door_pairs(inbound, outbound),
                self.goods.layout.most_load(outbound.vehicle),
            )
            if not pairs:
                products.append(self.case.settings.transfer_min * load)
                continue
            moved = {
                pair: block.real("moved", (inbound.index, outbound.index, *pair), 0, most) for pair in pairs
            }
            block.equal("all_moved", total(moved.values()), load)
            for side, slot in enumerate((inbound, outbound)):
                for row, there in self.door[slot].items():
                    through = total(part for pair, part in moved.items() if pair[side] == row)
                    block.at_most("moved_through_door", through, most * there)
            products += [pairs[pair] * part for pair, part in moved.items()]
        return total(products)


def _same_truck(first: TripSlot, second: TripSlot) -> bool:
    return isinstance(first, RoadSlot) and isinstance(second, RoadSlot) and first.truck == second.truck

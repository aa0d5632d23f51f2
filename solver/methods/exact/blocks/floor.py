"""The limit on the floor's load. The load rises only at a release, so it is checked at each."""

from itertools import combinations

from solver.methods.exact.algebra import Block, Term, highest, total
from solver.methods.exact.blocks.times import TimesBlock
from solver.methods.exact.layout import TripSlot


def limit_floor(block: Block, times: TimesBlock) -> None:
    goods, layout = times.goods, times.layout
    if not layout.floor_may_fill:
        return
    loads = {pair: goods.load(paths) for pair, paths in goods.crossing.items()}
    most = {pair: min(highest(load), layout.most_load(pair[1].vehicle)) for pair, load in loads.items()}
    inbounds, outbounds = (list(dict.fromkeys(pair[side] for pair in loads)) for side in (0, 1))
    after = _order_of_releases(block, times, inbounds)
    for released in inbounds:
        begun = {slot: block.binary("loading_begun", (released.index, slot.index)) for slot in outbounds}
        for slot, switch in begun.items():
            block.when("loading_begun_is", switch, times.door_start[slot], times.door_end[released])
        on_floor = []
        for (inbound, outbound), load in loads.items():
            key, room = (released.index, inbound.index, outbound.index), most[inbound, outbound]
            on_floor.append(block.real("on_floor", key, 0, room))
            absent = after[inbound, released] + begun[outbound]
            block.at_most("on_floor_is", load - room * absent, on_floor[-1])
        block.at_most("floor_load", total(on_floor), times.settings.max_floor_load)


def _order_of_releases(
    block: Block, times: TimesBlock, inbounds: list[TripSlot]
) -> dict[tuple[TripSlot, TripSlot], Term]:
    """Whether the first of a pair comes after the second. Of those that tie, the last counts them all."""
    after: dict[tuple[TripSlot, TripSlot], Term] = {(slot, slot): 0 for slot in inbounds}
    for first, second in combinations(inbounds, 2):
        after[first, second] = block.binary("released_after", (first.index, second.index))
        after[second, first] = 1 - after[first, second]
        for later, earlier in ((first, second), (second, first)):
            block.when("release_order", after[later, earlier], times.door_end[earlier], times.door_end[later])
    for first, second, third in combinations(inbounds, 3):
        circle = after[first, second] + after[second, third] + after[third, first]
        block.at_most("no_circle", 1, circle)
        block.at_most("no_circle", circle, 2)
    return after

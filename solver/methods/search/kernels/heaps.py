"""A few binary heaps of ids, least key first."""

from solver.methods.search.kernels.compiling import kernel
from solver.methods.search.kernels.tables import Work

# COMING and QUEUING are pairs: add a side.
TO_PLACE, AT_ONCE, COMING, QUEUING, NO_ROOM, HEAPS = 0, 1, 2, 4, 6, 7


@kernel
def push(work: Work, heap: int, key: float, item: int) -> None:
    keys, items = work.heap_keys, work.heap_items
    hole = work.heap_sizes[heap]
    work.heap_sizes[heap] = hole + 1
    while hole > 0 and keys[heap, (hole - 1) >> 1] > key:
        parent = (hole - 1) >> 1
        keys[heap, hole], items[heap, hole] = keys[heap, parent], items[heap, parent]
        hole = parent
    keys[heap, hole], items[heap, hole] = key, item


@kernel
def pop(work: Work, heap: int) -> int:
    keys, items = work.heap_keys, work.heap_items
    size = work.heap_sizes[heap] - 1
    work.heap_sizes[heap] = size
    least, key, hole, child = items[heap, 0], keys[heap, size], 0, 1
    while child < size:
        if child + 1 < size and keys[heap, child + 1] < keys[heap, child]:
            child += 1
        if keys[heap, child] >= key:
            break
        keys[heap, hole], items[heap, hole] = keys[heap, child], items[heap, child]
        hole, child = child, 2 * child + 1
    keys[heap, hole], items[heap, hole] = key, items[heap, size]
    return least

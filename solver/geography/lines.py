"""Many lines or outlines in flat arrays, and cutting them down to what a map can show."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solver.geography.towns import Bounds


class Lines(NamedTuple):
    points: np.ndarray
    """Longitude and latitude, one line after another."""
    starts: np.ndarray
    """Where each line starts, and then where the last one ends."""
    boxes: np.ndarray
    """Each line's bounds."""

    @classmethod
    def over(cls, points: np.ndarray, starts: np.ndarray) -> "Lines":
        if not len(points):
            return cls(points, starts, np.zeros((0, 4)))
        corners = [extreme.reduceat(points, starts[:-1]) for extreme in (np.minimum, np.maximum)]
        return cls(points, starts, np.hstack(corners))

    @classmethod
    def of(cls, lines: Sequence[np.ndarray]) -> "Lines":
        points = np.concatenate([np.zeros((0, 2)), *lines], dtype=np.float32)
        return cls.over(points, np.cumsum([0, *map(len, lines)]))

    def meeting(self, bounds: Bounds, least_size: float = 0.0) -> np.ndarray:
        """The numbers of the lines that may show, largest first."""
        low, high = self.boxes[:, :2], self.boxes[:, 2:]
        sizes = (high - low).max(axis=1)
        found = np.flatnonzero(
            ((low <= bounds[2:]) & (high >= bounds[:2])).all(axis=1) & (sizes >= least_size)
        )
        return found[np.argsort(-sizes[found], kind="stable")]

    def line(self, number: int) -> np.ndarray:
        return self.points[self.starts[number] : self.starts[number + 1]].astype(float)


def thinned(line: np.ndarray, grain: float) -> np.ndarray:
    """Its ends, and a point for each `grain` of its length."""
    along = np.cumsum(np.abs(line[1:] - line[:-1]).sum(axis=1)) // grain
    keep = np.ones(len(line), bool)
    keep[2:-1] = along[1:-1] != along[:-2]
    return line[keep]


def parts_within(line: np.ndarray, bounds: Bounds) -> Iterator[np.ndarray]:
    """The runs of steps that may cross the bounds."""
    low, high = np.minimum(line[:-1], line[1:]), np.maximum(line[:-1], line[1:])
    shows = ((low <= bounds[2:]) & (high >= bounds[:2])).all(axis=1)
    changes = np.flatnonzero(np.diff(shows, prepend=False, append=False))
    return (line[start : end + 1] for start, end in changes.reshape(-1, 2))


def outline_within(ring: np.ndarray, bounds: Bounds) -> np.ndarray:
    """Clipped to each side in turn (Sutherland and Hodgman, 1974)."""
    for side, limit in enumerate(bounds):
        depth = (ring[:, side % 2] - limit) * (1 if side < 2 else -1)
        if (inside := depth >= 0).all():
            continue
        crosses = inside != np.roll(inside, -1)
        share = depth / np.where(crosses, depth - np.roll(depth, -1), 1)
        crossing = ring + share[:, None] * (np.roll(ring, -1, axis=0) - ring)
        ring = np.stack([ring, crossing], axis=1)[np.stack([inside, crosses], axis=1)]
    return ring

"""Keeps the numbered markers of a crowded map readable: smaller, and nudged off each other."""

from typing import NamedTuple

import numpy as np

from solver.figures.map_canvas import screen_points
from solver.figures.site_positions import Point, Positions

CROWDED_SITES = 120
"""Above this, markers are dots, and only the highlighted truck's stops are numbered."""
ROOMY_PIXELS, TIGHT_PIXELS = 21, 16
NUDGE_ROUNDS = 12


class Spacing(NamedTuple):
    pixels: int
    """The size of a numbered marker."""
    nudges: dict[str, Point]
    """By site, in pixels. Never more than half a marker, so it covers its own spot at any zoom."""


def marker_spacing(positions: Positions, size: tuple[int, int], dock: str) -> Spacing:
    if not 1 < len(positions.points) <= CROWDED_SITES:
        return Spacing(ROOMY_PIXELS, {})
    on_screen = screen_points(positions, size)
    points = np.array(list(on_screen.values()))
    nearest = np.sort(np.linalg.norm(points[:, None] - points, axis=2))[:, 1]
    pixels = ROOMY_PIXELS if np.median(nearest) >= ROOMY_PIXELS else TIGHT_PIXELS
    nudges = np.zeros_like(points)
    for _ in range(NUDGE_ROUNDS):
        apart = (points + nudges)[:, None] - (points + nudges)
        distance = np.linalg.norm(apart, axis=2, keepdims=True).clip(min=1e-9)
        nudges += (0.4 * (pixels - distance).clip(min=0) * apart / distance).sum(axis=1)
        nudges /= (np.linalg.norm(nudges, axis=1, keepdims=True) / (pixels / 2)).clip(min=1)
        nudges[list(on_screen).index(dock)] = 0
    return Spacing(
        pixels, {site: (round(x), round(y)) for site, (x, y) in zip(on_screen, nudges, strict=True)}
    )

"""An OpenStreetMap extract that the user gave, kept in a folder with all that is built from it."""

import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock

from solver.case.problems import InputError, Problem
from solver.files.atomic import write_whole
from solver.files.folders import cache_folder

LonLat = tuple[float, float]
"""Longitude, then latitude."""
Report = Callable[[str], None]
"""Is told each stage of a long build, in a planner's words."""

MAPS_VARIABLE = "CROSSDOCK_MAPS"
OSM_CREDIT = "© OpenStreetMap contributors"
_REMEDY = (
    "Give an OpenStreetMap extract whose name ends in .osm.pbf, and download it again if it was cut short."
)


def say_nothing(stage: str) -> None:
    pass


@dataclass(frozen=True)
class Extract:
    folder: Path
    """Named by a hash of the file, so that a newer extract never meets an older one's parts."""
    name: str
    bounds: tuple[float, float, float, float]
    """West, south, east and north."""

    @property
    def key(self) -> str:
        return self.folder.name

    @property
    def file(self) -> Path:
        return self.folder / "map.osm.pbf"

    def covers(self, point: LonLat) -> bool:
        west, south, east, north = self.bounds
        return west <= point[0] <= east and south <= point[1] <= north

    def built(self, part: str) -> Path | None:
        return self.folder / part if (self.folder / part).is_dir() else None

    def part(self, part: str, build: Callable[[Path], None]) -> Path:
        """The part's folder, which `build` fills once. One that was interrupted leaves nothing behind."""
        with FileLock(self.folder / f"{part}.lock"):
            if not self.built(part):
                draft = self.folder / f"{part}.draft"
                shutil.rmtree(draft, ignore_errors=True)
                draft.mkdir()
                try:
                    build(draft)
                    draft.rename(self.folder / part)
                finally:
                    shutil.rmtree(draft, ignore_errors=True)
        return self.folder / part


def maps_folder() -> Path:
    return Path(os.environ.get(MAPS_VARIABLE) or cache_folder("maps"))


def open_extract(path: str | Path, name: str = "") -> Extract:
    """Takes a copy, the first time. `name` stands for the path in messages, as for an upload."""
    name = name or Path(path).name
    key = _key(Path(path), name)
    try:
        if known := find_extract(key):
            (known.folder / "about.json").touch()
            return known
        folder = maps_folder() / key
        maps_folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=maps_folder()) as scratch:
            copy = Path(shutil.copyfile(path, Path(scratch) / "map.osm.pbf"))
            extract = Extract(folder, name, _bounds(copy, name))
            folder.mkdir(exist_ok=True)
            copy.replace(extract.file)
    except OSError as error:
        fault = f"It cannot be copied to {maps_folder()}: {error.strerror}."
        raise InputError(Problem(fault, f"Make room there, or set {MAPS_VARIABLE}.", file=name)) from error
    write_whole(folder / "about.json", json.dumps({"name": name, "bounds": extract.bounds}).encode())
    return extract


def find_extract(key: str) -> Extract | None:
    folder = maps_folder() / key
    with suppress(OSError, ValueError, LookupError, TypeError):
        about = json.loads((folder / "about.json").read_bytes())
        west, south, east, north = about["bounds"]
        extract = Extract(folder, about["name"], (west, south, east, north))
        return extract if extract.file.is_file() else None
    return None


def kept_extracts() -> list[Extract]:
    """The one last opened comes first."""
    notes = sorted(maps_folder().glob("*/about.json"), key=lambda path: -path.stat().st_mtime)
    return [extract for note in notes if (extract := find_extract(note.parent.name))]


def extract_covering(points: Iterable[LonLat]) -> Extract | None:
    """The kept extract that holds most of the points, if one holds at least half."""
    points = list(points)
    held = {extract: sum(map(extract.covers, points)) for extract in kept_extracts()}
    best = max(held, key=held.__getitem__, default=None)
    return best if best and points and 2 * held[best] >= len(points) else None


def _key(path: Path, name: str) -> str:
    if not os.path.isfile(path):  # noqa: PTH113 (pathlib raises on some paths)
        raise InputError(Problem("There is no such file.", "Check the map's path.", file=str(path)))
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:16]
    except OSError as error:
        fault = f"It cannot be read: {error.strerror}."
        raise InputError(Problem(fault, "Check the map's path.", file=name)) from error


def _bounds(path: Path, name: str) -> tuple[float, float, float, float]:
    import osmium

    try:
        box = osmium.FileProcessor(path).header.box()
        if box.valid():
            # Read to the end, so that a download that was cut short is not kept.
            osmium.apply(path, osmium.filter.EntityFilter(osmium.osm.NOTHING))
        else:
            for node in osmium.FileProcessor(path, osmium.osm.NODE):
                box.extend(node.location)  # type: ignore[union-attr]
    except RuntimeError as error:
        raise InputError(Problem("This is not a whole .osm.pbf file.", _REMEDY, file=name)) from error
    if not box.valid():
        raise InputError(Problem("This map is empty.", _REMEDY, file=name))
    return box.bottom_left.lon, box.bottom_left.lat, box.top_right.lon, box.top_right.lat

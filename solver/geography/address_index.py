"""An extract's houses, streets and towns, indexed once."""

import math
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from solver.case.problems import InputError, Problem
from solver.geography.address_text import shortened, spelled, words_of
from solver.geography.extract import Extract, LonLat, Report, say_nothing

_TOWNS = ("city", "town", "village")
_PLACES = (*_TOWNS, "suburb", "hamlet")
_OTHER_NAMES = ("name:", "alt_name", "official_name", "short_name")
_FILE = "addresses.sqlite"


class Entry(NamedTuple):
    street: str
    number: str
    """Blank for a stretch of the street itself."""
    postcode: str
    town: str
    lon: float
    lat: float


class AddressIndex:
    def __init__(self, extract: Extract, report: Report = say_nothing) -> None:
        def build(folder: Path) -> None:
            report(f"Reading the addresses in {extract.name}")
            _build(extract, folder / _FILE)

        self.name = extract.name
        try:
            # The number changes with the way that names are compared.
            self._file = extract.part("addresses-1", build) / _FILE
            names = self._rows("select name, key, spelling from names")
        except (OSError, RuntimeError, sqlite3.Error) as error:
            remedy = f"Check that there is room, or delete {extract.folder} and give the map again."
            fault = f"Its addresses cannot be read: {error}."
            raise InputError(Problem(fault, remedy, extract.name)) from error
        self.streets: dict[str, set[str]] = {}
        """From each name, shortened, to the keys of the streets that bear it."""
        self.spellings: dict[tuple[str, int], dict[str, str]] = {}
        """By first letter and length, from each name in full to its shortened form."""
        for name, key, spelling in names:
            self.streets.setdefault(name, set()).add(key)
            self.spellings.setdefault((spelling[0], len(spelling)), {})[spelling] = name

    def entries(self, name: str) -> list[Entry]:
        query = "select street, number, postcode, town, lon, lat from entries where key = ?"
        return [Entry(*row) for key in sorted(self.streets[name]) for row in self._rows(query, key)]

    def towns(self, name: str) -> list[tuple[str, float, float]]:
        return self._rows("select name, lon, lat from towns where key = ?", spelled(words_of(name)))

    def _rows(self, query: str, *values: str) -> list[Any]:
        with closing(sqlite3.connect(self._file)) as database:
            return database.execute(query, values).fetchall()


def _build(extract: Extract, file: Path) -> None:
    names: set[tuple[str, str, str]] = set()
    keys: dict[str, str] = {}
    towns: list[tuple[str, LonLat]] = []
    with closing(sqlite3.connect(file)) as database, database:
        database.execute("create table entries (key, street, number, postcode, town, lon, lat)")
        database.execute("create table towns (key, name, lon, lat)")
        database.execute("create table names (name, key, spelling)")
        for tags, point in _tagged(extract):
            others = [name for tag, name in tags.items() if tag.startswith(_OTHER_NAMES)]
            if tags.get("place") in _PLACES and "name" in tags:
                for key in {spelled(words_of(name)) for name in (tags["name"], *others)}:
                    database.execute("insert into towns values (?,?,?,?)", (key, tags["name"], *point))
                towns += [(tags["name"], point)] * (tags["place"] in _TOWNS)
            if number := tags.get("addr:housenumber", ""):
                street, others = tags.get("addr:street") or tags.get("addr:place", ""), []
            else:
                street = tags.get("name", "") if "highway" in tags else ""
            if street not in keys or others:
                keys[street] = shortened(words_of(street))
                written = filter(None, map(words_of, (street, *others)) if keys[street] else ())
                names |= {(shortened(words), keys[street], spelled(words)) for words in written}
            for one in number.split(";") if keys[street] else ():
                where = tags.get("addr:postcode", ""), tags.get("addr:city", ""), *point
                database.execute(
                    "insert into entries values (?,?,?,?,?,?,?)", (keys[street], street, one, *where)
                )
        database.executemany("insert into names values (?,?,?)", sorted(names))
        _name_nearest_towns(database, towns)
        database.execute("create index by_street on entries (key)")
        database.execute("create index by_name on towns (key)")


def _tagged(extract: Extract) -> Iterator[tuple[dict[str, str], LonLat]]:
    """A building stands at the mean of its corners, and a road at its middle node."""
    import osmium

    wanted = osmium.filter.KeyFilter("addr:housenumber", "highway", "place")
    things = osmium.FileProcessor(extract.file, osmium.osm.NODE | osmium.osm.WAY).with_locations()
    thing: Any
    for thing in things.with_filter(wanted):
        is_house = "addr:housenumber" in thing.tags
        if not is_house and ("name" not in thing.tags or ("place" in thing.tags) != thing.is_node()):
            continue
        nodes = [thing] if thing.is_node() else thing.nodes
        if points := list(dict.fromkeys((node.lon, node.lat) for node in nodes if node.location.valid())):
            lon, lat = (sum(axis) / len(points) for axis in zip(*points, strict=True))
            yield dict(thing.tags), (lon, lat) if is_house else points[len(points) // 2]


def _name_nearest_towns(database: sqlite3.Connection, towns: list[tuple[str, LonLat]]) -> None:
    """For the entries whose tags name none."""
    from scipy.spatial import KDTree

    rows = database.execute("select rowid, lon, lat from entries where town = ''").fetchall()
    if towns and rows:
        squeeze = math.cos(math.radians(towns[0][1][1]))
        tree = KDTree([(lon * squeeze, lat) for _, (lon, lat) in towns])
        nearest = tree.query([(lon * squeeze, lat) for _, lon, lat in rows])[1]
        named = ((towns[town][0], row[0]) for town, row in zip(nearest, rows, strict=True))
        database.executemany("update entries set town = ? where rowid = ?", named)

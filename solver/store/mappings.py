"""The mappings that the dashboard remembers: one JSON file each, in the user's data folder."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from solver.case.problems import InputError
from solver.case.spelling import plain
from solver.files.atomic import write_whole
from solver.files.cases.mapping import FileMapping, headings_of, paired, unpaired
from solver.files.cases.mapping_file import load_mapping, mapping_bytes
from solver.files.cases.recognise import Reading
from solver.store.database import data_folder


def remember_mapping(mapping: FileMapping) -> bool:
    """In place of any for the same headings. False if the folder cannot be written."""
    headings = sorted(sorted(map(plain, sheet.headings)) for sheet in mapping.sheets if sheet.table)
    name = hashlib.sha256(json.dumps(headings).encode()).hexdigest()[:20]
    try:
        data_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        _folder().mkdir(exist_ok=True)
        write_whole(_folder() / f"{name}.json", mapping_bytes(mapping))
    except (OSError, InputError):
        return False
    return True


def recall_mapping(readings: Sequence[Reading]) -> FileMapping | None:
    """The one that knows most of these headings; of those, the latest."""

    def rank(found: tuple[float, Path, FileMapping]) -> tuple[int, float]:
        shared = (
            set(map(plain, entry.headings)) & set(map(plain, headings_of(reading)))
            for entry, reading in paired(found[2], readings)
        )
        return sum(map(len, shared)), found[0]

    best = max(_fitting(readings), key=rank, default=None)
    return best[2] if best else None


def forget_mappings(readings: Sequence[Reading]) -> bool:
    """Every one that these files would be read with. False if one cannot be removed."""
    for _, path, _ in list(_fitting(readings)):
        with suppress(OSError):
            path.unlink()
    return recall_mapping(readings) is None


def _folder() -> Path:
    return data_folder() / "mappings"


def _fitting(readings: Sequence[Reading]) -> Iterator[tuple[float, Path, FileMapping]]:
    with suppress(OSError):
        for path in _folder().glob("*.json"):
            # A damaged one, or one from a later version, is as good as none.
            with suppress(OSError, InputError):
                mapping = load_mapping(path)
                if any(sheet.table for sheet in mapping.sheets) and not unpaired(mapping, readings):
                    yield path.stat().st_mtime, path, mapping

"""The compiled search on disk. numba runs whatever it finds there, so a checksum vouches for the files."""

import hashlib
import threading
from contextlib import suppress
from pathlib import Path

CHECKSUMS = "checksums.sha256"

being_built = threading.Event()
"""Set while this process waits for a compile. It has no plan to lose then, and may end at any moment."""


def seal(folder: Path) -> None:
    # A checksum that is missing or half written costs only another compile.
    with suppress(OSError):
        (folder / CHECKSUMS).write_bytes(_checksums(folder))


def unseal(folder: Path) -> None:
    (folder / CHECKSUMS).unlink(missing_ok=True)


def is_sound(folder: Path) -> bool:
    try:
        return (folder / CHECKSUMS).read_bytes() == _checksums(folder)
    except OSError:
        return False


def clear(folder: Path) -> None:
    """Also removes the temporary files of a compile that was killed."""
    for path in list(folder.glob("*.nb[ic]*")):
        path.unlink(missing_ok=True)


def _checksums(folder: Path) -> bytes:
    paths = sorted(folder.glob("*.nb[ic]"))
    return "".join(f"{hashlib.sha256(p.read_bytes()).hexdigest()}  {p.name}\n" for p in paths).encode()

"""Gathers the files of a case from a path or a zip, within the limits on size."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath

from solver.case import limits
from solver.case.problems import InputError, Problem

TEXT_ENDINGS = (".csv", ".tsv", ".tab", ".txt")
WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
ENDINGS = (*TEXT_ENDINGS, *WORKBOOK_ENDINGS, ".json", ".zip")
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)
MOST_UNREAD_NAMED = 10
SMALLER = "Remove what the day does not need, or plan the area in parts."

_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}


def files_at(path: Path) -> dict[str, bytes]:
    """One file, or the files of a folder. Those that cannot hold a table come empty."""
    try:
        paths, others = [path], []
        if path.is_dir():
            every = sorted(
                entry for entry in path.iterdir() if not _is_litter(entry.name) and entry.is_file()
            )
            paths = [entry for entry in every if _is_wanted(entry.name)]
            others = [entry.name for entry in every if paths and not _is_wanted(entry.name)]
            # A zip beside loose tables is a copy of them.
            paths = [entry for entry in paths if entry.suffix.lower() != ".zip"] or paths
        elif not path.is_file():
            raise InputError(Problem("This is not a file or a folder.", "Name a case's file.", str(path)))
        _check_sizes([(entry.name, entry.stat().st_size) for entry in paths])
        return {entry.name: entry.read_bytes() for entry in paths} | _only_named(others)
    except OSError as error:
        remedy = "Check that it is there and that you may read it."
        raise InputError(Problem(f"It cannot be read: {error.strerror}.", remedy, str(path))) from error


def unpacked(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """With each zip replaced by what it holds. Nothing is ever unpacked to disk."""
    _check_sizes([(name, len(data)) for name, data in files.items()])
    found: dict[str, bytes] = {}
    for name, data in files.items():
        if len(files) > 1 and _is_litter(name):
            continue
        is_zip = data.startswith(b"PK") or name.lower().endswith(".zip")
        if is_zip and not is_workbook(name, data):
            found |= _members(name, data, limits.MOST_UNPACKED_BYTES - sum(map(len, found.values())))
        else:
            found[name] = data
    return found


def is_workbook(name: str, data: bytes) -> bool:
    """By content, as many a system saves text under the ending .xls."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return True
    if not data.startswith(b"PK\x03\x04"):
        return False
    return name.lower().endswith(WORKBOOK_ENDINGS) or any(
        entry.filename in _WORKBOOK_PARTS for entry in _entries(name, data)
    )


def unpacked_size(name: str, data: bytes) -> int:
    """Of a workbook. Refuses one that is over the limit."""
    size = sum(entry.file_size for entry in _entries(name, data)) if data.startswith(b"PK") else len(data)
    _check_unpacked(name, size, limits.MOST_UNPACKED_BYTES)
    return size


def damaged(name: str) -> InputError:
    message = "The file is damaged, cut short, or protected by a password."
    return InputError(Problem(message, "Save it again, without a password.", name))


def _entries(name: str, data: bytes) -> list[zipfile.ZipInfo]:
    try:
        return zipfile.ZipFile(io.BytesIO(data)).infolist()
    except ZIP_ERRORS as error:
        raise damaged(name) from error


def _members(name: str, data: bytes, room: int) -> dict[str, bytes]:
    entries = [entry for entry in _entries(name, data) if _is_wanted(entry.filename)]
    _check_unpacked(name, sum(entry.file_size for entry in entries), room)
    _check_sizes([(f"{name}/{entry.filename}", entry.file_size) for entry in entries])
    members = {}
    for entry in entries:
        inner = f"{name}/{entry.filename}".replace("\\", "/")
        if inner.lower().endswith(".zip") or inner in members:
            message = "The zip holds another zip, or two files of one name."
            raise InputError(Problem(message, "Unpack it, and give the case's own files.", inner))
        try:
            with zipfile.ZipFile(io.BytesIO(data)).open(entry) as member:
                # Asking for no more than the stated size keeps a false one from filling the memory.
                members[inner] = member.read(entry.file_size + 1)
        except ZIP_ERRORS as error:
            raise damaged(name) from error
    others = (entry.filename for entry in _entries(name, data) if members and not entry.is_dir())
    return members | _only_named([f"{name}/{n}" for n in others if not _is_wanted(n) and not _is_litter(n)])


def _only_named(names: Sequence[str]) -> dict[str, bytes]:
    """A file that is not read is still reported, so that nobody thinks it was."""
    return dict.fromkeys(names[:MOST_UNREAD_NAMED], b"")


def _is_wanted(name: str) -> bool:
    return name.lower().endswith(ENDINGS) and not _is_litter(name)


def _is_litter(name: str) -> bool:
    """What macOS and Office leave beside a file, and notes for people."""
    path = PurePosixPath(name.replace("\\", "/"))
    is_note = path.stem.lower() in ("readme", "license", "licence")
    return is_note or path.name.startswith((".", "~$")) or "__MACOSX" in path.parts


def _check_sizes(sizes: Sequence[tuple[str, int]]) -> None:
    if len(sizes) > limits.MOST_FILES:
        message = f"There are {len(sizes):,} files; the limit is {limits.MOST_FILES}."
        raise InputError(Problem(message, "Keep each case in a folder of its own."))
    for name, size in sizes:
        if size > limits.MOST_FILE_BYTES:
            message = f"The file is {megabytes(size)}; the limit is {megabytes(limits.MOST_FILE_BYTES)}."
            raise InputError(Problem(message, SMALLER, name))
    _check_unpacked(None, sum(size for _, size in sizes), limits.MOST_UNPACKED_BYTES)


def _check_unpacked(name: str | None, size: int, room: int) -> None:
    if size > room:
        most = megabytes(limits.MOST_UNPACKED_BYTES)
        message = f"Unpacked, this is {megabytes(size)}; the limit for a whole case is {most}."
        raise InputError(Problem(message, SMALLER, name))


def megabytes(size: int) -> str:
    return f"{-(-size // limits.MEGABYTE):,} MB"

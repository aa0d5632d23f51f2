"""Tells a public instance's format from its content, and reads it."""

from collections.abc import Callable, Mapping
from pathlib import Path, PurePath

from solver.case.checks import checked
from solver.case.limits import MOST_FILE_BYTES
from solver.case.model import Case
from solver.case.problems import InputError, Problem
from solver.files.benchmarks import solomon, split, vrplib_dialects, wen

HEAD_BYTES = 4096
FORMATS = (vrplib_dialects, solomon, wen, split)


def read_benchmark(path: str | Path) -> Case | None:
    """The case in a Wen, Solomon, VRPLIB or split-delivery file, or None for any other file."""
    path = Path(path)
    if not path.is_file():
        return None
    with path.open("rb") as file:
        head = file.read(HEAD_BYTES)

    def content(name: str) -> bytes | None:
        beside = path.with_name(name)
        if not beside.is_file():
            return None
        if beside.stat().st_size > MOST_FILE_BYTES:
            raise InputError(Problem(f"The file is over the limit of {MOST_FILE_BYTES:,} bytes.", file=name))
        return beside.read_bytes()

    return _read(path.name, head, content)


def read_uploaded_benchmark(files: Mapping[str, bytes]) -> Case | None:
    """The same for files in memory, by name. A Wen instance is two files."""
    cases = (_read(name, data[:HEAD_BYTES], files.get) for name, data in files.items())
    return next((case for case in cases if case is not None), None)


def _read(name: str, head: bytes, content: Callable[[str], bytes | None]) -> Case | None:
    first_lines = [line.strip() for line in _text(head).splitlines() if line.strip()]
    form = next((form for form in FORMATS if first_lines and form.recognises(first_lines)), None)
    if form is None:
        return None
    texts = [_text(content(name) or b"")]
    if form is wen:
        texts.append(_wen_windows(name, content))
    try:
        case: Case = form.parse(PurePath(name).stem, *texts)
    except (ValueError, RuntimeError, LookupError, TypeError, ArithmeticError) as error:
        # The vrplib package reports a damaged file with any of these.
        reason = " ".join(str(error).split()).rstrip(".")
        message = f"This looks like a {form.TITLE} file, but cannot be used: {reason}."
        raise InputError(Problem(message, form.REMEDY, file=name)) from error
    return checked(case)


def _wen_windows(name: str, content: Callable[[str], bytes | None]) -> str:
    path = PurePath(name)
    companion = str(path.with_stem(f"{path.stem}_tw"))
    if (data := content(companion)) is None:
        message = f"A Wen instance keeps its windows in a second file, {companion}, which is missing."
        raise InputError(Problem(message, "Put the two files together.", file=name))
    return _text(data)


def _text(data: bytes) -> str:
    return data.decode("utf-8-sig", errors="replace")

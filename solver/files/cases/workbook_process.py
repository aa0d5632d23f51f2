"""A program of its own: a workbook's bytes in, and its sheets out as a pickle.

A damaged workbook, or one with a stray cell in its far corner, can make calamine ask for more memory than
there is, which ends the process that asked. Run apart and under a cap, that costs only this process.
"""

import io
import pickle
import re
import sys
import zipfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

NOT_CALCULATED = "#NOT CALCULATED"
TOO_LARGE = 3
LARGE_BYTES = 4_000_000

_BARE_FORMULA = re.compile(
    rb'<c (r="\w+")(?![^>]*t="str")[^>]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


def main(most_bytes: int, most_cells: int) -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    data = sys.stdin.buffer.read()
    is_zip = data.startswith(b"PK")
    sheets = {}
    for name, sheet in _worksheets(_with_errors_as_text(data) if is_zip else data):
        last_row, last_column = sheet.end or (0, 0)
        most_cells -= (last_row + 1) * (last_column + 1)
        if most_cells < 0:
            sys.exit(TOO_LARGE)
        rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
        _fill_merged(rows, sheet.merged_cell_ranges or [])
        sheets[name] = rows
    if not is_zip:
        _restore_xls_errors(data, sheets)
    pickle.dump(sheets, sys.stdout.buffer)


def _worksheets(data: bytes) -> Iterator[tuple[str, Any]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    def opened() -> Any:
        return CalamineWorkbook.from_filelike(io.BytesIO(data))

    book = opened()
    names = [entry.name for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet]
    # Only xlsx is parsed a sheet at a time, and a large one is mostly its two travel tables.
    if len(data) < LARGE_BYTES or b"xl/workbook.xml" not in data:
        yield from ((name, book.get_sheet_by_name(name)) for name in names)
        return
    with ThreadPoolExecutor(2) as threads:
        yield from zip(names, threads.map(lambda name: opened().get_sheet_by_name(name), names), strict=True)


def _with_errors_as_text(data: bytes) -> bytes:
    """calamine gives errors, and formulas with no stored result, as blanks, which would take defaults."""
    archive, changed = zipfile.ZipFile(io.BytesIO(data)), {}
    for name in archive.namelist():
        if name == "content.xml" or re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
            xml = archive.read(name)
            old, new = (
                (b' office:string-value=""', b"") if name == "content.xml" else (b' t="e"', b' t="str"')
            )
            mended = xml.replace(old, new)
            if b"</f>" in mended:
                mended = _BARE_FORMULA.sub(rb'<c \1 t="str"><v>%s</v></c>' % NOT_CALCULATED.encode(), mended)
            if mended != xml:
                changed[name] = mended
    if not changed:
        return data
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, changed.get(name) or archive.read(name))
    return content.getvalue()


def _restore_xls_errors(data: bytes, sheets: dict[str, list[list[Any]]]) -> None:
    import xlrd

    for sheet in xlrd.open_workbook(file_contents=data, logfile=sys.stderr, ragged_rows=True).sheets():
        for number, row in enumerate(sheets.get(sheet.name, [])[: sheet.nrows]):
            for position, cell in enumerate(sheet.row(number)[: len(row)]):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    row[position] = xlrd.error_text_from_code[cell.value]


def _fill_merged(rows: list[list[Any]], ranges: list[tuple[tuple[int, int], tuple[int, int]]]) -> None:
    """A cell merged downwards, such as a customer beside its orders, holds for each of its rows."""
    for (top, left), (bottom, _) in ranges:
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

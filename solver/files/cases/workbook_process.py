"""A program of its own: a workbook's bytes in, and its sheets out as a pickle.

A damaged workbook, or one with a stray cell in its far corner, can make calamine ask for more memory than
there is, which ends the process that asked. Run apart and under a cap, that costs only this process.
"""

import io
import pickle
import re
import sys
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree

NOT_CALCULATED = "#NOT CALCULATED"
TOO_LARGE = 3
LARGE_BYTES = 4_000_000
MOST_CLOCK_DAYS = 60
"""A cell that shows only a time, and holds more days than this, holds a date."""

Hints = defaultdict[str, list[tuple[str, int, int, Any]]]
"""What calamine does not tell, by sheet: a kind, a row, a column and a figure. The kinds are `merged` (with
its last row), `clock` (a time of a day or more, in days) and `midnight` (a date that shows a time)."""

_SHEET_PART = re.compile(r"xl/worksheets/[^/]+\.xml")
_FORMULA = re.compile(
    rb'<c (r="([A-Z]+)\d+")([^>]*)>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)(?:<v ?/>|<v>([^<]*)</v>)?</c>'
)
_BARE_ODS_FORMULA = re.compile(
    rb"(<table:table-cell(?![^>]*value-type=)[^>]* table:formula=[^>]*?)(?:/>|></table:table-cell>)"
)
_ODS_HINT = re.compile(rb'number-rows-spanned="(?!1")'), re.compile(rb'date-value="[-\d]+(?:T00:00:00)?"')
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_DATE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}date-value"
_BUILT_IN_FORMATS = dict.fromkeys((18, 19, 20, 21, 32, 33, 45, 47), "h:mm") | {22: "m/d/yy h:mm"}


def main(most_bytes: int, most_cells: int) -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    data = sys.stdin.buffer.read()
    is_zip = data.startswith(b"PK")
    sheets = {}
    hints: Hints = defaultdict(list)
    for name, sheet in _worksheets(_looked_over(data, hints) if is_zip else data):
        last_row, last_column = sheet.end or (0, 0)
        most_cells -= (last_row + 1) * (last_column + 1)
        if most_cells < 0:
            sys.exit(TOO_LARGE)
        sheets[name] = sheet.to_python(skip_empty_area=False)
        hints[name] += [("merged", top, left, end[0]) for (top, left), end in sheet.merged_cell_ranges or []]
    if not is_zip:
        _look_over_xls(data, sheets, hints)
    pickle.dump({name: (rows, hints[name]) for name, rows in sheets.items()}, sys.stdout.buffer)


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


def _looked_over(data: bytes, hints: Hints) -> bytes:
    """calamine gives errors, and formulas with no stored result, as blanks, which would take defaults."""
    archive, changed = zipfile.ZipFile(io.BytesIO(data)), {}
    book = _XlsxBook(archive)
    for name in archive.namelist():
        if name == "content.xml":
            mended = _mended_ods(xml := archive.read(name))
            _hint_at_ods(xml, hints)
        elif _SHEET_PART.fullmatch(name):
            mended = book.mended(xml := archive.read(name))
            hints[book.tabs.get(name.rpartition("/")[2], "")] += book.time_hints(xml)
        else:
            continue
        if mended != xml:
            changed[name] = mended
    if not changed:
        return data
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as copy:
        for name in archive.namelist():
            copy.writestr(name, changed.get(name) or archive.read(name))
    return content.getvalue()


class _XlsxBook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        def found(part: str, path: str) -> list[dict[str, str]]:
            with suppress(KeyError, ElementTree.ParseError):
                entries = ElementTree.fromstring(archive.read(f"xl/{part}")).iterfind(path)
                return [{key.rpartition("}")[2]: text for key, text in each.items()} for each in entries]
            return []

        parts = {link.get("Id"): link.get("Target", "") for link in found("_rels/workbook.xml.rels", "*")}
        self.tabs = {
            parts.get(tab.get("id"), "").rpartition("/")[2]: tab.get("name", "")
            for tab in found("workbook.xml", "{*}sheets/*")
        }
        self._asks_to_be_calculated = any(
            entry.get("fullCalcOnLoad") in ("1", "true") for entry in found("workbook.xml", "{*}calcPr")
        )
        formats: dict[str | None, str] = {str(number): code for number, code in _BUILT_IN_FORMATS.items()}
        formats |= {f.get("numFmtId"): f.get("formatCode", "") for f in found("styles.xml", "{*}numFmts/*")}
        shown = (_shown(formats.get(xf.get("numFmtId"), "")) for xf in found("styles.xml", "{*}cellXfs/*"))
        self._time_styles = {b"%d" % style: kind for style, kind in enumerate(shown) if kind}

    def mended(self, xml: bytes) -> bytes:
        """Some programs store 0 for a formula that they cannot work out, and ask for a calculation.

        They ask even where they were given the results, so a 0 counts if its column has other results.
        """
        xml = xml.replace(b' t="e"', b' t="str"')
        if b"</f>" not in xml:
            return xml
        calculated = set()
        if self._asks_to_be_calculated:
            calculated = {cell[2] for cell in _FORMULA.finditer(xml) if cell[4] not in (None, b"", b"0")}

        def marked(cell: re.Match[bytes]) -> bytes:
            is_bare = not cell[4] and b't="str"' not in cell[3]
            stands_in = cell[4] == b"0" and self._asks_to_be_calculated and cell[2] not in calculated
            if is_bare or (stands_in and b't="b"' not in cell[3]):
                return b'<c %s t="str"><v>%s</v></c>' % (cell[1], NOT_CALCULATED.encode())
            return cell[0]

        return _FORMULA.sub(marked, xml)

    def time_hints(self, xml: bytes) -> Iterator[tuple[str, int, int, float]]:
        if not self._time_styles:
            return
        styled = rb' s="(%s)"[^>/]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([1-9]\d*(?:\.\d*)?)</v>'
        for cell in re.finditer(styled % b"|".join(self._time_styles), xml):
            kind = _time_hint(self._time_styles[cell[1]], days := float(cell[2]))
            if kind and (
                place := re.search(rb' r="([A-Z]+)(\d+)"', xml[xml.rfind(b"<", 0, cell.start()) : cell.end()])
            ):
                column = sum((letter - 64) * 26**power for power, letter in enumerate(place[1][::-1]))
                yield kind, int(place[2]) - 1, column - 1, days


def _shown(number_format: str) -> str:
    """`time` or `date and time`; nothing for any other format."""
    code = re.sub(r'"[^"]*"|\\.|\[[^\]]*\]', "", number_format.lower())
    if not re.search("h|m:s", code):
        return ""
    return "date and time" if re.search("[dy]", code) else "time"


def _time_hint(shown: str, days: float) -> str:
    if shown == "time" and 1 <= days < MOST_CLOCK_DAYS:
        return "clock"
    return "midnight" if shown and days >= MOST_CLOCK_DAYS and days % 1 == 0 else ""


def _mended_ods(xml: bytes) -> bytes:
    xml = xml.replace(b' office:string-value=""', b"")
    if b" table:formula=" not in xml:
        return xml
    marked = rb'\1 office:value-type="string"><text:p>%s</text:p></table:table-cell>'
    return _BARE_ODS_FORMULA.sub(marked % NOT_CALCULATED.encode(), xml)


def _hint_at_ods(xml: bytes, hints: Hints) -> None:
    if not any(sign.search(xml) for sign in _ODS_HINT):
        return
    tab, row = "", 0
    for event, element in ElementTree.iterparse(io.BytesIO(xml), ("start", "end")):
        if event == "start" and element.tag == f"{_ODS_TABLE}table":
            tab, row = element.get(f"{_ODS_TABLE}name", ""), 0
        elif event == "end" and element.tag == f"{_ODS_TABLE}table-row":
            column, rows = 0, int(element.get(f"{_ODS_TABLE}number-rows-repeated", 1))
            for cell in element:
                columns = int(cell.get(f"{_ODS_TABLE}number-columns-repeated", 1))
                if (spanned := int(cell.get(f"{_ODS_TABLE}number-rows-spanned", 1))) > 1:
                    hints[tab].append(("merged", row, column, row + spanned - 1))
                if cell.get(_ODS_DATE) and ":" in "".join(cell.itertext()):
                    places = ((row + down, column + on) for down in range(rows) for on in range(columns))
                    hints[tab] += [("midnight", *place, 0) for place in places]
                column += columns
            row += rows
            element.clear()


def _look_over_xls(data: bytes, sheets: dict[str, list[list[Any]]], hints: Hints) -> None:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, logfile=sys.stderr, ragged_rows=True, formatting_info=True)
    formats = {key: entry.format_str or "" for key, entry in book.format_map.items()}
    shown = [_shown(formats.get(style.format_key, "")) for style in book.xf_list]
    for sheet in book.sheets():
        for number, row in enumerate(sheets.get(sheet.name, [])[: sheet.nrows]):
            for position, kind in enumerate(sheet.row_types(number)[: len(row)]):
                if kind == xlrd.XL_CELL_ERROR:
                    row[position] = xlrd.error_text_from_code[sheet.cell_value(number, position)]
                elif kind == xlrd.XL_CELL_DATE:
                    cell = sheet.cell(number, position)
                    if hint := _time_hint(shown[cell.xf_index], cell.value):
                        hints[sheet.name].append((hint, number, position, cell.value))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

"""Writes rows of cells as other programs do, so that the readers are not tested on their own output."""

import csv
import io
import zipfile
from datetime import time


def csv_bytes(rows, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding)


def zip_bytes(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def xlsx_bytes(sheets, finish=lambda book: None):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    finish(book)
    return _saved(book)


def xls_bytes(sheets):
    import xlwt

    book, clock = xlwt.Workbook(), xlwt.easyxf(num_format_str="hh:mm")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for position, cell in enumerate(row):
                if cell == "#DIV/0!":
                    sheet.row(number).set_cell_error(position, cell)
                else:
                    sheet.write(number, position, cell, *[clock] * isinstance(cell, time))
    return _saved(book)


def ods_bytes(sheets):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow
    from odf.text import P

    def cell_of(value):
        if value is None:
            return TableCell()
        if isinstance(value, time):
            return TableCell(valuetype="time", timevalue=f"PT{value:%H}H{value:%M}M00S")
        if not isinstance(value, str):
            return TableCell(valuetype="float", value=value)
        # As LibreOffice stores a formula that failed.
        cell = TableCell(valuetype="string", **({"stringvalue": ""} if value == "#DIV/0!" else {}))
        cell.addElement(P(text=value))
        return cell

    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(table := Table(name=name))
        for row in rows:
            table.addElement(line := TableRow())
            for value in row or [None]:
                line.addElement(cell_of(value))
    return _saved(book)


def _saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()

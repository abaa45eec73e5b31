"""Writes the workbooks in this folder with two independent writers: openpyxl 3.1 and XlsxWriter 3.2.

Each sheet has one payment, and is named for what is odd about it.
libreoffice.xlsx is laid out alike, and was calculated and saved by LibreOffice Calc 7.4.
"""
from datetime import date, datetime

import openpyxl
import xlsxwriter
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904

HEADER = ["ddaNumber", "ddaName", "cusip", "payableDate", "paymentAmount", "paymentType", "cashRate"]
ROW = [(17733, "00000000"), "A & B <CO>", 37833100, (date(2027, 1, 4), "dd/mm/yyyy"), (1250.1, "#,##0.00"), "d", 0.6875]
SHEETS = {
    "plain": {},
    "accounting": {4: (1250.1, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)')},
    "built-in formats": {3: (date(2027, 1, 4), 14), 4: (1250.1, 44)},
    "long date": {3: (date(2027, 1, 4), "[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy")},
    "date as digits": {3: 20270104},
    "time not shown": {3: (datetime(2027, 1, 4, 18), "yyyy-mm-dd")},
    "noise": {4: (1250.1000000000349, "0.00"), 6: 0.68749999999999},
    "all text": {0: "00017733", 2: "037833100", 3: "2027-01-04", 4: "1,250.10", 6: "0.6875"},
    "rounded": {6: (0.6875, "0.00")},
    "scaled": {4: (1250000, "#,##0,")},
    "sign not shown": {4: (-1250.1, "0.00;0.00")},
    "value not shown": {6: (0.6875, ";;;")},
    "percent": {6: (0.045, "0.0%")},
    "grouped account": {0: (17733, "#,##0")},
    "account as date": {0: (date(2027, 3, 1), "d-mmm")},
    "CUSIP as number": {2: 12345e108},
    "day number": {3: 46391},
    "month only": {3: (date(2027, 1, 4), "mmm-yy")},
    "time shown": {3: (datetime(2027, 1, 4, 18), "yyyy-mm-dd hh:mm")},
    "date as text": {3: "04/01/2027"},
    "amount as text": {4: "1.250", 6: 1},
    "error": {1: "#N/A"},
    "formula": {6: "=11/16"},
    "hidden row": {},
    "hidden column": {},
    "merged": {},
    "struck": {},
}


def cells(changes):
    for column, cell in enumerate(ROW):
        cell = changes.get(column, cell)
        yield column, *(cell if isinstance(cell, tuple) else (cell, "General"))


def with_openpyxl(path, sheets, mac=False):
    book = openpyxl.Workbook()
    book.remove(book.active)
    if mac:
        book.epoch = CALENDAR_MAC_1904
    for name, changes in sheets.items():
        sheet = book.create_sheet(name)
        sheet["A1"] = "Dividends"
        sheet.merge_cells("A1:G1")
        sheet.append(HEADER)
        for column, value, pattern in cells(changes):
            cell = sheet.cell(3, column + 1, value)
            cell.number_format = openpyxl.styles.numbers.BUILTIN_FORMATS.get(pattern, pattern)
            if pattern == 44:
                cell.number_format = SHEETS["accounting"][4][1]
            cell.font = Font(strike=name == "struck" and column == 0)
        sheet.row_dimensions[3].hidden = name == "hidden row"
        sheet.column_dimensions["G"].hidden = name == "hidden column"
        if name == "merged":
            sheet.merge_cells("G3:G4")
    book.save(path)


def with_xlsxwriter(path, sheets, mac=False):
    with xlsxwriter.Workbook(path, {"date_1904": mac}) as book:
        for name, changes in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.merge_range("A1:G1", "Dividends")
            sheet.write_row(1, 0, HEADER)
            if name == "merged":
                sheet.merge_range("G3:G4", "")
            for column, value, pattern in cells(changes):
                style = book.add_format({"num_format": pattern, "font_strikeout": name == "struck" and column == 0})
                if value == "#N/A":
                    sheet.write_formula(2, column, "=NA()", style, value)
                else:
                    sheet.write(2, column, value, style)
            if name == "hidden row":
                sheet.autofilter("A2:G3")
                sheet.filter_column("F", "x == I")
                sheet.set_row(2, options={"hidden": True})
            if name == "hidden column":
                sheet.set_column("G:G", options={"hidden": True})


for writer, write in {"openpyxl": with_openpyxl, "xlsxwriter": with_xlsxwriter}.items():
    write(f"{writer}.xlsx", SHEETS)
    write(f"{writer}-1904.xlsx", {"plain": {}}, mac=True)

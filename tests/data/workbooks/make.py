"""Writes the made-up lab.xls and lab-ods.xml, with libraries other than ours: python3-xlwt and python3-odf."""
import datetime
import pathlib

import xlwt
from odf import opendocument, table, text

SHEETS: dict[str, list[list[object]]] = {
    "Notes": [["Tamisé le", datetime.datetime(2031, 3, 2, 6)], ["Run for", datetime.timedelta(hours=30)],
              ["Dry", True]],
    "Seed": [["Sieve (µm)", "Mass (g)"], [150, 1], [106, 9], [75, 40], [53, 30], [38, 10], ["Pan", 10]],
    "Produit é": [["Sieve (mm)", "Passing"], [0.15, 0.95], [0.106, 0.8], [0.075, 0.5], [0.053, 0.25], [0.038, 0.1]],
}


def is_percent(sheet: str, row: int, column: int) -> bool:
    return sheet == "Produit é" and row > 0 and column == 1


def write_xls(path: pathlib.Path) -> None:
    book = xlwt.Workbook()
    for name, rows in SHEETS.items():
        sheet = book.add_sheet(name)
        for row, cells in enumerate(rows):
            for column, value in enumerate(cells):
                code = "0%" if is_percent(name, row, column) else "General"
                if isinstance(value, datetime.datetime):
                    code = "dd/mm/yyyy hh:mm"
                if isinstance(value, datetime.timedelta):
                    code, value = "[h]:mm", value / datetime.timedelta(days=1)
                sheet.write(row, column, value, xlwt.easyxf(num_format_str=code))
    book.save(str(path))


def ods_cell(value: object, percent: bool) -> table.TableCell:
    if isinstance(value, datetime.datetime):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if isinstance(value, datetime.timedelta):
        return table.TableCell(valuetype="time", timevalue=f"PT{value // datetime.timedelta(hours=1)}H00M00S")
    if isinstance(value, bool):
        return table.TableCell(valuetype="boolean", booleanvalue=value)
    if not isinstance(value, str):
        return table.TableCell(valuetype="percentage" if percent else "float", value=value)
    cell = table.TableCell(valuetype="string")
    cell.addElement(text.P(text=value))
    return cell


def write_ods_content(path: pathlib.Path) -> None:
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in SHEETS.items():
        sheet = table.Table(name=name)
        for row, cells in enumerate(rows):
            line = table.TableRow()
            for column, value in enumerate(cells):
                line.addElement(ods_cell(value, is_percent(name, row, column)))
            line.addElement(table.TableCell(numbercolumnsrepeated=16382))
            sheet.addElement(line)
        sheet.addElement(table.TableRow(numberrowsrepeated=1048000))
        book.spreadsheet.addElement(sheet)
    path.write_bytes(book.contentxml())


if __name__ == "__main__":
    write_xls(pathlib.Path(__file__).with_name("lab.xls"))
    write_ods_content(pathlib.Path(__file__).with_name("lab-ods.xml"))

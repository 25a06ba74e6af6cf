"""A new workbook in the NFR 2019-1 layout, which Annex I and Annex IV share."""

import io
from collections.abc import Iterable
from typing import Any

from nfr_metals.ingest.files.workbook import column_letters
from nfr_metals.library.vocabulary import NATIONAL_TOTAL, annex_rows, pollutants
from nfr_metals.reports.annexes.content import SheetContent
from nfr_metals.reports.sheets import HEADING, new_workbook, write_text, write_title
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings

_FIRST_POLLUTANT, _FIRST_FUEL = 4, 31
_FUELS = ["Liquid Fuels", "Solid Fuels", "Gaseous Fuels", "Biomass", "Other Fuels"]
_GROUPS = {
    "E10:H11": "Main Pollutants",
    "I10:L11": "Particulate Matter",
    "M10:M11": "Other",
    "N10:P11": "Priority Heavy Metals",
    "Q10:V11": "Additional Heavy Metals",
    "W10:AD10": "POPs",
    "X11:AB11": "PAHs",
    "AF10:AL11": "Activity Data",
    "B10:D12": "NFR sectors to be reported",
}


def _write_frame(sheet: Any, heading: Any, bold: Any) -> None:
    for columns, width in {"A:A": 23, "B:B": 30, "C:C": 60, "D:AD": 12, "AE:AE": 2, "AF:AK": 11, "AL:AL": 42}.items():
        sheet.set_column(columns, width)
    for cells, title in _GROUPS.items():
        sheet.merge_range(cells, title, heading)
    sheet.write_row(12, 0, ["NFR Aggregation for Gridding and LPS (GNFR)", "NFR Code", "Long name", "Notes"], heading)
    sheet.write_row(11, _FIRST_POLLUTANT, [pollutant.heading for pollutant in pollutants().values()], heading)
    sheet.write_row(12, _FIRST_POLLUTANT, [pollutant.unit for pollutant in pollutants().values()], heading)
    sheet.write_row(11, _FIRST_FUEL, [*_FUELS, "Other activity (specified)", "Other Activity Units"], heading)
    sheet.write_row(12, _FIRST_FUEL, ["TJ NCV"] * len(_FUELS) + ["", ""], heading)
    sheet.set_row(11, 42)
    sheet.set_row(12, 28)
    sheet.freeze_panes(13, 2)
    for row in annex_rows():
        place, style = int(row["row"]) - 1, bold if row["kind"] == "total" else None
        for column, name in enumerate(("gnfr", "nfr", "name")):
            if row[name]:
                sheet.write_string(place, column, row[name], style)
    sheet.write_string(155, 0, "MEMO ITEMS - NOT TO BE INCLUDED IN NATIONAL TOTALS", bold)


def _write_content(sheet: Any, content: SheetContent, filled: Any, bold: Any) -> None:
    places = {row["nfr"]: int(row["row"]) - 1 for row in annex_rows()}
    columns = {name: column for column, name in enumerate(pollutants(), _FIRST_POLLUTANT)}
    for figure in content.figures:
        sheet.write(places[figure.nfr], columns[figure.pollutant], figure.notation or figure.value, filled)
    for nfr, activity in content.activity.items():
        sheet.write_row(places[nfr], _FIRST_FUEL, [*["NA"] * len(_FUELS), activity.amount_kt], filled)
        write_text(sheet, places[nfr], _FIRST_FUEL + len(_FUELS) + 1, activity.label, filled)
    summed = [int(row["row"]) for row in annex_rows() if row["kind"] == "category"]
    for name, rows in group_by(content.figures, lambda figure: figure.pollutant).items():
        letters = column_letters(columns[name])
        formula = f"=SUM({letters}{min(summed)}:{letters}{max(summed)})"
        sheet.write_formula(places[NATIONAL_TOTAL], columns[name], formula, bold, sum(row.value or 0 for row in rows))


def new_annex(title: str, settings: Settings, contents: Iterable[SheetContent]) -> bytes:
    buffer = io.BytesIO()
    with new_workbook(buffer) as book:
        heading, bold = book.add_format(HEADING), book.add_format({"bold": True})
        filled = book.add_format({"align": "right", "border": 1})
        for content in contents:
            sheet = book.add_worksheet(content.name)
            own_title = f"{title} - {content.subject}" if content.subject else title
            write_title(book, sheet, own_title, "NFR 2019-1", settings, content.year)
            _write_frame(sheet, heading, bold)
            _write_content(sheet, content, filled, bold)
    return buffer.getvalue()

"""A submission made elsewhere: an Annex I workbook, a long table, a WebDab export or the EEA's CLRTAP table."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import limits
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files import numbers
from nfr_metals.ingest.files.workbook import is_workbook, open_workbook
from nfr_metals.ingest.submissions import annex_i
from nfr_metals.ingest.tables.native import Log, labelled
from nfr_metals.ingest.tables.reader import PADDING, File, Layout, Source, collect, layouts_of, open_source, reading
from nfr_metals.ingest.tables.records import Records
from nfr_metals.library import editions, vocabulary
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import names_of, rows_of, to_arrow, to_frame, typed
from nfr_metals.schemas.inputs import LONG_TABLE

FIGURES = "year:int nfr pollutant value_g:float notation row:int file"
_KEY = ["year", "nfr", "pollutant"]
_NATIVE = layouts_of(LONG_TABLE)[0]
_LAYOUTS = [
    Layout("long table", _NATIVE.required, _NATIVE.optional),
    Layout(
        "WebDab export",
        {"country": "ISO2", "year": "YEAR", "nfr": "SECTOR", "pollutant": "POLLUTANT", "unit": "UNIT"}
        | {"value": "NUMBER/FLAG"},
    ),
    Layout(
        "EEA CLRTAP table",
        {"country": "Country_Code|Country", "year": "Year", "nfr": "Sector_code", "pollutant": "Pollutant_name"}
        | {"value": "Emissions", "unit": "Unit"},
        {"notation": "Notation|Notations"},
    ),
]


@dataclass
class Submission:
    figures: pa.Table
    """One row per year, code and pollutant, in grams. The pollutant `activity` is production."""
    workbooks: list[tuple[File, list[annex_i.Sheet]]] = field(default_factory=list)


def _of_country(source: Source, country: str | None) -> Iterator[pa.Table]:
    seen: set[str] = set()
    for chunk in source.chunks():
        if "country" in source.fields:
            names = pc.unique(chunk["country"]).to_pylist()
            codes = {name: vocabulary.find_country(name) or name.strip(PADDING) for name in names}
            seen.update(pc.unique(chunk.filter(pc.field("value") != "")["country"]).to_pylist())
            wanted = [name for name, code in codes.items() if country is None or code in ("", country)]
            chunk = chunk.filter(pc.is_in(chunk["country"], pa.array(wanted, pa.string())))
            seen = {codes.get(name, name) for name in seen} - {"", source.header[source.fields["country"]]}
        if country is None and len(seen) > 1:
            remedy = f"it holds {', '.join(sorted(seen))[:300]}; choose one with --country"
            raise Refusal(Fault(source.file.name, remedy))
        yield chunk
    if seen and country and country not in seen:
        raise Refusal(Fault(source.file.name, f"it has no rows of {country}, only of {', '.join(sorted(seen))[:300]}"))


def _long_figures(file: File, country: str | None, log: Log) -> Iterator[annex_i.Figure]:
    source = open_source(file, _LAYOUTS, "national", limits.EXPORT_BYTES)
    cells = collect(source, _of_country(source, country))
    cells = cells[~cells[next(iter(source.layout.required))].str.startswith("# ")]
    cells["value"] = cells["value"].map(lambda cell: annex_i.key_of(cell) or cell).astype("str")
    mark = numbers.decimal_mark(numbers.evidence([cells["value"]]), source.delimiter, file.decimal)
    records = Records(LONG_TABLE, labelled(source, cells, mark))
    records.validate()
    names: dict[str, str | ValueError] = {}
    for row in rows_of(records.sound().drop(columns=["file", "origin"]).reset_index()):
        if row.pollutant not in names:
            try:
                names[row.pollutant] = vocabulary.pollutant(row.pollutant, "CO2", "activity")
            except ValueError as error:
                names[row.pollutant] = error
        code, pollutant = annex_i.nfr_code(row.nfr), names[row.pollutant]
        key = row.key or (annex_i.key_of(row.notation) if not row.value else None)
        if isinstance(pollutant, ValueError):
            # Published tables hold more substances than Annex I.
            if source.layout is _LAYOUTS[0] and not vocabulary.find_other_substance(row.pollutant):
                records.fault([row.index], "pollutant", str(pollutant))
        elif key:
            yield row.year, code, pollutant, None, key, row.row
        elif row.value is not None and (pollutant != "activity" or editions.find_category(code)):
            try:
                unit_g = (vocabulary.production_unit_g if pollutant == "activity" else vocabulary.unit_g)(row.unit)
                yield row.year, code, pollutant, row.value * unit_g, "", row.row
            except ValueError as error:
                records.fault([row.index], "unit", str(error))
    log.faults += records.faults()


def _sheets(file: File, country: str | None, log: Log) -> list[annex_i.Sheet]:
    with reading(file):
        if not is_workbook(file.path):
            return []
        with open_workbook(file.path) as book:
            sheets = annex_i.year_sheets(file, book, log.faults)
    # A region adds a letter to its country's code.
    others = {vocabulary.find_country(sheet.country[:2]) for sheet in sheets} - {None, country}
    if country and others and not any(vocabulary.find_country(sheet.country) == country for sheet in sheets):
        message = f"{file.name} is the workbook of {', '.join(sorted(map(str, others)))}, not of {country}. Replace it."
        log.findings.append(Finding("annex-i", message))
    return sheets


def read_submission(files: list[File], country: str | None, log: Log) -> Submission:
    submission = Submission(typed(FIGURES))
    names = names_of(FIGURES)[:-1]
    parts = []
    for file in files:
        try:
            if sheets := _sheets(file, country, log):
                submission.workbooks.append((file, sheets))
            found = list(annex_i.figures(file, sheets, log.faults) if sheets else _long_figures(file, country, log))
        except Refusal as refusal:
            log.faults += refusal.faults
            continue
        parts.append(
            pd.DataFrame(found, columns=names).assign(file=file.name).astype(to_frame(submission.figures).dtypes)
        )
    if parts:
        figures = pd.concat(parts, ignore_index=True).drop_duplicates([*_KEY, "value_g", "notation"])
        for _, same in list(figures[figures.duplicated(_KEY, keep=False)].groupby(_KEY))[: limits.FAULTS_PER_COLUMN]:
            first, second = rows_of(same)[:2]
            remedy = f"{first.file} row {first.row} has another {first.pollutant} for {first.nfr} in {first.year}"
            log.faults.append(Fault(second.file, f"{remedy}; keep one of the two", second.row))
        submission.figures = to_arrow(figures.drop_duplicates(_KEY).sort_values(_KEY))
    return submission

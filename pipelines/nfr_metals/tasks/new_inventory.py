"""The files of a new inventory."""

import csv
import io
import json
import re
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import WORKBOOK, list_inputs
from nfr_metals.library.editions import editions
from nfr_metals.schemas.input_table import Row
from nfr_metals.schemas.inputs import TABLES
from nfr_metals.schemas.settings import Checks, Section, Uncertainty, this_year
from nfr_metals.storage.outputs import writing

_SETTINGS = """\
country = "{country}"
submission = {submission}          # the year in which it is submitted; "auto" is this year
first_year = {first_year}
last_year = {last_year}         # "auto" is two years before the submission
version = "v1.0"           # a resubmission raises it

# Remove the # in front of a line to use it. The values shown are the defaults.
# schedule = "0 6 15 1 *"  # minute, hour, day, month, weekday; it runs while `nfr-metals ui` is up
# timezone = "UTC"
{decimal}            # no default; only for files that cannot tell it themselves
# encoding = "cp1252"      # for text files that are not Unicode

# Each category takes these under a heading of its own: {categories}.
[category.2C5]
# guidebook = 2023         # for lead also 2009
# tier = 3                 # the highest tier to use; the data decide below it
# remainder = "auto"       # or "technology", "implied", "tier1"
# facilities_complete = false  # true: facilities lists every plant of the category
# cap_at_threshold = false
# splice = "none"          # or "overlap"
# splice_years = []        # the years of the overlap; all with reports unless given
# extrapolate = "none"     # or "nearest", "trend"
# trend_years = 5          # how many given years "trend" draws its line through
# split_total = "none"     # or "shares": a year with only a total is split by the processes' shares
# combustion_pollutants = ["NOx", "CO"]
# own_processes = []       # further processes outside the total, such as ["foundries"]
{lead_activity}  # what Annex I calls the production

{other_categories}[uncertainty]
{uncertainty}

[checks]
{checks}

# Projections are computed when the table projections has rows. They start from last_year, unless base_year is set.
[projections]
# years = [2025, 2030, 2035, 2040, 2045, 2050]

[grid]
# years = []               # the years to put on the EMEP grid

# Greenhouse gases are computed when the table [ghg] is present.
# [ghg]
# gwp = "AR5"              # or "SAR", "AR4", "AR6"
# thresholds_t = [1000, 10000, 25000, 100000]

# Only for a national register whose layout is not built in. These values are examples, not defaults.
# [register]
# columns = {{ year = "Annee", facility_id = "Identifiant", pollutant = "Polluant", amount = "Quantite" }}
# names = {{ "kg/an" = "kg", "< seuil" = "" }}  # its words for ours, in any column
# unit = "kg"              # where it has no such column
# add_rows = false         # true: a plant's rows for one pollutant and year are parts of one release
# thresholds_kg = {{ Pb = 5 }}  # where they are not E-PRTR's

# Any other download, of a register or a statistic. It takes the keys of [register] too. These values are examples.
# [[download]]
# files = "activity/world-*.xlsx"  # the folder names the table; * is anything
# values = {{ nfr = "2C1", unit = "kt" }}  # for columns that the file lacks
# amounts = {{ "Pig iron" = {{ process = "pig-iron" }} }}  # where each product has a column
# only = {{ Country = "Austria" }}  # its other rows are left out
# ignore = ["Share*"]      # columns that are left out on purpose
"""


@dataclass(frozen=True)
class NewSettings:
    """What a new inventory.toml sets. All else stands in it as comments."""

    country: str
    submission: int
    first_year: int = 1990
    last_year: int | None = None
    only_new: bool = False
    activity_names: dict[str, str] = field(default_factory=dict)
    """By category."""
    decimal: str | None = None


def _defaults(section: type[Section]) -> str:
    return "\n".join(f"# {name} = {json.dumps(key.default)}" for name, key in section.model_fields.items())


def write_new(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """All of the files, or none."""
    if taken := [
        Fault(str(folder / name), "it exists and is not replaced") for name in files if (folder / name).exists()
    ]:
        raise Refusal(*taken)
    with writing(folder), ExitStack() as undo:
        for name, content in files.items():
            path = folder / name
            for parent in [parent for parent in reversed(path.parents) if not parent.exists()]:
                parent.mkdir()
                undo.callback(parent.rmdir)
            undo.callback(path.unlink, missing_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        undo.pop_all()


def refuse_inventory(folder: Path, but_for: Path) -> None:
    """Tables that are there already would be joined to the new ones, and change the figures."""
    remedy = "it exists and is not replaced; start the inventory in a new folder"
    if found := [path for path in list_inputs(folder).paths if path.resolve() != but_for.resolve()]:
        raise Refusal(*(Fault(str(path), remedy) for path in found))


def _toml_text(text: str) -> str:
    """The reader of the settings takes curly quotes for plain ones, so they are escaped."""
    return re.sub("[“”„‘’]", lambda quote: json.dumps(quote[0]).strip('"'), json.dumps(text, ensure_ascii=False))


def _settings_text(settings: NewSettings) -> str:
    names = {nfr: f"activity_name = {_toml_text(name)}" for nfr, name in settings.activity_names.items()}
    checks = _defaults(Checks)
    if settings.only_new:
        remark = "only_new = true            # --strict passes over the warnings that the last submission had too"
        checks = checks.replace("# only_new = false", remark)
    last_year = f"{settings.last_year}  " if settings.last_year else '"auto"'
    return _SETTINGS.format(
        country=settings.country,
        submission=settings.submission,
        first_year=settings.first_year,
        last_year=last_year,
        decimal=f'decimal = "{settings.decimal}"  ' if settings.decimal else '# decimal = ","',
        categories=" ".join(sorted(editions())),
        lead_activity=names.pop("2C5", '# activity_name = "Lead produced"'),
        other_categories="".join(f"[category.{nfr}]\n{line}\n\n" for nfr, line in names.items()),
        uncertainty=_defaults(Uncertainty),
        checks=checks,
    )


def _csv_text(headings: Sequence[str], rows: Sequence[Row]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, headings, lineterminator="\n")
    writer.writeheader()
    writer.writerows(
        {name: f"{cell:.15g}" if isinstance(cell, float) else cell for name, cell in row.items()} for row in rows
    )
    # Without a byte-order mark, Excel takes the file for the computer's own code page.
    return text.getvalue() if text.getvalue().isascii() else f"\ufeff{text.getvalue()}"


def inventory_files(settings: NewSettings, rows: Mapping[str, Sequence[Row]], excel: bool) -> dict[str, str | bytes]:
    """The settings and every table, by the file's name. With `excel`, the tables are the sheets of one workbook."""
    # Years that run across end with an empty column for the next one.
    years = range(settings.first_year, (settings.last_year or settings.submission - 2) + 2)
    files: dict[str, str | bytes] = {"inventory.toml": _settings_text(settings)}
    if excel:
        from nfr_metals.reports.input_workbook import input_workbook

        return files | {WORKBOOK: input_workbook(rows, years)}
    for name, table in TABLES.items():
        own = rows.get(name, [])
        files[f"{name}.csv"] = _csv_text(table.headings(own, years), own)
    return files


def start(folder: Path, country: str, excel: bool = False) -> None:
    # A key, not a made-up amount, which could be left in by mistake.
    first: Row = {"year": this_year() - 2, "nfr": "2C5", "process": "total", "amount": "NE", "unit": "t"}
    write_new(folder, inventory_files(NewSettings(country, this_year()), {"activity": [first]}, excel))

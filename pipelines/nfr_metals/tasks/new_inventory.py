"""The files of a new inventory."""

import json
from collections.abc import Mapping
from pathlib import Path

from nfr_metals.faults import Fault, Refusal
from nfr_metals.library.editions import editions
from nfr_metals.schemas.inputs import TABLES
from nfr_metals.schemas.settings import Checks, Section, Uncertainty, this_year
from nfr_metals.storage.outputs import writing

_SETTINGS = """\
country = "{country}"
submission = {submission}          # the year in which it is submitted; "auto" is this year
first_year = 1990
last_year = "auto"         # two years before the submission
version = "v1.0"           # a resubmission raises it

# Remove the # in front of a line to use it. The values shown are the defaults.
# schedule = "0 6 15 1 *"  # minute, hour, day, month, weekday; it runs while `nfr-metals ui` is up
# timezone = "UTC"
# decimal = ","            # no default; only for files that cannot tell it themselves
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
# activity_name = "Lead produced"  # for Annex I; the default is the Guidebook's

[uncertainty]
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
"""


def _defaults(section: type[Section]) -> str:
    return "\n".join(f"# {name} = {json.dumps(field.default)}" for name, field in section.model_fields.items())


def write_new(folder: Path, files: Mapping[str, str | bytes]) -> None:
    if taken := [
        Fault(str(folder / name), "it exists and is not replaced") for name in files if (folder / name).exists()
    ]:
        raise Refusal(*taken)
    with writing(folder):
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)


def _csv_files(first_activity: Mapping[str, object]) -> dict[str, str]:
    files = {f"{name}.csv": ",".join(c.name for c in table.columns) + "\n" for name, table in TABLES.items()}
    files["activity.csv"] += ",".join(str(first_activity.get(c.name, "")) for c in TABLES["activity"].columns) + "\n"
    return files


def start(folder: Path, country: str, excel: bool = False) -> None:
    """With `excel`, the tables are the sheets of one workbook."""
    settings = _SETTINGS.format(
        country=country,
        submission=this_year(),
        categories=" ".join(sorted(editions())),
        uncertainty=_defaults(Uncertainty),
        checks=_defaults(Checks),
    )
    # A key, not a made-up amount, which could be left in by mistake.
    first = {"year": this_year() - 2, "nfr": "2C5", "process": "total", "amount": "NE", "unit": "t"}
    if excel:
        from nfr_metals.reports.input_workbook import input_workbook

        write_new(folder, {"inventory.toml": settings, "inventory.xlsx": input_workbook(first)})
    else:
        write_new(folder, {"inventory.toml": settings, **_csv_files(first)})

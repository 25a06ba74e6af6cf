"""The rules of the compiler's own devices, technology shares and factors."""

import math
from dataclasses import dataclass

import pandas as pd

from nfr_metals.ingest.files.numbers import tidy
from nfr_metals.ingest.tables.records import Cells, Records
from nfr_metals.ingest.tables.rules import names
from nfr_metals.ingest.tables.rules.common import Context, rule_of, skip_blank_years
from nfr_metals.library.editions import SIZE_CLASSES
from nfr_metals.library.vocabulary import is_share_of_pm25, slug, squeeze
from nfr_metals.schemas.records import group_by

_SHARE_TOLERANCE = 0.001 + 1e-12


@dataclass(frozen=True)
class _Device(Cells):
    nfr: str
    device: str


@dataclass(frozen=True)
class _Target(_Device):
    pollutant: str


@rule_of("efficiencies")
def efficiencies(records: Records, context: Context) -> pd.DataFrame:
    # Two spellings of one name are one device, as they are in `abatement`.
    spellings = group_by(records.read(_Device), lambda row: (row.nfr, squeeze(row.device)))

    def device(row: _Device) -> str:
        if known := context.settings.edition(row.nfr).find_device(row.device):
            return known
        if "+" in row.device or slug(row.device) in ("", "none"):
            raise ValueError("expected the name of one device, without +")
        name = min(slug(other.device) for other in spellings[row.nfr, squeeze(row.device)])
        context.own_devices.setdefault(row.nfr, set()).add(name)
        return name

    records.interpret("device", _Device, device)
    records.validate()
    for rows in group_by(records.read(_Target), lambda row: (row.nfr, row.device)).values():
        if dust := next((row for row in rows if row.pollutant == "dust"), None):
            remedy = f"{records.place(dust.index)} gives dust, which is all three size classes; keep one of the two"
            records.fault([row.index for row in rows if row.pollutant in SIZE_CLASSES], "pollutant", remedy)
    return records.valid_rows()


@dataclass(frozen=True)
class _Anchor(Cells):
    year: int
    nfr: str
    process: str


@rule_of("technologies")
def technologies(records: Records, context: Context) -> pd.DataFrame:
    names.resolve_processes(records, context)
    names.resolve_technologies(records, context)
    names.resolve_abatement(records, context)
    records.validate()
    anchors = group_by(records.read(_Anchor), lambda row: (row.year, row.nfr, row.process))
    for (year, nfr, process), rows in anchors.items():
        # A share that could not be read makes the sum NaN, and has its own fault.
        total = math.fsum(records.frame.at[row.index, "share"] for row in rows)
        if abs(total - 1) > _SHARE_TOLERANCE:
            remedy = f"the shares of {nfr} {process} in {year} sum to {total:g}; expected 1"
            records.fault([rows[0].index], "share", remedy)
    return records.valid_rows()


@dataclass(frozen=True)
class _Factor(Cells):
    year: int | None
    nfr: str
    process: str | None
    technology: str | None
    pollutant: str
    facility_id: str | None


def _refuse_strange_plants(records: Records, rows: list[_Factor], context: Context) -> None:
    """A plant's factor must meet a row of the plant, or it would be read and never used."""
    for row in rows:
        # A plant whose own row is at fault has been refused already.
        if not (spans := context.plants.spans.get(row.facility_id or "")) or not context.plants.readable:
            continue
        if row.pollutant == "CO2":
            remedy = "a plant's own CO2 comes from reductants or stack_tests; enter it there, or clear this cell"
            records.fault([row.index], "facility_id", remedy)
        elif not any(span.nfr == row.nfr and row.process in (None, span.process) for span in spans):
            listed = " and ".join(sorted({f"{span.nfr} {span.process}" for span in spans}))
            remedy = f"facilities lists this plant under {listed}; give the factor that category and process"
            records.fault([row.index], "facility_id", remedy)


@rule_of("factors")
def factors(records: Records, context: Context) -> pd.DataFrame:
    skip_blank_years(records)
    names.resolve_processes(records, context, blank_is_every=True)
    names.resolve_technologies(records, context)
    records.validate()
    rows = records.read(_Factor)
    _refuse_strange_plants(records, rows, context)
    series = group_by(rows, lambda row: (row.nfr, row.process, row.technology, row.pollutant, row.facility_id))
    for same in series.values():
        if any(row.year for row in same):
            remedy = "other rows of this factor have anchor years; give this one a year too"
            records.fault([row.index for row in same if not row.year], "year", remedy)
    shares = [row for row in rows if is_share_of_pm25(records.written(row.index, "unit"))]
    remedy = "only BC is a share of PM2.5; give mass per mass produced"
    records.fault([row.index for row in shares if row.pollutant != "BC"], "unit", remedy)
    frame = records.valid_rows()
    return frame.assign(
        factor_g_per_t=tidy(frame["value"] * frame["unit"]),
        lower_g_per_t=tidy(frame["lower"] * frame["unit"]),
        upper_g_per_t=tidy(frame["upper"] * frame["unit"]),
        type=frame["type"].replace("", "CS"),
        is_share_of_pm25=frame.index.isin([row.index for row in shares]),
    )

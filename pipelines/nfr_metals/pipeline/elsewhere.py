"""`diff` and `review`: work on submissions, without an inventory folder."""

import math
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.checks import factors, national, series
from nfr_metals.checks.registry import findings_table, run_checks
from nfr_metals.compute.engine import Calculation
from nfr_metals.compute.recalculations import as_side
from nfr_metals.compute.refusals import joined_faults
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.inventory import read_tables
from nfr_metals.ingest.submissions.figures import read_submission
from nfr_metals.ingest.tables.native import Log
from nfr_metals.ingest.tables.reader import File
from nfr_metals.library import editions
from nfr_metals.library.vocabulary import pollutants, unit_g
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import Data, Row, grouped, rows_of, typed
from nfr_metals.schemas.settings import stand_in_settings
from nfr_metals.storage import frozen
from nfr_metals.storage.formats import csv_bytes
from nfr_metals.storage.outputs import Outputs
from nfr_metals.version import __version__

_REVIEW_CHECKS = (factors.implied_factor, factors.dust, series.series_jump, national.included_elsewhere)
_FEWEST_POLLUTANTS = 3


def _file(path: Path, decimal: str | None) -> File:
    if not path.is_file():
        raise Refusal(Fault(str(path), "there is no such file"))
    return File(path, path.name, decimal)


def publish(out: Path, command: str, tables: dict[str, pa.Table]) -> None:
    outputs = Outputs(out)
    with outputs.locked():
        manifest = outputs.manifest() or {"version": __version__}
        files = {f"tables/{name}.csv": csv_bytes(table) for name, table in tables.items()}
        outputs.publish(files, manifest | {"overwritten_by": command}, keep_others=True)


def diff(old: Path, new: Path, country: str | None, decimal: str | None) -> pa.Table:
    log = Log()
    tables: dict[str, dict[str, Data]] = {}
    # A frozen submission comes first: it says which country's rows to take from the other side.
    for side, path in sorted({"previous": old, "current": new}.items(), key=lambda item: not item[1].is_dir()):
        try:
            if path.is_dir():
                # The folder of a year stands for its highest version.
                submission = frozen.open_frozen([path, *frozen.versions(path)][-1])
                country, tables[side] = country or submission.index["country"], submission.tables()
            else:
                tables[side] = {"elsewhere": read_submission([_file(path, decimal)], country, log).figures}
        except Refusal as refusal:
            log.faults += refusal.faults
    if log.faults:
        raise Refusal(*log.faults)
    given = as_side("previous", tables["previous"]) | as_side("current", tables["current"])
    table = Calculation(stand_in_settings(), given).published("recalculations")
    if not len(table):
        raise Refusal(Fault(f"{old} and {new}", "they have no year, category and pollutant in common"))
    return table


def infer_activity(figures: list[Row], defaults: list[Row]) -> tuple[str, float] | None:
    """The process on whose default table the pollutants agree best, and the median of the tonnes that they imply."""
    candidates = []
    for (process,), rows in grouped(defaults, "process").items():
        factor = {row.pollutant: row.factor_g_per_t for row in rows}
        implied = [row.value_g / factor[row.pollutant] for row in figures if row.pollutant in factor]
        if len(implied) >= _FEWEST_POLLUTANTS:
            middle = median(implied)
            # The cap keeps one slipped unit from deciding the table.
            spread = sum(min(abs(math.log10(tonnes / middle)), 1) for tonnes in implied) / len(implied)
            candidates.append((round(spread, 9), process != "total", process, middle))
    return min(candidates)[2:] if candidates else None


def _production(own: list[Row], base: Calculation, findings: list[Finding]) -> Iterator[dict[str, Any]]:
    given = grouped((row for row in base.rows("national_production") if row.amount_t is not None), "year", "nfr")
    defaults = grouped(base.where("guidebook_factors", "is_default"), "nfr")
    for (year, nfr), rows in grouped(own, "year", "nfr").items():
        numbers = [row for row in rows if row.value_g and row.value_g > 0 and row.pollutant in pollutants()]
        stated = next((row.value_g / 1e6 for row in rows if row.pollutant == "activity" and row.value_g), None)
        where, edition = {"year": year, "nfr": nfr}, editions.newest(nfr)
        if (year, nfr) in given:
            yield from map(vars, given[year, nfr])
        elif stated:
            # A total of unknown metals cannot be held against the factors for one of them.
            yield where | {"process": "unknown" if edition.total_scope else "total", "amount_t": stated}
        elif inferred := infer_activity(numbers, defaults[nfr,]):
            yield where | {"process": inferred[0], "amount_t": inferred[1]}
            message = (
                f"No activity is given. The pollutants agree best on the default table for {inferred[0]} production, "
                f"and imply a median of {wording.figure(inferred[1])} t in {year}. Give --activity for a firmer check."
            )
            findings.append(Finding("gap-filled", message, year, nfr, severity="info", cause=inferred[0]))
        elif numbers:
            message = "No activity is given or implied, so the implied factors were not checked. Give --activity."
            findings.append(Finding("incomplete", message, year, nfr, severity="info"))


def _emissions(own: list[Row]) -> Iterator[dict[str, Any]]:
    for row in own:
        if pollutant := pollutants().get(row.pollutant):
            value = None if row.value_g is None else row.value_g / unit_g(pollutant.unit)
            yield vars(row) | {"value": value, "unit": pollutant.unit, "included_in": "1A2b"}


def review(path: Path, activity: Path | None, country: str | None, decimal: str | None) -> dict[str, pa.Table]:
    log = Log()
    figures = read_submission([_file(path, decimal)], country, log).figures
    own = rows_of(figures.filter(pc.field("nfr").isin(list(editions.editions()))))
    if log.faults or not own:
        raise Refusal(*log.faults or [Fault(path.name, f"it has no figures of {' or '.join(editions.editions())}")])
    years = {"first_year": pc.min(figures["year"]).as_py(), "last_year": pc.max(figures["year"]).as_py()}
    settings = stand_in_settings().model_copy(update=years)
    inventory = read_tables(settings, {"activity": [_file(activity, decimal)]} if activity else {})
    base = Calculation(settings, inventory.tables)
    if faults := inventory.faults["activity"] + joined_faults(base, set()).get("activity", []):
        raise Refusal(*faults)
    findings = log.findings + inventory.findings
    emissions = list(_emissions(own))
    terms = [row | {"component": row["pollutant"], "kind": "report"} for row in emissions]
    given = {
        "national": figures,
        "categories": typed("nfr tier:int adds_up:bool", [{"nfr": nfr} for nfr in sorted({row.nfr for row in own})]),
        "production": typed("year:int nfr process amount_t:float", _production(own, base, findings)),
        "emissions": typed("year:int nfr pollutant value:float unit notation tier:int included_in", emissions),
        "contributions": typed(
            "year:int nfr pollutant component term:int kind process activity_t:float value:float splice_ratio:float "
            "factor_type",
            terms,
        ),
    }
    calculation = Calculation(settings, given)
    findings += run_checks(calculation, _REVIEW_CHECKS)
    tables = {name: calculation.published(name) for name in ("implied_factors", "key_categories")}
    return {"findings": findings_table(findings, [])} | tables

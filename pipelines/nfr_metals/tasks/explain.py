"""One published figure as its sum, in lines of text."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import pyarrow.compute as pc

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.settings import read_settings
from nfr_metals.library import editions
from nfr_metals.library.edition import Edition
from nfr_metals.library.vocabulary import NOTATION_KEYS
from nfr_metals.schemas.records import Record, declaration, to_records
from nfr_metals.schemas.tables.analysis import Uncertainty
from nfr_metals.schemas.tables.emissions import Contribution, Emission
from nfr_metals.schemas.tables.ghg import GasContribution, GreenhouseGas
from nfr_metals.schemas.tables.plants import FacilityRelease
from nfr_metals.schemas.tables.production import Production
from nfr_metals.storage.manifest import Manifest
from nfr_metals.storage.outputs import Outputs
from nfr_metals.tasks.explain_projection import PublishedProjections
from nfr_metals.tasks.explain_terms import (
    exact,
    filled_production,
    gas_terms,
    interval,
    pollutant_terms,
    release_left_out,
)
from nfr_metals.tasks.submit import changed_inputs

GASES = ("CO2", "CH4", "N2O")


@dataclass(frozen=True)
class _PublishedYear:
    """The published rows of one year and category."""

    outputs: Outputs
    manifest: Manifest
    year: int
    nfr: str

    def records(self, record: type[Record]) -> list[Record]:
        table = self.outputs.stored(declaration(record).name, self.manifest)
        if table is None:
            remedy = "the stored results are missing or damaged; run again"
            raise Refusal(Fault(str(self.outputs.folder / "stored"), remedy))
        return to_records(record, table.filter((pc.field("year") == self.year) & (pc.field("nfr") == self.nfr)))

    def if_stored(self, record: type[Record]) -> list[Record]:
        """The year's rows of all categories, from a table that an older release did not store."""
        table = self.outputs.stored(declaration(record).name, self.manifest)
        return [] if table is None else to_records(record, table.filter(pc.field("year") == self.year))

    def lacks(self, pollutant: str, hint: str = "") -> Refusal:
        period = f"{self.manifest['settings']['first_year']} to {self.manifest['settings']['last_year']}"
        fault = f"the run of {period} has no {pollutant} of {self.nfr} in {self.year}{hint}"
        return Refusal(Fault(str(self.outputs.folder), fault))

    @property
    def edition(self) -> Edition:
        guidebook = self.manifest["settings"]["category"].get(self.nfr, {}).get("guidebook")
        return editions.editions()[self.nfr].get(guidebook, editions.newest(self.nfr))


def _rests_on_library(term: Contribution) -> bool:
    has_library_device = bool(term.efficiency) and not term.efficiency_origin
    is_by_ratio = term.kind == "report" and "derived" in term.assumed_kinds
    return bool(term.factor_table or term.factor_printed) or has_library_device or is_by_ratio


def _displaced(row: Emission) -> Iterator[str]:
    if row.displaced_value is not None:
        yours = "key" if row.value is None else "estimate"
        yield f"Without your {yours}, the figure would be {exact(row.displaced_value)} {row.unit}."


def _interval(published: _PublishedYear, pollutant: str) -> Iterator[str]:
    for row in published.if_stored(Uncertainty):
        if (row.nfr, row.pollutant, row.approach) == (published.nfr, pollutant, 2):
            yield interval(row)


def _reports_left_out(published: _PublishedYear, pollutant: str) -> Iterator[str]:
    """What the category's plants report to air and is not in the figure."""
    releases = [row for row in published.if_stored(FacilityRelease) if row.medium == "air"]
    plants = {row.facility_id for row in releases if row.nfr == published.nfr}
    elsewhere = {row.facility_id for row in releases if row.destination == "this-category"} - plants
    for row in releases:
        is_term = row.nfr == published.nfr and row.destination == "this-category"
        is_fuel = row.destination == published.edition.combustion_category and row.facility_id not in elsewhere
        if row.pollutant == pollutant and not is_term and (row.facility_id in plants or is_fuel):
            yield from release_left_out(row)


def _pollutant(published: _PublishedYear, pollutant: str) -> Iterator[str]:
    row = next((row for row in published.records(Emission) if row.pollutant == pollutant), None)
    if row is None:
        raise published.lacks(pollutant)
    title = f"{row.nfr} {pollutant} {row.year}"
    if row.value is None:
        included = f"Included in {row.included_in}." if row.included_in else ""
        yield f"{title}: {row.notation} ({NOTATION_KEYS[row.notation]})"
        yield " ".join(filter(None, [row.reason, included, row.key_origin]))
        yield from _displaced(row)
        yield from _reports_left_out(published, pollutant)
        return
    yield f"{title}: {exact(row.value)} {row.unit}" + (f", Tier {row.tier}" if row.tier else "")
    terms = [term for term in published.records(Contribution) if term.pollutant == pollutant]
    yield from pollutant_terms(terms)
    yield from _displaced(row)
    if any(term.activity_t is not None for term in terms):
        yield from filled_production(published.records(Production))
    yield from _reports_left_out(published, pollutant)
    yield from _interval(published, pollutant)
    if not published.edition.checked_against_print and any(map(_rests_on_library, terms)):
        yield "Note: the Guidebook's values come from the EEA's factor database, and were not checked against print."


def _gas(published: _PublishedYear, gas: str) -> Iterator[str]:
    figures = [row for row in published.records(GreenhouseGas) if row.gas == gas and not row.facility_id]
    if not figures:
        raise published.lacks(gas, "; greenhouse gases need [ghg] in inventory.toml, and production of lead")
    terms = [term for term in published.records(GasContribution) if term.gas == gas and term.is_national]
    production = published.records(Production)
    for row in sorted(figures, key=lambda row: row.source != "process"):
        yield f"{row.nfr} {gas} {row.year}, {row.source}: {exact(row.value_t)} t ({row.method})"
        yield from gas_terms([term for term in terms if term.source == row.source], production)
        if row.source == "process":
            yield from _interval(published, gas)
    if any(term.source == "process" and (term.facility_id or term.method == "default") for term in terms):
        yield from filled_production(production)


def explain(
    folder: Path, outputs: Outputs, nfr: str, pollutant: str, year: int, scenario: str | None = None
) -> Iterator[str]:
    outputs.finish_cut_off_publishing()
    manifest = outputs.published_run(folder)
    published = _PublishedYear(outputs, manifest, year, nfr)
    projections = PublishedProjections(outputs, manifest)
    if scenario or (year > manifest["settings"]["last_year"] and projections.years):
        yield from projections.explain(nfr, pollutant, year, scenario or "WM")
        year = projections.base_year
    else:
        yield from _gas(published, pollutant) if pollutant in GASES else _pollutant(published, pollutant)
    changed = ["inventory.toml"]
    with suppress(Refusal):
        changed = list(changed_inputs(folder, read_settings(folder), manifest))
    if changed:
        yield f"Note: this is the published figure. Changed since that run: {', '.join(changed)}."
    if year in manifest["stale_years"]:
        yield f"Note: {year} was kept from an earlier run and is stale."

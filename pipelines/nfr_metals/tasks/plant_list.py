"""An export's candidates for the list of plants."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from nfr_metals import wording
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files.numbers import Numbers
from nfr_metals.ingest.folder import files_in
from nfr_metals.ingest.registers.listed import without_withheld_amounts
from nfr_metals.ingest.registers.mapped import reads_as
from nfr_metals.ingest.registers.register import IRON_AND_STEEL, NON_FERROUS
from nfr_metals.ingest.registers.scan import Block, Scan, scan, year_in
from nfr_metals.ingest.registers.sites import Site, SiteIndex
from nfr_metals.ingest.tables.layouts import shown
from nfr_metals.ingest.tables.source import File
from nfr_metals.library.vocabulary import country_name, find_country, pollutants, unit_g
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import RegisterSettings


@dataclass(frozen=True)
class Candidate:
    """A row for facilities.csv, and what helps to choose it."""

    facility_id: str
    name: str
    nfr: str
    process: str
    aliases: str
    longitude: float | None
    latitude: float | None
    city: str
    register_activity: str
    years_in_register: str
    latest_releases: str
    likely_same_plant: str
    industry: str


@dataclass(frozen=True)
class Survey:
    candidates: list[Candidate]
    warnings: list[str]


@dataclass(frozen=True)
class _AirRelease:
    plant: str
    """Its id in lower case."""
    pollutant: str
    year: int
    amount_kg: float | None


def _worth_parsing(block: Block) -> np.ndarray:
    if "activity" not in block.rows.column_names:
        return ~block.is_foreign & block.where_pollutant(bool)
    is_metal_works = block.where("activity", lambda word: not word or block.register.industry(word))
    return ~block.is_foreign & (is_metal_works | block.where_pollutant(lambda name: name == "Pb"))


def _air_releases(found: Scan, warnings: list[str]) -> Iterator[_AirRelease]:
    """The latest of each plant and pollutant, with an amount where any year has one."""
    cells = without_withheld_amounts(found, found.cells)
    cells = cells.assign(
        plant=cells["facility_id"].map(cache(lambda cell: shown(cell).lower())),
        pollutant=cells["pollutant"].map(cache(found.register.find_pollutant)),
        year=cells["year"].map(year_in),
    ).dropna(subset=["pollutant", "year"])
    cells = cells[(cells["defect"] == "") & cells["medium"].str.lower().isin(["", "air"])]
    first, second = (Numbers(cells[name], found.mark, "number").values for name in ("amount", "second_amount"))
    grams = cells["unit"].map(cache(lambda unit: unit_g(unit) if reads_as(unit_g, unit) else np.nan)).astype(float)
    amounts_kg = pd.Series(first, cells.index).add(pd.Series(second, cells.index), fill_value=0) * grams / 1e3
    if len(unread := cells[amounts_kg.isna() & (cells["amount"] != "")]):
        example = f'"{shown(unread["amount"].iloc[0])} {unread["unit"].iloc[0]}" in row {unread["row"].iloc[0]}'
        warnings.append(
            f"{found.source.file.name}: {wording.counted(len(unread), 'amount')} not read, such as {example}."
        )
    key = ["plant", "pollutant", "year"]
    parts = cells.assign(kg=amounts_kg.mask(cells["unusable"] != "")).drop_duplicates([*key, "part"])
    sums = parts.groupby(key)["kg"].sum(min_count=1).reset_index()
    latest = sums.assign(is_known=sums["kg"].notna()).sort_values(["is_known", "year"]).groupby(key[:2]).tail(1)
    for plant, pollutant, year, kg in latest[[*key, "kg"]].itertuples(index=False):
        yield _AirRelease(plant, pollutant, int(year), None if np.isnan(kg) else kg)


def _latest_releases(releases: Sequence[_AirRelease]) -> str:
    in_order = sorted(releases, key=lambda release: release.year)
    latest = {
        release.pollutant: f"{release.pollutant} {wording.figure(release.amount_kg)} kg ({release.year})"
        for release in in_order
        if release.amount_kg is not None
    }
    return "; ".join(latest[name] for name in dict.fromkeys(["Pb", *pollutants()]) if name in latest)


def _is_candidate(sites: Sequence[Site], releases: Sequence[_AirRelease]) -> bool:
    """Where the register does not say what a plant does, any metal in its releases will do."""
    released = {release.pollutant for release in releases}
    has_metals = any("metal" in pollutants()[name].kind for name in released)
    is_undescribed = not any(site.activity for site in sites)
    return any(site.industry for site in sites) or "Pb" in released or (is_undescribed and has_metals)


def _likely_same(sites: Sequence[Site], index: SiteIndex, ids: dict[str, str]) -> str:
    signs: dict[str, str] = {}
    for likeness in (likeness for site in sites for likeness in index.like(site)):
        other = ids[likeness.site.facility_id.lower()]
        signs[other] = "same name" if likeness.distance_m is None else signs.get(other, "same place")
    signs.pop(ids[sites[0].facility_id.lower()], None)
    return "; ".join(f"{other} ({sign})" for other, sign in sorted(signs.items()))


def _candidate(sites: Sequence[Site], releases: Sequence[_AirRelease], likely_same: str) -> Candidate:
    """`sites` has the latest description first."""
    plant = sites[0].facility_id
    place = next((site.place for site in sites if site.place), None)
    industries = {site.industry for site in sites}
    return Candidate(
        facility_id=plant,
        name=next((site.name for site in sites if site.name), plant),
        nfr="",
        process="",
        aliases="|".join(sorted({site.other_id for site in sites if site.other_id.lower() not in ("", plant.lower())})),
        longitude=place.longitude if place else None,
        latitude=place.latitude if place else None,
        city=next((site.city for site in sites if site.city), ""),
        register_activity=" ".join(sorted({site.activity for site in sites if site.activity})),
        years_in_register=wording.spans(year for site in sites for year in site.years),
        latest_releases=_latest_releases(releases),
        likely_same_plant=likely_same,
        industry=next((name for name in (NON_FERROUS, IRON_AND_STEEL) if name in industries), ""),
    )


def _require_country(scans: Sequence[Scan], country: str) -> None:
    """A file that names no country may be any country's."""
    held = {found.source.file.name: found.countries or {found.register.country} for found in scans}
    faults = []
    for file, names in held.items():
        codes = {name: find_country(name) for name in names}
        if "" in names or country in codes.values():
            return
        shown_names = sorted({f"{country_name(code)} ({code})" if code else name[:40] for name, code in codes.items()})
        remedy = f"it has no rows of {country_name(country)} ({country}), only of {', '.join(shown_names[:80])}"
        faults.append(Fault(file, f"{remedy}; give one of these as --country, or download another file"))
    raise Refusal(*faults)


def _files(paths: Sequence[Path], settings: RegisterSettings) -> list[File]:
    found = {path: files_in(path) if path.is_dir() else [path] for path in paths}
    faults = [Fault(str(path), "there is no such file") for path in paths if not path.exists()]
    faults += [Fault(str(path), "the folder has no CSV or xlsx file") for path in paths if not found[path]]
    if faults:
        raise Refusal(*faults)
    return [File(path, path.name, settings.decimal, settings.encoding) for files in found.values() for path in files]


def _rank(candidate: Candidate) -> tuple[int, bool, str, str]:
    industry = (NON_FERROUS, IRON_AND_STEEL, "").index(candidate.industry)
    return industry, not candidate.latest_releases.startswith("Pb "), candidate.name, candidate.facility_id


def survey(paths: Sequence[Path], settings: RegisterSettings) -> Survey:
    """The metal works, and the other plants that release lead. The files are joined by the plants' ids."""
    scans = [scan(file, settings.country, settings.mapping, _worth_parsing) for file in _files(paths, settings)]
    if settings.country:
        _require_country(scans, settings.country)
    warnings: list[str] = []
    releases = group_by((one for found in scans for one in _air_releases(found, warnings)), lambda one: one.plant)
    every_site = (site for found in scans for site in found.sites)
    latest_first = sorted(every_site, key=lambda site: (-max(site.years, default=0), site.name, site.facility_id))
    by_plant = group_by(latest_first, lambda site: site.facility_id.lower())
    chosen = {plant: sites for plant, sites in by_plant.items() if _is_candidate(sites, releases.get(plant, []))}
    index = SiteIndex([site for sites in chosen.values() for site in sites])
    ids = {plant: sites[0].facility_id for plant, sites in chosen.items()}
    candidates = [
        _candidate(sites, releases.get(plant, []), _likely_same(sites, index, ids)) for plant, sites in chosen.items()
    ]
    return Survey(sorted(candidates, key=_rank), warnings)

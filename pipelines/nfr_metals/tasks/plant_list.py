"""An export's candidates for the list of plants."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np
import pandas as pd

from nfr_metals import limits, wording
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.downloads.mapping import FileMapping, mappings_of
from nfr_metals.ingest.folder import files_in
from nfr_metals.ingest.registers.opening import open_registers
from nfr_metals.ingest.registers.register import IRON_AND_STEEL, NON_FERROUS
from nfr_metals.ingest.registers.releases import part_of, scan_all, validated_releases
from nfr_metals.ingest.registers.scan import Block, Scan
from nfr_metals.ingest.registers.sightings import year_in
from nfr_metals.ingest.registers.sites import Site, SiteIndex
from nfr_metals.ingest.registers.substances import is_other_substance
from nfr_metals.ingest.registers.unlisted import rounded_ids
from nfr_metals.ingest.tables.layouts import shown
from nfr_metals.ingest.tables.ledger import Ledger
from nfr_metals.ingest.tables.native import Log
from nfr_metals.ingest.tables.source import File
from nfr_metals.library.vocabulary import country_name, find_country, pollutants
from nfr_metals.schemas.downloads import Download
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import RegisterSettings
from nfr_metals.schemas.tables.ingested import Release

_FAULTS_SHOWN = 20
_MOST_VALIDATED = 50_000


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


def _worth_parsing(block: Block) -> np.ndarray:
    is_published = block.register.layout.kind == "published"
    if "activity" not in block.rows.column_names:
        # A substance that we do not know is kept too, so that it is named.
        is_unknown = not is_published and block.where("pollutant", lambda word: not is_other_substance(word))
        return ~block.is_foreign & (block.where_pollutant(bool) | is_unknown)
    is_metal_works = block.where("activity", lambda word: not word or block.register.industry(word))
    return ~block.is_foreign & (is_metal_works | block.where_pollutant(lambda name: name == "Pb"))


def _figures(found: Scan) -> pd.DataFrame:
    """For each of the scan's cells: the `plant` in lower case, our `pollutant` where it goes to air, and the `year`."""
    cells = found.cells
    is_to_air = cells["medium"].str.lower().isin(["", "air"]) & (cells["defect"] == "")
    return pd.DataFrame(
        {
            "plant": cells["facility_id"].map(cache(lambda cell: shown(cell).lower())).astype("str"),
            "pollutant": cells["pollutant"].map(cache(found.register.find_pollutant)).where(is_to_air),
            "year": cells["year"].map(year_in).astype(float),
            "has_amount": (cells["amount"] + cells["second_amount"] != "") & (cells["unusable"] == ""),
        }
    )


def _candidate_ids(scans: Sequence[Scan], figures: Sequence[pd.DataFrame]) -> set[str]:
    """In lower case. Where the register does not say what a plant does, any metal in its releases will do."""
    sites = pd.concat([found.sightings.descriptions for found in scans])
    ids, released = sites["facility_id"].str.lower(), pd.concat(figures)
    metals = [name for name, pollutant in pollutants().items() if "metal" in pollutant.kind]
    of_metals = set(released["plant"][released["pollutant"].isin(metals)]) - set(ids[sites["activity"] != ""])
    return {*ids[sites["industry"] != ""], *released["plant"][released["pollutant"] == "Pb"], *of_metals} - {""}


def _rows_to_validate(found: Scan, figures: pd.DataFrame, candidates: set[str]) -> pd.Series:
    """The plant of each row that is validated, and a blank for the others."""
    is_chosen = figures["plant"].isin(list(candidates))
    is_published = found.source.layout.kind == "published"
    if is_published or is_chosen.sum() > _MOST_VALIDATED:
        # Only the latest figures are shown, and an export has many years.
        years = figures["year"].where(is_chosen & figures["has_amount"])
        is_chosen = years == years.groupby([figures["plant"], figures["pollutant"]]).transform("max")
    if not is_published:
        # A word that is not understood may be why a plant is no candidate, so each is tried in one row.
        words = found.cells[["pollutant", "medium", "unit"]].assign(filled=figures["has_amount"])
        is_chosen |= ~words.duplicated()
    return figures["plant"].where(is_chosen, "")


def _releases(scans: list[Scan], figures: Sequence[pd.DataFrame], candidates: set[str], log: Log) -> list[Release]:
    """They are read as `check` reads those of listed plants."""
    parts = [
        part_of(found, _rows_to_validate(found, own, candidates), log)
        for found, own in zip(scans, figures, strict=True)
    ]
    releases = validated_releases(parts, scans, range(limits.FIRST_YEAR, limits.LAST_YEAR + 1), log)
    log.findings += [finding for found in scans for finding in rounded_ids(found)]
    return [one for one in releases if one.medium == "air" and one.pollutant in pollutants() and not one.unusable]


def _latest_releases(releases: Sequence[Release]) -> str:
    latest = {
        release.pollutant: f"{release.pollutant} {wording.figure(release.amount_g / 1e3)} kg ({release.year})"
        for release in sorted(releases, key=lambda release: release.year)
        if release.amount_g is not None
    }
    return "; ".join(latest[name] for name in dict.fromkeys(["Pb", *pollutants()]) if name in latest)


def _likely_same(sites: Sequence[Site], index: SiteIndex, ids: dict[str, str]) -> str:
    signs: dict[str, str] = {}
    for likeness in (likeness for site in sites for likeness in index.like(site)):
        other = ids[likeness.site.facility_id.lower()]
        signs[other] = "same name" if likeness.distance_m is None else signs.get(other, "same place")
    signs.pop(ids[sites[0].facility_id.lower()], None)
    return "; ".join(f"{other} ({sign})" for other, sign in sorted(signs.items()))


def _candidate(sites: Sequence[Site], releases: Sequence[Release], likely_same: str) -> Candidate:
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


def _files(paths: Sequence[Path], settings: RegisterSettings, ledger: Ledger) -> list[File]:
    found = {path: files_in(path) if path.is_dir() else [path] for path in paths}
    faults = [Fault(str(path), "there is no such file") for path in paths if not path.exists()]
    faults += [Fault(str(path), "the folder has no CSV or xlsx file") for path in paths if not found[path]]
    if faults:
        raise Refusal(*faults)
    files = list(dict.fromkeys(path for files in found.values() for path in files))
    names = Counter(path.name for path in files)
    return [
        File(
            path, path.name if names[path.name] == 1 else str(path), settings.decimal, settings.encoding, ledger=ledger
        )
        for path in files
    ]


def _downloads_of(downloads: Sequence[Download], file: File) -> list[FileMapping]:
    """The file need not be in the inventory folder yet, so any end of its path may be its name under releases."""
    parts = file.path.absolute().parts
    ends = ["/".join(parts[-count:]) for count in range(1, len(parts))]
    found = (one for end in ends for name in (end, f"releases/{end}") for one in mappings_of(name, downloads))
    by_section = group_by((one for one in found if one.settings.table == "releases"), lambda one: one.section)
    return [mappings[0] for mappings in by_section.values()]


def _rank(candidate: Candidate, releases: Sequence[Release]) -> tuple[int, bool, str, str]:
    industry = (NON_FERROUS, IRON_AND_STEEL, "").index(candidate.industry)
    return industry, all(release.pollutant != "Pb" for release in releases), candidate.name, candidate.facility_id


def _candidates(scans: Sequence[Scan], candidate_ids: set[str], releases: Sequence[Release]) -> list[Candidate]:
    every_site = []
    for sightings in (found.sightings for found in scans):
        rows = sightings.descriptions
        every_site += sightings.sites(rows[rows["facility_id"].str.lower().isin(list(candidate_ids))])
    latest_first = sorted(every_site, key=lambda site: (-max(site.years, default=0), site.name, site.facility_id))
    by_plant = group_by(latest_first, lambda site: site.facility_id.lower())
    index, ids = SiteIndex(latest_first), {plant: sites[0].facility_id for plant, sites in by_plant.items()}
    released = group_by(releases, lambda release: release.facility_id)
    candidates = [
        _candidate(sites, released.get(plant, []), _likely_same(sites, index, ids)) for plant, sites in by_plant.items()
    ]
    return sorted(candidates, key=lambda one: _rank(one, released.get(one.facility_id.lower(), [])))


def _why_none(scans: Sequence[Scan]) -> Iterator[str]:
    for source, sites in ((found.source, found.sightings.descriptions) for found in scans):
        start = f"{source.account.name} has {wording.counted(sites['facility_id'].nunique(), 'plant')}"
        if activities := sorted(set(sites["activity"]) - {""}):
            yield (
                f"{start}. None releases lead to air, or has a metal industry's code of E-PRTR, NACE or NAICS "
                f'under "{source.heading("activity")}", which holds such as {", ".join(activities[:5])[:200]}.'
            )
        elif source.layout.section:
            yield (
                f"{start}. None releases a metal to air. To find plants by their code of E-PRTR, NACE or NAICS, map "
                f"activity under {source.layout.section}, or add the register's list of plants."
            )
        else:
            yield f"{start}. None releases a metal to air, and the file does not say what they make."


def survey(paths: Sequence[Path], settings: RegisterSettings) -> Survey:
    """The metal works, and the other plants that release lead. The files are joined by the plants' ids."""
    log, ledger = Log(), Ledger()
    files = _files(paths, settings, ledger)
    opened = open_registers(files, partial(_downloads_of, settings.download), settings.mapping, log.faults)
    scans = scan_all(opened, settings.country, lambda: _worth_parsing, log)
    if log.faults:
        raise Refusal(*log.faults, warnings=[finding.message for finding in ledger.findings])
    if settings.country:
        _require_country(scans, settings.country)
    figures = list(map(_figures, scans))
    ids = _candidate_ids(scans, figures)
    candidates = _candidates(scans, ids, _releases(scans, figures, ids, log))
    warnings = sorted({one.message for one in (*log.findings, *ledger.findings) if one.severity == "warning"})
    # No mapping can mend a published export, and its faulty row may be of a plant that will not be listed.
    published = {found.source.file.name for found in scans if found.source.layout.kind == "published"}
    if faults := [fault for fault in log.faults if fault.file not in published]:
        raise Refusal(*faults, warnings=warnings)
    warnings += [f"If you list its plant, this row will be refused: {fault}" for fault in log.faults[:_FAULTS_SHOWN]]
    return Survey(candidates, [*warnings, *(() if candidates else _why_none(scans))])

"""review.html: Parties by categories, in one file that works offline."""

import base64
import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from itertools import groupby
from pathlib import Path

import jinja2

from nfr_metals import wording
from nfr_metals.library import editions
from nfr_metals.library.vocabulary import country_name, pollutants, unit_g
from nfr_metals.review import category_years as methods
from nfr_metals.review.category_years import CategoryYear
from nfr_metals.review.party import PartyReview
from nfr_metals.review.questions import PartyFinding
from nfr_metals.review.tables import differing_words
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Checks

_FOLDER = Path(__file__).parent
_LISTED = 30
_LEGEND = {
    methods.TIER_1: "Tier 1 table",
    methods.TIER_2: "Tier 2 tables",
    methods.DUST_ONLY: "Only the dust's size fractions agree",
    methods.NOT_REPRODUCED: "No table reproduces it",
    methods.TOO_FEW: "Too few pollutants to tell",
    methods.NO_NUMBERS: "Notation keys or zeros",
}
_SHORT = {methods.NOT_REPRODUCED: "no table", methods.TOO_FEW: "too few"}


@dataclass(frozen=True)
class _Finding:
    place: str
    nfr: str
    cell: str
    subject: str
    check: str
    severity: str
    message: str


@dataclass(frozen=True)
class _Span:
    """Years in a row with one method."""

    years: str
    count: int
    method: str
    label: str
    tables: str
    differing: str


@dataclass(frozen=True)
class _Series:
    name: str
    unit: str
    values: list[float | str | None]
    flagged_years: list[int]


@dataclass(frozen=True)
class _Cell:
    id: str
    name: str
    method: str
    label: str
    warnings: int
    is_significant: bool
    years: list[int]
    methods: list[str]
    spans: list[_Span]
    series: list[_Series]


@dataclass(frozen=True)
class _Party:
    id: str
    name: str
    cells: dict[str, _Cell]
    findings: list[_Finding]
    """Of all its categories and of none, the weightiest first."""
    warnings: int


def party_name(country: str) -> str:
    return country_name(country) if country else "Unnamed Party"


def _finding(finding: PartyFinding) -> _Finding:
    row, has_cell = finding.row, finding.row.nfr in editions.editions()
    return _Finding(
        place=f"{party_name(finding.country) if finding.country or has_cell else ''} {row.nfr}".strip(),
        nfr=row.nfr,
        cell=f"{finding.country}-{row.nfr}" if has_cell else "",
        subject=f"{row.pollutant} {wording.spans(finding.years)}".strip(),
        check=row.check,
        severity=row.severity,
        message=row.message,
    )


def _label(one: CategoryYear) -> str:
    if one.fit:
        return one.fit.tables
    if one.method == methods.NO_NUMBERS:
        return " ".join(sorted(set(one.keys.values()))) or "0"
    return _SHORT.get(one.method, one.method)


def _spans(series: list[CategoryYear]) -> Iterator[_Span]:
    for (method, label), group in groupby(series, lambda one: (one.method, _label(one))):
        same = list(group)
        best = next(iter(same[-1].fits), None)
        years = wording.spans(one.year for one in same)
        tables = "; ".join(f"{part.table.number} ({part.table.title})" for part in best.parts) if best else ""
        yield _Span(years, len(same), method, label, tables, differing_words(best) if best else "")


def _rounded(value: float) -> float:
    return float(f"{value:.6g}")


def _series(series: list[CategoryYear], warnings: list[PartyFinding]) -> Iterator[_Series]:
    def flagged(pollutant: str) -> list[int]:
        return sorted({year for one in warnings if one.row.pollutant == pollutant for year in one.years})

    if bases := {one.activity.basis for one in series if one.activity}:
        name = "Production" if bases == {methods.GIVEN} else "Production (implied where not given)"
        name = name if methods.GIVEN in bases else "Implied production"
        amounts = [_rounded(one.activity.amount_t) if one.activity else None for one in series]
        yield _Series(name, "t", [*amounts], flagged(""))
    for name, known in pollutants().items():
        grams = unit_g(known.unit)
        values = [_rounded(one.grams[name] / grams) if name in one.grams else one.keys.get(name) for one in series]
        if any(value is not None for value in values):
            yield _Series(name, known.unit, values, flagged(name))


def _cell(country: str, series: list[CategoryYear], findings: list[PartyFinding]) -> _Cell:
    latest = series[-1]
    warnings = [finding for finding in findings if finding.row.severity == "warning"]
    return _Cell(
        id=f"{country}-{latest.nfr}",
        name=editions.newest(latest.nfr).name,
        method=latest.method,
        label=_label(latest),
        warnings=len(warnings),
        is_significant=any(finding.row.is_significant for finding in warnings),
        years=[one.year for one in series],
        methods=[one.method for one in series],
        spans=list(_spans(series)),
        series=list(_series(series, warnings)),
    )


def _parties(parties: Sequence[PartyReview], findings: Sequence[PartyFinding]) -> Iterator[_Party]:
    found = group_by(findings, lambda finding: (finding.country, finding.row.nfr))
    by_party = group_by(findings, lambda finding: finding.country)
    for party in sorted(parties, key=lambda party: party_name(party.country)):
        cells = {
            nfr: _cell(party.country, series, found.get((party.country, nfr), []))
            for nfr, series in group_by(party.years, lambda one: one.nfr).items()
        }
        own = [_finding(finding) for finding in by_party.get(party.country, [])]
        warnings = sum(finding.severity == "warning" for finding in own)
        yield _Party(party.country or "party", party_name(party.country), cells, own, warnings)


def review_page(parties: Sequence[PartyReview], findings: Sequence[PartyFinding], files: Sequence[str]) -> bytes:
    """`findings` come weightiest first."""
    rows = list(_parties(parties, findings))
    warnings = [finding for finding in findings if finding.row.severity == "warning"]
    script = (_FOLDER / "page.js").read_text("utf-8")
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    named = wording.listed(files) if len(files) <= 3 else wording.counted(len(files), "file")
    page = environment.from_string((_FOLDER / "page.html.j2").read_text("utf-8")).render(
        summary=f"{len(rows)} {'Party' if len(rows) == 1 else 'Parties'} and "
        f"{wording.counted(len(warnings), 'warning')}, from {named}.",
        legend=_LEGEND,
        significance=wording.percent(Checks().significance_pct / 100),
        categories={nfr: editions.newest(nfr).name for nfr in editions.editions()},
        parties=rows,
        lists={
            "What was not read": [_finding(one) for one in warnings if not one.row.nfr],
            "The weightiest warnings": [_finding(one) for one in [one for one in warnings if one.row.nfr][:_LISTED]],
        },
        parties_data=[asdict(party) for party in rows],
        style=(_FOLDER / "page.css").read_text("utf-8"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return page.encode(errors="replace")

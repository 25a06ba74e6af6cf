"""Whether the parts stay within their wholes: the fractions and the metals of dust, and the PAHs."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Protocol

import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.checks.judgements import above
from nfr_metals.checks.one_cause import in_annex_order
from nfr_metals.checks.registry import check
from nfr_metals.library.vocabulary import pollutants, unit_g
from nfr_metals.schemas.findings import Finding, OfFigure, Severity
from nfr_metals.schemas.readers import Rows
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Checks
from nfr_metals.schemas.tables.analysis import ImpliedFactor
from nfr_metals.schemas.tables.emissions import Contribution, Emission

_DUST_FRACTIONS = ("BC", "PM2.5", "PM10", "TSP")
_PAHS = tuple(name for name, known in pollutants().items() if known.kind == "pah")
_MOST_PAH4_OVER_PARTS = 2


class Figure(OfFigure, Protocol):
    @property
    def value(self) -> float | None: ...

    @property
    def unit(self) -> str: ...


def tonnes_of(figures: Iterable[Figure]) -> dict[tuple[int, str], dict[str, float]]:
    """The figures that are numbers, by year and category, and then by pollutant."""
    tonnes: dict[tuple[int, str], dict[str, float]] = {}
    for row in figures:
        if row.value is not None:
            tonnes.setdefault((row.year, row.nfr), {})[row.pollutant] = row.value * unit_g(row.unit) / 1e6
    return tonnes


def parts_above_wholes(tonnes: Mapping[str, float], limits: Checks) -> Iterator[tuple[str, str]]:
    """`tonnes` holds one year of a category, by pollutant."""
    pairs = [*itertools.pairwise(name for name in _DUST_FRACTIONS if name in tonnes)]
    pairs += [(name, "PAH4") for name in _PAHS if name in tonnes and "PAH4" in tonnes]
    margin = 1 + limits.dust_margin_pct / 100
    return ((part, whole) for part, whole in pairs if above(tonnes[part], tonnes[whole] * margin))


@check
def part_above_whole(emissions: Sequence[Emission], limits: Checks) -> Iterator[Finding]:
    for (year, nfr), tonnes in tonnes_of(emissions).items():
        for part, whole in parts_above_wholes(tonnes, limits):
            first, second = wording.apart(tonnes[part], tonnes[whole])
            yield Finding(
                "dust-order",
                f"{part} ({first} t in {year}) exceeds {whole} ({second} t), of which it is a part.",
                year,
                nfr,
                part,
                size=tonnes[part] - tonnes[whole],
                remedy="Take both figures from one source.",
                pollutants=f"{part}+{whole}",
            )


@check
def pah4_far_above_parts(emissions: Sequence[Emission]) -> Iterator[Finding]:
    """Where a part is a notation key, it may hold the difference."""
    names = (*_PAHS, "PAH4")
    for (year, nfr), tonnes in tonnes_of(emissions).items():
        if not all(name in tonnes for name in names):
            continue
        whole_t, parts_t = tonnes["PAH4"], sum(tonnes[name] for name in _PAHS)
        if above(whole_t, _MOST_PAH4_OVER_PARTS * parts_t):
            whole, parts = wording.apart(whole_t, parts_t)
            yield Finding(
                "dust-order",
                f"PAH4 ({whole} t in {year}) is over twice the sum of its four parts ({parts} t).",
                year,
                nfr,
                "PAH4",
                size=whole_t - parts_t,
                remedy="Check that it holds only these four, and that they cover the same production.",
                pollutants="+".join(names),
            )


@check
def metals_exceed_dust(
    emissions: Sequence[Emission], factors: Sequence[ImpliedFactor], limits: Checks
) -> Iterator[Finding]:
    """Mercury leaves as vapour. A filter that takes the dust and spares the metals is no fault of the tables."""
    defaults = {(row.year, row.nfr, row.pollutant) for row in factors if row.is_guidebook_only and not row.is_abated}
    for (year, nfr), tonnes in tonnes_of(emissions).items():
        metals = {name: amount for name, amount in tonnes.items() if pollutants()[name].kind == "metal"}
        total = sum(metals.values())
        if "TSP" not in tonnes or not metals or not above(total, tonnes["TSP"] * (1 + limits.dust_margin_pct / 100)):
            continue
        metals_t, dust_t = wording.apart(total, tonnes["TSP"], 3)
        message = (
            f"The metals but Hg add up to {metals_t} t in {year}, most of it {max(metals, key=metals.__getitem__)}, "
            f"but all dust is {dust_t} t."
        )
        severity: Severity = "warning"
        remedy = "Check the factors and the abatement of both."
        if all((year, nfr, name) in defaults for name in ["TSP", *metals]):
            severity, remedy = "info", "The Guidebook's own tables cause this; only factors of your own would mend it."
        yield Finding(
            "metals-exceed-dust",
            message,
            year,
            nfr,
            "TSP",
            severity=severity,
            size=total - tonnes["TSP"],
            remedy=remedy,
            pollutants="+".join(["TSP", *metals]),
        )


@check
def own_fraction_beside_defaults(terms: Rows[Contribution]) -> Iterator[Finding]:
    """The fractions may then be in order, and still be those of two different plants."""
    fractions = _DUST_FRACTIONS[1:]
    is_by_factor = pc.field("is_own_factor") | (pc.field("factor_type") == "D")
    dust = terms.where(pc.field("pollutant").isin(fractions) & is_by_factor & (pc.field("activity_t") > 0))
    parcels = group_by(dust, lambda row: (row.year, row.nfr, row.process, row.technology, row.facility_id))
    for (year, nfr, process, _, _), own_terms in parcels.items():
        own = in_annex_order(term.pollutant for term in own_terms if term.is_own_factor)
        defaults = [name for name in in_annex_order(term.pollutant for term in own_terms) if name not in own]
        if own and defaults:
            message = (
                f"For {process} production, you give a factor for {wording.listed(own)}, but the Guidebook's is used "
                f"for {wording.listed(defaults)}, so the fractions do not come from one source. Give all three."
            )
            names = "+".join(fractions)
            yield Finding("dust-order", message, year, nfr, own[-1], cause=message, pollutants=names)

"""Whether the ratios of the projections reach every category, and keep the parts within their wholes."""

from collections.abc import Iterator, Sequence

from nfr_metals import wording
from nfr_metals.checks.dust import parts_above_wholes, tonnes_of
from nfr_metals.checks.judgements import above
from nfr_metals.checks.registry import check
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.projection_inputs import Projection
from nfr_metals.schemas.tables.projections import ProductionRatio, ProjectedEmission, ProjectedTerm, UnusedProjection

_LIKE_A_PERCENTAGE = 10
"""A ratio from here on is more likely an index or a percentage than a tenfold rise."""


def _series_name(row: Projection | UnusedProjection) -> str:
    return " ".join(filter(None, [row.scenario, row.process, row.pollutant or "production"]))


@check
def nothing_to_project(settings: Settings, rows: Sequence[Projection]) -> Iterator[Finding]:
    if rows and not settings.projected_years:
        message = f"projections was not used, since no year under [projections] lies after {settings.base_year}."
        yield Finding("ignored-input", message, remedy="Add the years to project.")


@check
def held_at_base_year(
    settings: Settings, rows: Sequence[Projection], figures: Sequence[ProjectedEmission]
) -> Iterator[Finding]:
    scenarios = {nfr: {row.scenario for row in own} for nfr, own in group_by(rows, lambda row: row.nfr).items()}
    for nfr in sorted({row.nfr for row in figures if row.value is not None}):
        if "WM" not in scenarios.get(nfr, ()):
            lacking, held = (" of WM", "that scenario is") if nfr in scenarios else ("", "its projections are")
            first, last = settings.projected_years[0], settings.projected_years[-1]
            yield Finding(
                "incomplete",
                f"projections has no rows{lacking} for it, so {held} held at the figures of {settings.base_year}.",
                first,
                nfr,
                last_year=last,
                remedy="Give its ratios, or a ratio of 1 if nothing is expected to change.",
            )


@check
def ratio_not_taken(
    settings: Settings, unused: Sequence[UnusedProjection], ratios: Sequence[ProductionRatio]
) -> Iterator[Finding]:
    for row in unused:
        producing = sorted({own.process for own in ratios if own.nfr == row.nfr})
        if row.process and row.process not in producing:
            reason = f"{settings.base_year} has no production of that process"
            remedy = f"Name {' or '.join(producing)}, or leave the process blank." if producing else ""
        else:
            reason, remedy = f"{settings.base_year} has no number for it, or other rows take its place", ""
        message = f"The ratios of {_series_name(row)} ({row.origin}) enter no projection: {reason}."
        yield Finding("ignored-input", message, nfr=row.nfr, remedy=remedy or "Mend or remove those rows.")


@check
def projected_part_above_whole(
    settings: Settings, emissions: Sequence[Emission], figures: Sequence[ProjectedEmission]
) -> Iterator[Finding]:
    """Once for each pair, in the first year. A pair that is out of order in the base year has a finding already."""
    base = tonnes_of(row for row in emissions if row.year == settings.base_year) if figures else {}
    named = {(nfr, *pair) for (_, nfr), own in base.items() for pair in parts_above_wholes(own, settings.checks)}
    for scenario, rows in group_by(figures, lambda row: row.scenario).items():
        for (year, nfr), tonnes in tonnes_of(rows).items():
            for part, whole in parts_above_wholes(tonnes, settings.checks):
                if (nfr, part, whole) not in named:
                    named.add((nfr, part, whole))
                    part_t, whole_t = wording.apart(tonnes[part], tonnes[whole])
                    yield Finding(
                        "dust-order",
                        f"In the projection {scenario}, {part} ({part_t} t in {year}) exceeds {whole} ({whole_t} t), "
                        "of which it is a part.",
                        year,
                        nfr,
                        part,
                        remedy=f"In projections, give {part} a ratio that fits that of {whole}.",
                    )


@check
def ratio_like_a_percentage(settings: Settings, rows: Sequence[Projection]) -> Iterator[Finding]:
    large = (row for row in rows if row.ratio >= _LIKE_A_PERCENTAGE)
    for nfr, own in group_by(large, lambda row: row.nfr).items():
        row = max(own, key=lambda row: row.ratio)
        others = f" The category has {len(own)} such ratios." if len(own) > 1 else ""
        yield Finding(
            "projection-ratio",
            f"{_series_name(row)} ({row.origin}) is {row.ratio:g} times that of {settings.base_year} in {row.year}."
            + others,
            nfr=nfr,
            remedy=f"If it is an index or a percentage, write {row.ratio / 100:g}.",
        )


@check
def additional_measure_weaker(terms: Sequence[ProjectedTerm]) -> Iterator[Finding]:
    """A series of WaM replaces that of WM from the base year on, so a later anchor undoes the existing measure."""
    emitting = (row for row in terms if row.base_value and row.factor_basis)
    weaker = []
    for same in group_by(emitting, lambda row: (row.nfr, row.year, row.process, row.pollutant, row.component)).values():
        by_scenario = {row.scenario: row for row in same}
        existing, additional = by_scenario.get("WM"), by_scenario.get("WaM")
        if existing and additional and additional.value and above(additional.factor_ratio, existing.factor_ratio):
            weaker.append((existing, additional))
    for nfr, pairs in group_by(weaker, lambda pair: pair[0].nfr).items():
        existing, additional = max(pairs, key=lambda pair: pair[1].factor_ratio - pair[0].factor_ratio)
        more, less = wording.apart(additional.factor_ratio, existing.factor_ratio)
        yield Finding(
            "projection-ratio",
            f"In {existing.year}, {existing.component} per tonne has the ratio {more} with additional measures "
            f"({additional.factor_origin}), and only {less} without them ({existing.factor_origin}).",
            nfr=nfr,
            remedy="The rows of WaM replace those of WM. Repeat the earlier anchors of WM in WaM, and give the ratio "
            "that both measures reach together.",
        )


@check
def estimates_without_ratio(settings: Settings, terms: Sequence[ProjectedTerm]) -> Iterator[Finding]:
    """Only a row with a blank process reaches them, so they would outlast the closure of every process."""
    with_ratio = {(row.scenario, row.nfr) for row in terms if row.production_basis}
    held = (
        row
        for row in terms
        if row.base_value and not (row.process or row.production_basis) and (row.scenario, row.nfr) in with_ratio
    )
    for nfr, own in group_by(held, lambda row: row.nfr).items():
        yield Finding(
            "projection-ratio",
            f"Your estimates or the undivided reports of {wording.listed(dict.fromkeys(row.pollutant for row in own))} "
            f"belong to no one process, so they keep the production of {settings.base_year}.",
            nfr=nfr,
            remedy="Add a ratio of production with a blank process, or a ratio of 1 if nothing is expected to change.",
        )

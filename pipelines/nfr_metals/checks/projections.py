"""Whether the ratios of the projections reach every category, and keep the parts within their wholes."""

from collections.abc import Iterator, Sequence

from nfr_metals.checks.registry import check
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.projection_inputs import Projection
from nfr_metals.schemas.tables.projections import ProductionRatio, ProjectedEmission, UnusedProjection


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
        what = " ".join(filter(None, [row.scenario, row.process, row.pollutant or "production"]))
        producing = sorted({own.process for own in ratios if own.nfr == row.nfr})
        if row.process and row.process not in producing:
            reason = f"{settings.base_year} has no production of that process"
            remedy = f"Name {' or '.join(producing)}, or leave the process blank." if producing else ""
        else:
            reason, remedy = f"{settings.base_year} has no number for it, or other rows take its place", ""
        message = f"The ratios of {what} ({row.origin}) enter no projection: {reason}."
        yield Finding("ignored-input", message, nfr=row.nfr, remedy=remedy or "Mend or remove those rows.")

"""What a year lacks. All that a category lacks in the same years is one finding, so a new year has one to-do list."""

from collections.abc import Iterator, Sequence

from nfr_metals.checks.one_cause import SharedFinding
from nfr_metals.checks.registry import check
from nfr_metals.checks.remedies import setting
from nfr_metals.library.edition import TOTAL
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.ingested import Activity
from nfr_metals.schemas.tables.production import NationalProduction

_KIND = "lacking-input"


def _remedy_for_missing(missing: NationalProduction, category: list[NationalProduction], settings: Settings) -> str:
    """Only the settings that would fill this very year. A missing total stands for any process."""
    given = [row for row in category if row.filled_from in ("", str(row.year)) and row.basis != "missing"]
    series = group_by(given, lambda row: row.process)
    candidates = list(series.values()) if missing.process == TOTAL else [series.get(missing.process, [])]
    remedy = "Give the amount in activity, or NO if there was none"
    for rows in filter(None, candidates):
        end = rows[0] if missing.year < rows[0].year else rows[-1] if missing.year > rows[-1].year else None
        if end and end.amount_t is not None and settings.of(missing.nfr).extrapolate == "none":
            extrapolate = setting('extrapolate = "nearest" or "trend"', missing.nfr)
            return f"{remedy}; or set {extrapolate}, or add the table surrogates."
    if any(row.amount_t for rows in candidates for row in rows):
        return f"{remedy}; or add the table surrogates, since no gap is filled from a notation key."
    return f"{remedy}."


@check
def production_missing(
    production: Sequence[NationalProduction],
    emissions: Sequence[Emission],
    activity: Sequence[Activity],
    settings: Settings,
) -> Iterator[Finding]:
    figures = group_by(emissions, lambda row: (row.year, row.nfr))
    with_activity = {row.nfr for row in activity}
    by_category = group_by(production, lambda row: row.nfr)
    for row in production:
        if row.basis != "missing" or row.year not in settings.years:
            continue
        own = figures[row.year, row.nfr]
        has_numbers = any(emission.value is not None for emission in own)
        if (row.nfr in with_activity or not has_numbers) and not all(emission.key_origin for emission in own):
            remedy = _remedy_for_missing(row, by_category[row.nfr], settings)
            process = "" if row.process == TOTAL else f" ({row.process})"
            lack = f"Production{process} is not known, so it is not estimated."
            yield SharedFinding(
                "incomplete",
                f"{lack} {remedy}",
                row.year,
                row.nfr,
                cause=row.process + remedy,
                kind=_KIND,
                opening=lack,
                advice=(remedy,),
            )

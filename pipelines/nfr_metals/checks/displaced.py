"""The compiler's work that a notation key or an estimate keeps out of the figures, as after moving in."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.checks.one_cause import in_annex_order
from nfr_metals.checks.registry import check
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import Rows
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.emissions import Contribution, Emission
from nfr_metals.schemas.tables.ingested import Estimate, NotationKey
from nfr_metals.schemas.tables.plants import Report
from nfr_metals.schemas.tables.production import NationalProduction

_BY_KEY = ("key", "key-of-pm25")
_MOST_GROUPS = 4
_REPORTS = "the plants' reports of"


@dataclass(frozen=True)
class _Displaced:
    what: str
    """The input that is not used."""
    figure: Emission
    by_row: NotationKey | Estimate


def _pollutants_and_years(figures: Iterable[tuple[str, int]]) -> str:
    """Pollutants with the same years stand together."""
    by_pollutant = group_by(figures, lambda figure: figure[0])
    spans = {name: wording.spans(year for _, year in by_pollutant[name]) for name in in_annex_order(by_pollutant)}
    groups = group_by(spans, spans.__getitem__)
    if len(groups) > _MOST_GROUPS:
        years = [year for own in by_pollutant.values() for _, year in own]
        return f"{wording.listed(spans)}, between {min(years)} and {max(years)}"
    return "; ".join(f"{wording.listed(names)} in {years}" for years, names in groups.items())


def _message(displaced: Sequence[_Displaced]) -> str:
    unused = [
        f"{what} {wording.spans(one.figure.year for one in own)}"
        for what, own in group_by(displaced, lambda one: one.what).items()
    ]
    by_table = group_by(displaced, lambda one: (one.by_row.file, isinstance(one.by_row, Estimate)))
    steps = [
        f"In {file}, {'remove the estimates' if is_estimate else 'remove or shorten the keys'} of "
        f"{_pollutants_and_years((one.by_row.pollutant, one.figure.year) for one in own)}."
        for (file, is_estimate), own in sorted(by_table.items())
    ]
    if any(isinstance(one.by_row, Estimate) and one.what == _REPORTS for one in displaced):
        steps.append(
            "Or keep an estimate for what the plants do not report: lower it to that, and set its covers to rest."
        )
    return f"Your notation keys or estimates take the place of {wording.listed(unused)}. {' '.join(steps)}"


@check
def displaced_input(
    emissions: Sequence[Emission],
    reports: Sequence[Report],
    estimates: Sequence[Estimate],
    keys: Sequence[NotationKey],
    production: Sequence[NationalProduction],
    terms: Rows[Contribution],
    settings: Settings,
) -> Iterator[Finding]:
    """One for each category. Rows are named by their content, so that sorting a table changes no finding."""
    figures = {(row.year, row.nfr, row.pollutant): row for row in emissions}
    replacing = {(row.year, row.nfr, row.pollutant): row for row in estimates if row.covers != "extra"}
    by_rows: dict[tuple[int, str, str], NotationKey | Estimate] = dict(replacing)
    for key in keys:
        years = range(key.first_year or settings.first_year, (key.last_year or settings.last_year) + 1)
        by_rows |= {(year, key.nfr, key.pollutant): key for year in years}
    unused: list[tuple[str, tuple[int, str, str]]] = []
    for report in reports:
        if report.obstacle in ("key", "estimate") and report.share > 0 and not report.is_derived:
            unused.append((_REPORTS, (report.year, report.nfr, report.pollutant)))
    for estimate in estimates:
        place = (estimate.year, estimate.nfr, estimate.pollutant)
        if place in figures and figures[place].decided_by in _BY_KEY:
            unused.append(("the estimates of", place))
    on_production = terms.arrow.filter(pc.field("activity_t") > 0).group_by(["year", "nfr"]).aggregate([])
    idle = {(row.year, row.nfr) for row in production if row.amount_t}
    idle -= {(row["year"], row["nfr"]) for row in on_production.to_pylist()}
    for own_year in group_by((place for place in figures if place[:2] in idle), lambda place: place[:2]).values():
        # Where the production has factors, only the figures that it would give are worth naming.
        computable = [place for place in own_year if figures[place].displaced_value is not None]
        unused += [("the production of", place) for place in computable or own_year]
    displaced = [
        _Displaced(what, figures[place], by_rows[place])
        for what, place in unused
        if place in by_rows and place in figures
    ]
    for nfr, own in group_by(displaced, lambda one: one.figure.nfr).items():
        all_years = [one.figure.year for one in own]
        names = "+".join(in_annex_order(one.figure.pollutant for one in own))
        yield Finding("ignored-input", _message(own), min(all_years), nfr, pollutants=names, last_year=max(all_years))


@check
def key_over_number(emissions: Sequence[Emission]) -> Iterator[Finding]:
    for row in emissions:
        if row.decided_by == "key" and row.notation in ("NO", "NE") and row.displaced_value:
            message = (
                f"notation_keys sets {row.notation}, but the inputs give {wording.figure(row.displaced_value)} "
                f"{row.unit} in {row.year}, which is left out. Remove the key, or explain it in notes."
            )
            yield Finding.about(row, "incomplete", message, cause=row.notation, size=row.year)

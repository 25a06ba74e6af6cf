"""Activity data: where production comes from, and how each missing year was filled."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.library.vocabulary import NOTATION_KEYS
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.phrases import (
    alike,
    by_number,
    capitalised,
    clauses_of,
    paragraph,
    production_of,
    years,
)
from nfr_metals.reports.chapter.sections.production_table import production_table
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import origins
from nfr_metals.schemas.tables.ingested import Activity, Surrogate
from nfr_metals.schemas.tables.production import FILLED, Production

_FROM_YEARS = {
    "interpolated": "interpolated linearly from the figures of {}",
    "route-interpolated": "given, but for a route that is interpolated from {}",
    "extrapolated": "extrapolated by holding the figure of {}",
    "trend": "extrapolated along the trend of {}",
    "surrogate": "scaled from a surrogate statistic, by its ratio to production in {}",
}


@dataclass(frozen=True)
class ActivityData:
    activity: Table
    activity_summary: Md
    activity_sources: Md
    gaps: list[Md]
    has_filled_years: bool
    confidential_years: Md


def rows_used(category: Category, activity: Sequence[Activity]) -> list[Activity]:
    """The given rows of the inventory's years, and those outside that a gap was filled from."""
    # With years across the columns, one row of the file is the origin of them all, blank ones too.
    used = {
        (origin, year)
        for row in category.production_rows
        if row.basis != "missing"
        for origin in origins(row.activity_origin)
        for year in row.given_years + [row.year] * (row.basis in ("given", "route-interpolated", "difference"))
    }
    return [row for row in activity if (row.origin, row.year) in used]


def _subject(category: Category, processes: list[str]) -> tuple[Md, str]:
    """With its verb. A missing total stands for all processes."""
    names = [name for name in processes if name != "total"]
    if "total" not in processes:
        return capitalised(production_of(names)), "is"
    if category.edition.processes_add_up or not category.edition.summed_processes:
        return Md("Total production" if names else "Production"), "is"
    return capitalised(wording.listed(map(category.product_name, ["total", *names]))), "are" if names else "is"


def _sources(category: Category, activity: Sequence[Activity]) -> Iterator[str]:
    used = rows_used(category, activity)
    cited, unsourced = [], ""
    by_source = group_by(used, lambda row: row.source)
    for source, rows in sorted(by_source.items(), key=lambda item: (min(row.year for row in item[1]), item[0])):
        span = {row.year for row in rows}
        what = years(span)
        if any(row.year in span and row.source != source for row in used):
            spans = {
                name: years(row.year for row in own) for name, own in group_by(rows, lambda row: row.process).items()
            }
            what = Md(wording.listed(f"{production_of(names)} in {when}" for when, names in alike(spans).items()))
        if source:
            cited.append((what, category.cite([source])))
        else:
            unsourced = what
    if cited:
        (what, mark), *others = cited
        clauses = [f"The figures for {what} are taken from {mark}", *(f"those for {w} from {m}" for w, m in others)]
        yield f"{clauses_of(clauses)}."
    if unsourced:
        yield f"No source is on record for {unsourced}."
    if unused := category.cite({row.source for row in activity} - set(by_source)):
        yield f"Further figures are on record from {unused}, but enter no estimate."


def _within_total(category: Category) -> str:
    """Where the Tier 1 factors cover a whole works."""
    estimated = {(term.year, term.process) for term in category.terms}
    rows = [
        row
        for row in category.production_rows
        if (row.amount_t or row.is_confidential)
        and not row.is_in_total
        and (row.year, "total") in estimated
        and (row.year, row.process) not in estimated
    ]
    if not (rows and category.edition.total_covers_all):
        return ""
    return (
        f"In {years(row.year for row in rows)} the Tier 1 factors cover the whole works, so nothing is added for "
        f"{production_of(row.process for row in rows)}."
    )


def _summary(category: Category, activity: Sequence[Activity]) -> Md:
    producing = {row.process for row in category.production_rows if row.amount_t or row.is_confidential}
    summed = sorted(process for process in producing - {"total"} if category.product_of(process) == "total")
    apart = sorted(process for process in producing if category.product_of(process) != "total")
    is_own_name = category.activity_name != category.edition.activity
    produced = (
        f"yearly tonnage of “{escape(category.activity_name)}”"
        if is_own_name
        else f"{category.activity_name.lower()} each year"
    )
    if summed:
        how = by_number(len(summed), "from", "split into")
        opening = f"The activity is the {produced}, {how} {production_of(summed)}."
    elif apart and "total" not in producing:
        opening = f"The activity is the yearly tonnage of {production_of(apart)}."
    else:
        opening = f"The activity is the {produced}."
    if len(apart) > 1 and not summed and "total" not in producing:
        beside = "These do not add up to one product."
    elif apart and (summed or "total" in producing):
        beside = (
            f"{capitalised(production_of(apart))} {by_number(len(apart), 'has its', 'have their')} own activity, "
            "which is no part of that total."
        )
    else:
        beside = ""
    unsplit = {
        row.year
        for row in category.production_rows
        if row.process == "total" and row.basis != "missing" and not row.notation
    }
    only_total = f"For {years(unsplit)} only the total is known." if summed and unsplit else ""
    return paragraph(opening, beside, only_total, _within_total(category), *_sources(category, activity))


def _without_amounts(category: Category, activity: Sequence[Activity]) -> Md:
    keyed = [row for row in category.production_rows if row.notation or row.amount_t == 0]
    states = [
        f"{key} ({NOTATION_KEYS[key]}) for {years(row.year for row in rows)}"
        for key, rows in group_by(keyed, lambda row: row.notation or "NO").items()
    ]
    if not states:
        return paragraph("No figures of national production are at hand.", *_sources(category, activity))
    return Md(category.citing(f"Production is given as {clauses_of(states)}", (row.source for row in activity)) + ".")


def _anchors(given: list[int]) -> str:
    return " and ".join(map(str, given)) if len(given) == 2 else years(given)


def _how_split(category: Category, row: Production, activity: Sequence[Activity]) -> str:
    """The years that a split comes from are those of the shares, and those of the total."""
    used, given = origins(row.activity_origin), row.given_years
    unsplit = {year for year, rows in category.production.items() if any(each.basis == "split" for each in rows)}
    with_shares = {each.year for each in activity if each.origin in used and each.process != "total"}
    shares = [year for year in given if year in with_shares - unsplit]
    totals = [year for year in given if year not in shares]
    total = "the given total" if row.year in given else f"a total that is gap-filled from {_anchors(totals or given)}"
    return f"{total}, split by the processes' shares in {_anchors(shares or given)}"


def _how_filled(
    category: Category, row: Production, activity: Sequence[Activity], surrogates: Sequence[Surrogate]
) -> str:
    given = row.given_years
    if row.basis == "split":
        how = _how_split(category, row, activity)
    elif given and row.basis in _FROM_YEARS:
        how = _FROM_YEARS[row.basis].format(_anchors(given))
    else:
        how = FILLED[row.basis]
    used = origins(row.activity_origin)
    return category.citing(how, (each.source for each in surrogates if each.origin in used))


def _gaps(category: Category, activity: Sequence[Activity], surrogates: Sequence[Surrogate]) -> Iterator[Md]:
    """A sentence for each way in which years were filled, or left open."""
    production = category.production_rows
    occurring = {row.year for row in category.figures if row.notation != "NO"}
    states: dict[str, list[Production]] = {}
    for row in production:
        if row.basis in FILLED:
            states.setdefault(_how_filled(category, row, activity, surrogates), []).append(row)
        elif row.basis == "missing":
            if row.year in occurring:
                states.setdefault("not known", []).append(row)
        elif row.notation not in ("", "NO"):
            states.setdefault(f"given as {row.notation} ({NOTATION_KEYS[row.notation]})", []).append(row)
    for state, rows in states.items():
        by_process = group_by(rows, lambda row: row.process)
        for span, processes in alike(
            {name: years(row.year for row in own) for name, own in by_process.items()}
        ).items():
            subject, verb = _subject(category, processes)
            yield Md(f"{subject} for {span} {verb} {state}.")


def activity_data(category: Category, activity: Sequence[Activity], surrogates: Sequence[Surrogate]) -> ActivityData:
    table = production_table(category)
    return ActivityData(
        activity=table,
        activity_summary=_summary(category, activity) if table else _without_amounts(category, activity),
        activity_sources=category.cite(row.source for row in rows_used(category, activity)),
        gaps=list(_gaps(category, activity, surrogates)) if table else [],
        has_filled_years=bool(category.filled_years),
        confidential_years=years(category.secret_years),
    )

"""What to ask about a category's series: steps from one year to the next."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from nfr_metals import wording
from nfr_metals.checks.judgements import jumps
from nfr_metals.library.vocabulary import pollutants, unit_g
from nfr_metals.review.category_years import GIVEN, MEDIAN, CategoryYear
from nfr_metals.review.national import National
from nfr_metals.review.questions import Question, tables_words
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.settings import Checks
from nfr_metals.wording import figure


def amount_words(pollutant: str, grams: float) -> str:
    unit = pollutants()[pollutant].unit
    return f"{figure(grams / unit_g(unit))} {unit}"


def _larger(old: CategoryYear, new: CategoryYear, pollutant: str) -> CategoryYear:
    """What is at stake in a fall is the figure before it."""
    return max(new, old, key=lambda one: abs(one.grams[pollutant]))


def _weightiest(old: CategoryYear, new: CategoryYear, names: list[str], national: National) -> str:
    def weight(name: str) -> tuple[float, float]:
        one = _larger(old, new, name)
        found = national.weight(one.year, name, one.grams[name])
        return found.national_share or 0, found.thresholds

    return max(names, key=weight)


def _question(finding: Finding, old: CategoryYear, new: CategoryYear, pollutant: str) -> Question:
    larger = _larger(old, new, pollutant)
    return Question(finding, pollutant, larger.grams[pollutant], larger.year)


def _tables_change(old: CategoryYear, new: CategoryYear) -> str:
    if old.fit and new.fit and old.fit.tables != new.fit.tables:
        return f" The method changes with it, from {tables_words(old.fit.parts)} to {tables_words(new.fit.parts)}."
    return ""


def _follow_production(old: CategoryYear, new: CategoryYear, names: list[str], limits: Checks) -> list[str]:
    """A median under one table is too rough to say that production moved."""
    was, now = old.activity, new.activity
    if not was or not now or was.basis == MEDIAN or was.basis != now.basis or not (was.amount_t and now.amount_t):
        return []
    if not jumps(was.amount_t, now.amount_t, limits):
        return []
    return [name for name in names if not jumps(old.grams[name] / was.amount_t, new.grams[name] / now.amount_t, limits)]


def _production_step(old: CategoryYear, new: CategoryYear, names: list[str], lead: str) -> Question:
    assert old.activity and new.activity
    subject = "Production" if new.activity.basis == GIVEN else "The implied production"
    message = (
        f"{subject} goes from {figure(old.activity.amount_t)} t in {old.year} to {figure(new.activity.amount_t)} t in "
        f"{new.year}, and {wording.listed(names)} with it.{_tables_change(old, new)} Ask what happened."
    )
    finding = Finding("series-jump", message, new.year, new.nfr, lead if len(names) == 1 else "", cause=str(new.year))
    return _question(finding, old, new, lead)


def _figure_step(old: CategoryYear, new: CategoryYear, names: list[str], lead: str) -> Question:
    others = [name for name in names if name != lead]
    message = (
        f"{lead} goes from {amount_words(lead, old.grams[lead])} in {old.year} to {amount_words(lead, new.grams[lead])} "
        f"in {new.year}{f', and {wording.listed(others)} with it' if others else ''}.{_tables_change(old, new)} "
        "Ask whether the plants or the method changed."
    )
    finding = Finding("series-jump", message, new.year, new.nfr, lead, size=abs(new.grams[lead] - old.grams[lead]))
    return _question(finding, old, new, lead)


def about_steps(series: Sequence[CategoryYear], national: National, limits: Checks) -> Iterator[Question]:
    """Pollutants that move the same way in one year are one finding, on the weightiest of them."""
    for old, new in pairwise(series):
        if new.year != old.year + 1:
            continue
        both = [name for name in new.grams if name in old.grams]
        moved = [name for name in both if jumps(old.grams[name], new.grams[name], limits)]
        if following := _follow_production(old, new, moved, limits):
            yield _production_step(old, new, following, _weightiest(old, new, following, national))
        rising = [name for name in moved if name not in following and new.grams[name] > old.grams[name]]
        falling = [name for name in moved if name not in following and name not in rising]
        for names in filter(None, (rising, falling)):
            yield _figure_step(old, new, names, _weightiest(old, new, names, national))

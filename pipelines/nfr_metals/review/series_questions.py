"""What to ask about a category's series: steps from one year to the next."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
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

_NAMED = 5
_RESTLESS_YEARS = 3


def amount_words(pollutant: str, grams: float) -> str:
    unit = pollutants()[pollutant].unit
    return f"{figure(grams / unit_g(unit))} {unit}"


def _larger(old: CategoryYear, new: CategoryYear, pollutant: str) -> CategoryYear:
    """What is at stake in a fall is the figure before it."""
    return max(new, old, key=lambda one: abs(one.grams[pollutant]))


def _weightiest(old: CategoryYear, new: CategoryYear, names: list[str], national: National) -> str:
    def weight(name: str) -> tuple[float, float]:
        one = _larger(old, new, name)
        return national.weight(one.year, name, one.grams[name]).rank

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


def _with_it(names: list[str]) -> str:
    if len(names) > _NAMED:
        return f", and {len(names)} pollutants with it"
    return f", and {wording.listed(names)} with it" if names else ""


def _production_step(old: CategoryYear, new: CategoryYear, names: list[str], lead: str) -> Question:
    assert old.activity and new.activity
    old_t, new_t = old.activity.amount_t, new.activity.amount_t
    message = (
        f"{'Production' if new.activity.basis == GIVEN else 'The implied production'} goes from {figure(old_t)} t in "
        f"{old.year} to {figure(new_t)} t in {new.year}{_with_it(names)}.{_tables_change(old, new)} Ask what happened."
    )
    pollutant = lead if len(names) == 1 else ""
    finding = Finding("series-jump", message, new.year, new.nfr, pollutant, cause="production", size=abs(new_t - old_t))
    return _question(finding, old, new, lead)


def _figure_step(old: CategoryYear, new: CategoryYear, names: list[str], lead: str) -> Question:
    old_g, new_g = old.grams[lead], new.grams[lead]
    message = (
        f"{lead} goes from {amount_words(lead, old_g)} in {old.year} to {amount_words(lead, new_g)} in {new.year}"
        f"{_with_it([name for name in names if name != lead])}.{_tables_change(old, new)} "
        "Ask whether the plants or the method changed."
    )
    return _question(Finding("series-jump", message, new.year, new.nfr, lead, size=abs(new_g - old_g)), old, new, lead)


def _steps(series: Sequence[CategoryYear], national: National, limits: Checks) -> Iterator[Question]:
    """Pollutants that move the same way in one year are one finding, on the weightiest of them."""
    for old, new in pairwise(series):
        if new.year != old.year + 1:
            continue
        moved = [name for name in new.grams if name in old.grams and jumps(old.grams[name], new.grams[name], limits)]
        if following := _follow_production(old, new, moved, limits):
            yield _production_step(old, new, following, _weightiest(old, new, following, national))
        rising = [name for name in moved if name not in following and new.grams[name] > old.grams[name]]
        falling = [name for name in moved if name not in following and name not in rising]
        for names in filter(None, (rising, falling)):
            yield _figure_step(old, new, names, _weightiest(old, new, names, national))


def _as_info(step: Question, remark: str = "") -> Question:
    return replace(step, finding=replace(step.finding, severity="info", message=step.finding.message + remark))


def about_steps(series: Sequence[CategoryYear], national: National, limits: Checks) -> Iterator[Question]:
    """A restless series is one question: its weightiest step warns and names the other years, which are `info`."""
    last_active = max((one.year for one in series if one.emitted), default=0)
    steps = []
    for step in _steps(series, national, limits):
        is_fall = step.year != step.finding.year
        if is_fall and step.finding.year == last_active < national.last_year:
            yield _as_info(step, " The category has no emissions after that year.")
        else:
            steps.append(step)
    years = {step.finding.year for step in steps if step.finding.year}
    if len(years) <= _RESTLESS_YEARS:
        yield from steps
        return
    main = max(steps, key=lambda step: national.weight(step.year or 0, step.pollutant, step.grams or 0).rank)
    others = wording.spans(years - {main.finding.year})
    message = f"{main.finding.message} The category has further steps in {others}."
    yield replace(main, finding=replace(main.finding, message=message))
    yield from (_as_info(step) for step in steps if step is not main)

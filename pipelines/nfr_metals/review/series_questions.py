"""What to ask about a category's series: steps from one year to the next."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from nfr_metals import wording
from nfr_metals.checks.judgements import follows_production, is_method_break, jumps
from nfr_metals.library.vocabulary import pollutants, unit_g
from nfr_metals.review.category_years import GIVEN, MEDIAN, CategoryYear
from nfr_metals.review.national import National, Weight
from nfr_metals.review.questions import Question, tables_words
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.settings import Checks
from nfr_metals.wording import figure

_RESTLESS_YEARS = 3
_STEEP_FACTOR = 10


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
    smaller_g, larger_g = sorted(abs(one.grams[pollutant]) for one in (old, new))
    # A bare doubling of a large figure is less of a question than the collapse of a smaller one.
    beyond_doubling_g = max(larger_g - 2 * smaller_g, 0)
    return Question(finding, pollutant, larger.grams[pollutant], larger.year, beyond_doubling_g)


def _tables_change(old: CategoryYear, new: CategoryYear) -> str:
    if old.fit and new.fit and old.fit.tables != new.fit.tables:
        return f" The method changes with it, from {tables_words(old.fit.parts)} to {tables_words(new.fit.parts)}."
    return ""


def _follow_production(old: CategoryYear, new: CategoryYear, names: list[str], limits: Checks) -> list[str]:
    """A median under one table is too rough to say that production moved."""
    was, now = old.activity, new.activity
    if not was or not now or was.basis == MEDIAN or was.basis != now.basis:
        return []
    return [
        name
        for name in names
        if follows_production(old.grams[name], new.grams[name], was.amount_t, now.amount_t, limits)
    ]


def _with_it(names: list[str]) -> str:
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
    old_g, new_g, change = old.grams[lead], new.grams[lead], _tables_change(old, new)
    message = (
        f"{lead} goes from {amount_words(lead, old_g)} in {old.year} to {amount_words(lead, new_g)} in {new.year}"
        f"{_with_it([name for name in names if name != lead])}.{change} "
        f"Ask whether the plants {'changed too' if change else 'or the method changed'}."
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


def _closes(step: Question, series: Sequence[CategoryYear], national: National) -> bool:
    """A fall, after which most of the category's pollutants have no emissions: the works closed in that year."""
    year = step.finding.year or 0
    emitted = {name for one in series if one.year == year for name in one.emitted}
    later = {name for one in series if one.year > year for name in one.emitted}
    return step.year != year and year < national.last_year and 2 * len(emitted & later) < len(emitted)


def _is_mild(step: Question, series: Sequence[CategoryYear]) -> bool:
    year = step.finding.year or 0
    smaller_g, larger_g = sorted(abs(one.grams[step.pollutant]) for one in series if one.year in (year - 1, year))
    return larger_g < _STEEP_FACTOR * smaller_g


def about_steps(series: Sequence[CategoryYear], national: National, limits: Checks) -> Iterator[Question]:
    """A restless series is one question: its weightiest step names the other years, which are `info`."""

    def weight(step: Question) -> Weight:
        return national.weight(step.year or 0, step.pollutant, step.grams or 0)

    def is_insignificant(step: Question) -> bool:
        share = weight(step).national_share
        return share is not None and 100 * share < limits.significance_pct

    steps = []
    for step in _steps(series, national, limits):
        if _closes(step, series, national):
            yield _as_info(step, " Most of the category's emissions end with that year.")
        else:
            steps.append(step)
    years = {step.finding.year for step in steps if step.finding.year}
    if len(years) <= _RESTLESS_YEARS:
        yield from (_as_info(step) if is_insignificant(step) and _is_mild(step, series) else step for step in steps)
        return
    main = max(steps, key=lambda step: weight(step).rank)
    remark = f" The category has further steps in {wording.spans(years - {main.finding.year})}."
    # The figures of a few small plants are restless by nature.
    if is_insignificant(main):
        yield _as_info(main, remark)
    else:
        yield replace(main, finding=replace(main.finding, message=main.finding.message + remark))
    yield from (_as_info(step) for step in steps if step is not main)


def about_tier_changes(series: Sequence[CategoryYear], national: National, limits: Checks) -> Iterator[Question]:
    """Only a given production shows that the factors moved with the tier."""
    for old, new in pairwise(series):
        was, now = old.activity, new.activity
        if not (old.fit and new.fit and was and now) or {was.basis, now.basis} != {GIVEN}:
            continue
        both = [name for name in new.emitted if name in old.emitted and was.amount_t and now.amount_t]
        factors = {name: (old.grams[name] / was.amount_t, new.grams[name] / now.amount_t) for name in both}
        if moved := [name for name in both if is_method_break(old.method, new.method, *factors[name], limits)]:
            lead = _weightiest(old, new, moved, national)
            change = factors[lead][1] / factors[lead][0] - 1
            message = (
                f"The factor of {lead} {'rises' if change > 0 else 'falls'} by "
                f"{wording.percent(abs(change))} in {new.year}"
                f"{_with_it([name for name in moved if name != lead])}.{_tables_change(old, new)} "
                "Ask whether the earlier years were recalculated."
            )
            larger = _larger(old, new, lead)
            finding = Finding("method-break", message, new.year, new.nfr, lead)
            yield Question(finding, lead, larger.grams[lead], larger.year)

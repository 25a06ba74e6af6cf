"""The trend of one pollutant: which two years it joins, and what may be said of its cause."""

import math
from dataclasses import dataclass, replace

from nfr_metals import wording
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.comparability import Comparability
from nfr_metals.reports.chapter.factor_origins import OwnFactors
from nfr_metals.reports.chapter.phrases import by_number, in_words, moved
from nfr_metals.reports.chapter.sections.drivers import Driver, drivers, worth_naming
from nfr_metals.schemas.readers import View
from nfr_metals.schemas.tables.emissions import Contribution, Emission

_NEARLY = 0.1
"""Emissions follow production where the change per tonne is under this part of the change in production."""


@dataclass(frozen=True)
class Trend:
    old: Emission
    """Its value is not 0."""
    new: Emission
    per_tonne_ratio: float | None = None
    """It is given only where it is worth telling."""
    cause: str = ""
    """The end of a sentence."""
    caveat: str = ""
    unknown_grounds: tuple[str, ...] = ()
    """What the figures rest on whose change has no known cause."""
    earlier_break: str = ""
    """Why the years before the first are left out."""

    @property
    def pollutant(self) -> str:
        return self.new.pollutant

    @property
    def span(self) -> tuple[int, int]:
        return self.old.year, self.new.year

    @property
    def ratio(self) -> float:
        return (self.new.value or 0) / (self.old.value or 1)


def _unknown_grounds(terms: list[Contribution]) -> tuple[str, ...]:
    grounds = {
        "estimates that were made elsewhere": any(term.kind == "own-estimate" for term in terms),
        "factors of unknown type": any("unknown" in (term.factor_type, term.pm25_share_type) for term in terms),
    }
    return tuple(words for words, is_held in grounds.items() if is_held)


def _causes(found: list[Driver], direction: float) -> str:
    with_it = wording.listed(driver.phrase for driver in found if driver.effect * direction > 0)
    against = wording.listed(driver.phrase for driver in found if driver.effect * direction <= 0)
    if not with_it:
        return f"as {against} cancel out" if against else ""
    return f"owing to {with_it}" + (f", and in spite of {against}" if against else "")


@dataclass
class TrendCauses(View):
    category: Category
    comparability: Comparability
    own_factors: OwnFactors

    def _growth(self, span: tuple[int, int]) -> float | None:
        """The ratio of production, where both years have one product whose amount is known and public."""
        before, after = (self.category.production.get(year, []) for year in span)
        products = {self.category.product_of(row.process) for row in before + after if row.amount_t}
        unknown_before, unknown_after = map(self.category.unknown_processes, span)
        if self.category.secret_years & set(span) or len(products) != 1 or unknown_before != unknown_after:
            return None
        old_t, new_t = (sum(row.amount_t or 0 for row in rows) for rows in (before, after))
        return new_t / old_t if old_t else None

    def _of_reports(self, old: Emission, new: Emission) -> str:
        """What the plants' reports have to do with a change. At least one of the figures holds some."""
        before, after = ([term for term in self.category.terms_of(row) if term.kind == "report"] for row in (old, new))
        if not (before and after):
            reported, other = (new, old) if after else (old, new)
            if any(term.is_spliced for term in self.category.terms_of(other)):
                return (
                    f"The figure for {reported.year} holds plants' reports, to which that for {other.year} is spliced."
                )
            return f"Only the figure for {reported.year} holds plants' reports."
        plants_before, plants_after = ({term.facility_id for term in terms} for terms in (before, after))
        if plants_before != plants_after:
            return (
                f"A part of that may come from which plants reported: {in_words(len(plants_before))} in {old.year}, "
                f"and {in_words(len(plants_after))} in {new.year}."
            )
        count = len(plants_before)
        same = f"The same {by_number(count, 'plant', f'{in_words(count)} plants')} reported in both years"
        if any(term.value is None for term in before + after) or not (old_sum := sum(term.value for term in before)):
            return f"{same}."
        ratio = sum(term.value for term in after) / old_sum
        return f"{same}, and {by_number(count, 'its report', 'their reports')} {moved(ratio)}."

    def _by_drivers(self, trend: Trend) -> Trend:
        found = drivers(self.category, self.own_factors, trend.old, trend.new)
        if trend.per_tonne_ratio is not None:
            found = [driver for driver in found if not driver.is_production]
        has_gap = any(term.kind == "not-estimated" for term in self.category.terms_of(trend.old, trend.new))
        is_doubtful = has_gap and not all(driver.is_production for driver in found)
        ratio = trend.ratio if trend.per_tonne_ratio is None else trend.per_tonne_ratio
        return replace(
            trend,
            cause=_causes(worth_naming(found), ratio - 1),
            caveat="That need not be a real change, since production without a factor is left out." * is_doubtful,
        )

    def _explained(self, trend: Trend) -> Trend:
        """Its two figures are comparable."""
        terms, growth = self.category.terms_of(trend.old, trend.new), self._growth(trend.span)
        per_tonne = trend.ratio / growth if growth and not math.isclose(growth, 1) else None
        is_computed = not any(term.kind in ("report", "own-estimate") for term in terms)
        if is_computed and per_tonne and math.isclose(per_tonne, 1):
            return replace(trend, cause="in step with production")
        if grounds := _unknown_grounds(terms):
            return replace(trend, unknown_grounds=grounds)
        if not is_computed:
            return replace(trend, per_tonne_ratio=per_tonne, caveat=self._of_reports(trend.old, trend.new))
        if growth and per_tonne and abs(per_tonne - 1) < _NEARLY * min(abs(growth - 1), 1):
            return replace(trend, cause="largely in step with production")
        if any(term.is_confidential for term in terms):
            return replace(trend, caveat="What drove this is not shown, since production is confidential.")
        if len({term.process == "total" for term in terms if self.category.product_of(term.process) == "total"}) > 1:
            caveat = "Production is split by process in only one of the two years, so the cause cannot be told."
            return replace(trend, per_tonne_ratio=per_tonne, caveat=caveat)
        return self._by_drivers(replace(trend, per_tonne_ratio=per_tonne))

    def trend(self, pollutant: str) -> Trend | None:
        """It starts in the first year that can be compared with the last."""
        *earlier, new = (row for row in self.category.series[pollutant] if row.value is not None)
        earlier = [row for row in earlier if row.value]
        if not earlier:
            return None
        obstacle = self.comparability.obstacle(earlier[0], new)
        old = next((row for row in earlier if not self.comparability.obstacle(row, new)), None)
        if old is None:
            return Trend(earlier[0], new, caveat=f"That need not be a real change, since {obstacle}.")
        return self._explained(Trend(old, new, earlier_break=obstacle))

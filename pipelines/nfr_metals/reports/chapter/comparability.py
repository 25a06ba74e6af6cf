"""Whether two years of a series can be set against each other."""

from collections.abc import Sequence
from itertools import pairwise

from nfr_metals.checks.judgements import follows_production, is_method_break
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.phrases import production_of
from nfr_metals.schemas.readers import View
from nfr_metals.schemas.tables.analysis import ImpliedFactor
from nfr_metals.schemas.tables.emissions import Emission


class Comparability(View):
    def __init__(self, category: Category, implied_factors: Sequence[ImpliedFactor]) -> None:
        self._category = category
        self._implied_g_per_t = {(row.pollutant, row.year): row.implied_g_per_t for row in implied_factors}
        self._activity_t = {(row.pollutant, row.year): row.activity_t for row in implied_factors}

    def follows_production(self, old: Emission, new: Emission) -> bool:
        """Whether the figure jumps because production does. It is false where production is confidential."""
        old_t, new_t = (self._activity_t.get((row.pollutant, row.year)) for row in (old, new))
        return follows_production(old.value or 0, new.value or 0, old_t, new_t, self._category.settings.checks)

    def _from_production(self, figure: Emission) -> set[str]:
        """The processes whose production enters the figure. A sum of reports or an estimate needs none."""
        kinds = ("estimate", "remainder", "capped")
        return {term.process for term in self._category.terms_of(figure) if term.kind in kinds}

    def _gap(self, old: Emission, new: Emission) -> str:
        for one, other in ((old, new), (new, old)):
            missing = self._category.unknown_processes(one.year) & self._from_production(other)
            if missing and self._from_production(one):
                return f"{one.year} leaves out {production_of(missing)}"
        return ""

    def _is_break(self, old: Emission, new: Emission) -> bool:
        """Each step between the two is judged as the check judges it. One whose effect cannot be told is a break."""
        is_spliced = any(term.is_spliced for term in self._category.terms_of(old, new))
        if is_spliced or not (old.tier and new.tier) or old.tier == new.tier:
            return False
        series = [row for row in self._category.series[new.pollutant] if row.tier and old.year <= row.year <= new.year]
        limits, factors = self._category.settings.checks, self._implied_g_per_t
        return any(
            is_method_break(
                before.tier,
                after.tier,
                factors.get((new.pollutant, before.year)),
                factors.get((new.pollutant, after.year)),
                limits,
            )
            is not False
            for before, after in pairwise(series)
        )

    def obstacle(self, old: Emission, new: Emission) -> str:
        """Why the two figures are not comparable, as a clause. It is blank where they are."""
        if gap := self._gap(old, new):
            return gap
        if not self._is_break(old, new):
            return ""
        totals = [row.year for row in (old, new) if "total" in self._from_production(row)]
        if (
            len(totals) == 1
            and 3 not in (old.tier, new.tier)
            and self._from_production(old)
            and self._from_production(new)
        ):
            return f"only total production is known for {totals[0]}, which takes other factors"
        return f"the method is Tier {old.tier} in {old.year} and Tier {new.tier} in {new.year}"

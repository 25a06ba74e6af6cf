"""The rest of a Party's inventory: its totals, and which categories are key."""

import math
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.compute.engine import Calculation
from nfr_metals.library import editions, nomenclature
from nfr_metals.library.vocabulary import NATIONAL_TOTAL, annex_rows, pollutants, unit_g
from nfr_metals.review.category_years import CategoryYear
from nfr_metals.schemas.records import group_by, to_records, to_table
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.analysis import KeyCategory
from nfr_metals.schemas.tables.ingested import SubmittedFigure

# Categories that add up to less of the stated total are an extract, not the inventory.
_WHOLE_SHARE = 0.9


@dataclass(frozen=True)
class Weight:
    """What is at stake in a finding."""

    national_share: float | None
    thresholds: float
    """The amount in E-PRTR's thresholds for one plant, which compares pollutants where no total is known."""

    @property
    def rank(self) -> tuple[float, float]:
        return self.national_share or 0, self.thresholds


@dataclass(frozen=True)
class _Category:
    nfr: str


@dataclass(frozen=True)
class _Emission:
    year: int
    nfr: str
    pollutant: str
    value: float | None


def _sums_g(figures: pa.Table) -> dict[tuple[int, str], float]:
    sums = figures.group_by(["year", "pollutant"], use_threads=False).aggregate([("value_g", "sum")]).to_pylist()
    return {(row["year"], row["pollutant"]): row["value_g_sum"] for row in sums if (row["value_g_sum"] or 0) > 0}


def in_thresholds(pollutant: str, grams: float) -> float:
    """A pollutant that E-PRTR lacks takes the threshold of its kin."""
    known = pollutants()[pollutant]
    stand_in = {"dust": "PM10", "pah": "PAH4"}.get(known.kind, "As")
    return abs(grams) / 1e3 / (known.threshold_kg or pollutants()[stand_in].threshold_kg or 1)


def _totals_and_sums_g(totals: pa.Table, categories: pa.Table) -> dict[tuple[int, str], tuple[float, float]]:
    """Of the years in which the file has a row of every category. A confidential figure leaves the sum unknown."""
    all_codes = {row["nfr"] for row in annex_rows() if row["kind"] == "category"}
    codes = categories.group_by("year", use_threads=False).aggregate([("nfr", "distinct")]).to_pylist()
    whole_years = {row["year"] for row in codes if all_codes <= set(row["nfr_distinct"])}
    withheld = {(row["year"], row["pollutant"]) for row in categories.filter(pc.field("notation") == "C").to_pylist()}
    sums_g = _sums_g(categories)
    return {
        key: (total.value_g, sums_g.get(key, 0))
        for total in to_records(SubmittedFigure, totals)
        if total.value_g is not None and total.year in whole_years and total.pollutant in pollutants()
        if (key := (total.year, total.pollutant)) not in withheld
    }


class National:
    def __init__(self, figures: pa.Table) -> None:
        self._categories = figures.filter(pc.field("kind") == "category")
        self.first_year: int = pc.min(figures["year"]).as_py()
        self.last_year: int = pc.max(figures["year"]).as_py()
        self.codes: set[str] = set(pc.unique(self._categories["nfr"]).to_pylist())
        combustion = sorted({editions.newest(nfr).combustion_category for nfr in editions.editions()})
        emitting = pc.unique(self._categories.filter(pc.field("value_g") > 0)["nfr"]).to_pylist()
        self.has_other_sectors = any(
            not nomenclature.in_metal_industry(code) and code not in combustion for code in emitting
        )
        self._listed_g = _sums_g(self._categories)
        totals = figures.filter(pc.field("nfr") == NATIONAL_TOTAL)
        self.totals_and_sums_g = _totals_and_sums_g(totals, self._categories)
        """By year and pollutant: the stated total, and the sum of all categories."""
        stated_g = _sums_g(totals)
        # A workbook with only the metal industry filled in adds just that up.
        if all(math.isclose(self._listed_g.get(key, 0), grams, rel_tol=1e-6) for key, grams in stated_g.items()):
            stated_g = {}
        self.totals_g = (self._listed_g if self.has_other_sectors else {}) | stated_g
        """By year and pollutant, where the file tells them."""
        burnt = figures.filter(pc.field("nfr").isin(combustion) & pc.field("value_g").is_valid())
        self.combustion_numbers = {(row.year, row.nfr, row.pollutant) for row in to_records(SubmittedFigure, burnt)}

    def weight(self, year: int, pollutant: str, grams: float) -> Weight:
        total_g = self.totals_g.get((year, pollutant))
        return Weight(abs(grams) / total_g if total_g else None, in_thresholds(pollutant, grams))

    def is_extract(self, pollutant: str) -> bool:
        """Whether categories are missing from the last year, so that no rank is certain."""
        key = (self.last_year, pollutant)
        return not self.has_other_sectors or self._listed_g.get(key, 0) < _WHOLE_SHARE * self.totals_g.get(key, 0)

    def key_categories(self, own: Sequence[CategoryYear], settings: Settings) -> list[KeyCategory]:
        whole = [row for row in self._ranked(own, settings) if not self.is_extract(row.pollutant)]
        rows = [*whole, *self._ranked_in_extract(settings.checks.key_category_pct / 100)]
        places = {name: place for place, name in enumerate(pollutants())}
        return sorted(rows, key=lambda row: (places[row.pollutant], row.nfr))

    def _ranked(self, own: Sequence[CategoryYear], settings: Settings) -> list[KeyCategory]:
        """As in a run, with the Party's own figures of the metal industry as the inventory's."""
        if not self.has_other_sectors:
            return []
        emissions = [
            _Emission(one.year, one.nfr, name, one.grams[name] / unit_g(known.unit) if name in one.grams else None)
            for one in own
            for name, known in pollutants().items()
            if name in one.grams or name in one.keys
        ]
        given = {
            "national": self._categories,
            "categories": to_table(_Category, map(_Category, sorted({one.nfr for one in own}))),
            "emissions": to_table(_Emission, emissions),
        }
        years = {"first_year": self.first_year, "last_year": self.last_year}
        with closing(Calculation(settings.model_copy(update=years), given)) as calculation:
            return calculation.records(KeyCategory)

    def _ranked_in_extract(self, line: float) -> Iterator[KeyCategory]:
        """Key only where that is certain: even if all the missing categories were larger. No trend is known."""
        extracts = [name for name in pollutants() if (self.last_year, name) in self.totals_g and self.is_extract(name)]
        latest = self._categories.filter(pc.field("year") == self.last_year)
        figures = to_records(
            SubmittedFigure, latest.filter(pc.is_in(latest["pollutant"], pa.array(extracts, pa.string())))
        )
        for name, same in group_by(figures, lambda figure: figure.pollutant).items():
            unit = pollutants()[name].unit
            sizes_g = [abs(figure.value_g or 0) for figure in same]
            total_g = max(self.totals_g[self.last_year, name], sum(sizes_g))
            for figure, size_g in zip(same, sizes_g, strict=True):
                ahead_g = total_g - sum(other_g for other_g in sizes_g if other_g <= size_g)
                yield KeyCategory(
                    nfr=figure.nfr,
                    pollutant=name,
                    year=self.last_year,
                    value=(figure.value_g or 0) / unit_g(unit),
                    unit=unit,
                    level_share=size_g / total_g,
                    level_key=size_g > 0 and ahead_g < line * total_g,
                    trend_share=None,
                    trend_key=False,
                    base_year=self.last_year,
                )

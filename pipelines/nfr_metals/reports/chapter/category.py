"""One category's rows, and the sources that its chapter has cited so far."""

from collections.abc import Iterable
from functools import cached_property

from nfr_metals.compute.engine import Calculation
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.schemas.frames import Row, grouped


class CategoryData:
    def __init__(self, calculation: Calculation, nfr: str) -> None:
        self.calculation, self.nfr = calculation, nfr
        self.edition = calculation.settings.edition(nfr)
        self.cited: list[str] = []

    def rows(self, name: str) -> list[Row]:
        return [row for row in self.calculation.rows(name) if row.nfr == self.nfr]

    def cite(self, sources: Iterable[str]) -> str:
        numbers = set()
        for source in filter(None, sources):
            if source not in self.cited:
                self.cited.append(source)
            numbers.add(self.cited.index(source) + 1)
        return f"[Lit.\u00a0{', '.join(map(str, sorted(numbers)))}]" if numbers else ""

    def sources_in(self, table: str, used: Iterable[str]) -> list[str]:
        """The `source` cells of an input table that stand in the joined sources of the rows used."""
        joined = [f"; {text}; " for text in set(used)]
        return sorted({row.source for row in self.rows(table) if any(f"; {row.source}; " in text for text in joined)})

    @cached_property
    def series(self) -> dict[str, list[Row]]:
        return {pollutant: rows for (pollutant,), rows in grouped(self.rows("emissions"), "pollutant").items()}

    @cached_property
    def reported(self) -> list[str]:
        return [name for name in pollutants() if any(row.value is not None for row in self.series[name])]

    @cached_property
    def secret_years(self) -> set[int]:
        return {row.year for row in self.rows("production") if row.is_confidential}

    @cached_property
    def moved(self) -> list[Row]:
        return [row for row in self.rows("recalculations") if row.reason]

    @cached_property
    def compared_years(self) -> list[int]:
        """The base year and the last common year; and where neither moved, the last year that did."""
        common = sorted({row.year for row in self.rows("recalculations")})
        shown = {*common[:1], *common[-1:]}
        if self.moved and not any(row.year in shown for row in self.moved):
            shown.add(self.moved[-1].year)
        return sorted(shown)

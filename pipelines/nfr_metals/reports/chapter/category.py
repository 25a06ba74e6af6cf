"""One category's rows, and the sources that its chapter has cited so far."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from nfr_metals.library.vocabulary import pollutants
from nfr_metals.reports.annexes.content import activity_name
from nfr_metals.reports.chapter.markdown import Md, escape
from nfr_metals.reports.chapter.phrases import (
    Unit,
    alike,
    clauses_of,
    counted,
    dotted,
    in_order,
    labels,
    production_of,
    years,
)
from nfr_metals.schemas.readers import View
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.emissions import Contribution, Emission
from nfr_metals.schemas.tables.production import FILLED, Production

MOST_GROUPS = 3
"""A sentence lists this many groups of pollutants, each with its own years. More than that are counted."""
_MOST_NAMED = 5
_ALL_ESTIMATED = "all estimated air pollutants"


class Category(View):
    """What every section needs: the figures, their terms and production. The tables hold this category alone."""

    def __init__(
        self,
        settings: Settings,
        nfr: str,
        figures: Sequence[Emission],
        terms: Sequence[Contribution],
        production_rows: Sequence[Production],
    ) -> None:
        self.settings, self.nfr, self.edition = settings, nfr, settings.edition(nfr)
        self.figures, self.terms, self.production_rows = list(figures), list(terms), list(production_rows)
        self.title = f"{dotted(nfr)} {self.edition.name}"
        self.activity_name = activity_name(settings, nfr)
        self.cited: list[str] = []

    def cite(self, sources: Iterable[str]) -> Md:
        """The mark for these sources, which enter the bibliography. Blank where none is named."""
        numbers = []
        for source in sorted(set(sources) - {""}):
            if source not in self.cited:
                self.cited.append(source)
            numbers.append(self.cited.index(source) + 1)
        return escape(f"[Lit.\u00a0{', '.join(map(str, sorted(numbers)))}]" if numbers else "")

    def citing(self, text: str, sources: Iterable[str]) -> Md:
        return Md(f"{text} {self.cite(sources)}".rstrip())

    def product_of(self, process: str) -> str:
        """The processes that add up are one product, "total". Each other process is its own."""
        return "total" if process == "total" or self.edition.adds_up(process) else process

    def product_name(self, product: str) -> Md:
        """Such as "crude steel production" or "sinter production"."""
        if product != "total":
            return production_of([product])
        if self.activity_name != self.edition.activity:
            # The compiler's own name need not fit into a sentence.
            return Md("production")
        return escape(f"{self.edition.activity.lower().removesuffix(' produced')} production")

    def unit(self, pollutant: str) -> Unit:
        if pollutant not in pollutants():
            return Unit("t")
        return Unit.fitting(pollutants()[pollutant].unit, (row.value for row in self.series[pollutant]))

    def naming(self, names: Iterable[str], year: int | None = None) -> Md:
        """The pollutants, or a word for them where they are all that have figures, in `year` if one is given."""
        reported = (
            {row.pollutant for row in self.figures if row.value is not None and row.year == year}
            if year
            else set(self.reported)
        )
        named = set(names)
        gases = named - set(pollutants())
        if len(reported) <= _MOST_NAMED or named - gases != reported:
            return labels(named)
        return Md(_ALL_ESTIMATED + f" and {labels(gases)}" * bool(gases))

    def extent(self, figures: Iterable[tuple[str, int]], where: str = "") -> Md:
        """Figures, each a pollutant and a year, as "Pb and Cd in 1990–1995". `where` follows the pollutants."""
        found = set(figures)
        by_pollutant = group_by(found, lambda figure: figure[0])
        groups = alike({name: years(year for _, year in by_pollutant[name]) for name in in_order(by_pollutant)})
        if len(groups) <= MOST_GROUPS:
            return Md(clauses_of([f"{self.naming(names)}{where} in {span}" for span, names in groups.items()]))
        span = {year for _, year in found}
        if found == {(row.pollutant, row.year) for row in self.figures if row.value is not None and row.year in span}:
            return Md(f"{_ALL_ESTIMATED}{where} in {years(span)}")
        names = labels(by_pollutant) if len(by_pollutant) <= _MOST_NAMED else counted(len(by_pollutant), "pollutant")
        return Md(f"{names}{where} in {counted(len(found), 'case')} between {min(span)} and {max(span)}")

    def terms_of(self, *figures: Emission) -> list[Contribution]:
        return [term for row in figures for term in self.figure_terms.get((row.pollutant, row.year), [])]

    @cached_property
    def _years_of_total(self) -> set[int]:
        return {term.year for term in self.terms if term.process == "total"}

    def is_covered_by_total(self, row: Production) -> bool:
        """Whether the year's Tier 1 factors cover this process, so that its own amount is not needed."""
        return self.edition.is_within_works(row.process) and row.year in self._years_of_total

    def unknown_processes(self, year: int) -> set[str]:
        """Those that this year leaves out, because their production has no amount."""
        rows = [row for row in self.production.get(year, []) if not self.is_covered_by_total(row)]
        return {row.process for row in rows if row.amount_t is None and not row.is_confidential}

    @cached_property
    def series(self) -> dict[str, list[Emission]]:
        return group_by(self.figures, lambda row: row.pollutant)

    @cached_property
    def reported(self) -> list[str]:
        """The pollutants that have a number in some year."""
        return [name for name in pollutants() if any(row.value is not None for row in self.series[name])]

    @cached_property
    def years_with_numbers(self) -> list[int]:
        return sorted({row.year for row in self.figures if row.value is not None})

    @cached_property
    def figure_terms(self) -> dict[tuple[str, int], list[Contribution]]:
        """By pollutant and year."""
        return group_by(self.terms, lambda term: (term.pollutant, term.year))

    @cached_property
    def production(self) -> dict[int, list[Production]]:
        return group_by(self.production_rows, lambda row: row.year)

    @cached_property
    def years_without_production(self) -> set[int]:
        """No amount is known for these, so a figure can only be a sum of reports and estimates."""
        known = {row.year for row in self.production_rows if row.amount_t is not None or row.is_confidential}
        return set(self.settings.years) - known

    @cached_property
    def secret_years(self) -> set[int]:
        return {row.year for row in self.production_rows if row.is_confidential}

    @cached_property
    def filled_years(self) -> set[int]:
        return {row.year for row in self.production_rows if row.basis in FILLED}

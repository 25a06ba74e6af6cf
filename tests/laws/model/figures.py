"""The reference model's figures: the splice, the compiler's estimates, and a number or a key.

The model is written from the rules of the methods and shares no arithmetic with sql/. It is slow and plain on purpose.
"""

from dataclasses import dataclass, replace
from functools import cache
from operator import attrgetter
from statistics import fmean

from nfr_metals.library.vocabulary import pollutants
from tests.laws.inventory import Inventory
from tests.laws.model.adjusted import Adjusted
from tests.laws.model.factors import Factors
from tests.laws.model.plants import Parcel, Plants
from tests.laws.model.production import Production
from tests.laws.model.term import Source, Term, grams_of
from tests.laws.model.terms import Year

TIER_3_METHODS = ("report", "covered", "implied", "tier1")


@dataclass(frozen=True)
class Figure:
    grams: float | None = None
    tier: int | None = None
    notation: str = ""


class Model:
    def __init__(self, inventory: Inventory) -> None:
        self.years = inventory.years
        self.categories = {nfr: Category(self, inventory, nfr) for nfr in inventory.options}

    def figures(self) -> dict[tuple[int, str, str], Figure]:
        return {
            (year, nfr, pollutant): category.figure(year, pollutant)
            for nfr, category in self.categories.items()
            for year in self.years
            for pollutant in pollutants()
        }


class Category:
    def __init__(self, model: Model, inventory: Inventory, nfr: str) -> None:
        self.model, self.options, self.edition = model, inventory.options[nfr], inventory.edition(nfr)
        self.keys = [row for row in inventory.notation_keys if row.nfr == nfr]
        self.estimates = [row for row in inventory.estimates if row.nfr == nfr]
        self.production, self.factors = Production(inventory, nfr), Factors(inventory, nfr)
        self.plants = Plants(inventory, nfr, self.production, self.factors)
        self.years = {year: Year(self.plants, year) for year in inventory.years}
        self.overlap = cache(self._overlap)
        self.after_splice = Adjusted(self, self._spliced, attrgetter("after_splice"))
        self.before_splice = Adjusted(
            self, lambda year, name: self.years[year].terms(name), attrgetter("before_splice")
        )

    def figure(self, year: int, pollutant: str) -> Figure:
        if key := self.set_key(year, pollutant):
            return Figure(notation=key)
        rows = [row for row in self.estimates if (row.year, row.pollutant) == (year, pollutant)]
        covers, parts = {row.covers for row in rows}, [Figure(row.value * 1000, row.tier) for row in rows]
        if not rows:
            return self._computed(year, pollutant)
        if "rest" in covers:
            names = {row.facility_id for row in self.plants.facilities if row.holds(year)}
            reports = [self.plants.release(name, year, pollutant) for name in names]
            parts += [Figure(report.grams, 3) for report in reports if report and not report.is_elsewhere]
        elif "all" not in covers:
            parts.append(self._computed(year, pollutant))
        return Figure(grams_of(parts), max((part.tier for part in parts if part.tier), default=None))

    def _computed(self, year: int, pollutant: str) -> Figure:
        if self.production.does_not_occur(year):
            return Figure(notation="NO")
        terms = self.terms(year, pollutant)
        if any(term.is_number for term in terms):
            return Figure(grams_of(terms), max(term.tier for term in terms if term.grams is not None))
        burn = [self.plants.burnt_g(plant.facility_id, year, pollutant) for plant in self.years[year].operating]
        only_burn = self.options.facilities_complete and any(grams is not None for grams in burn)
        if all(term.is_reported for term in terms) and (terms or only_burn):
            return Figure(notation="IE")
        keys = [amount for amount in self.production.of(year).values() if isinstance(amount, str)]
        if any(row.pollutant == pollutant for row in self.estimates) and set(keys) <= {"C"}:
            return Figure(notation="NE")
        if keys:
            return Figure(notation=min(keys, key=["NE", "C", "IE", "NA"].index))
        is_inapplicable = terms and all(self.factors.excludes(term.technology, pollutant) for term in terms)
        return Figure(notation="NA" if is_inapplicable else "NE")

    def set_key(self, year: int, pollutant: str) -> str:
        return next((key.notation for key in self.keys if key.pollutant == pollutant and key.holds(year)), "")

    def is_replaced(self, year: int, pollutant: str) -> bool:
        """By the compiler's key or estimate."""
        covers = {row.covers for row in self.estimates if (row.year, row.pollutant) == (year, pollutant)}
        return bool(self.set_key(year, pollutant) or covers - {"extra"})

    def terms(self, year: int, pollutant: str) -> list[Term]:
        return self.after_splice.terms(year, pollutant)

    def _is_tier_3(self, year: int, pollutant: str, process: str) -> bool:
        terms = [term for term in self.years[year].terms(pollutant) if not term.is_share]
        return any(term.parcel.process == process and term.method in TIER_3_METHODS and term.has_part for term in terms)

    def _spliced(self, year: int, pollutant: str) -> list[Term]:
        terms, spliced = self.years[year].terms(pollutant), []
        if self.options.splice == "none" or self.is_replaced(year, pollutant):
            return terms
        lower = {term.place: term for term in self.years[year].lower_tier_terms(pollutant)}
        for term in terms:
            process = term.parcel.process
            burns = self.plants.burnt_g(term.parcel.facility_id, year, pollutant) is not None
            if not (term.is_share or term.is_reported or burns or self._is_tier_3(year, pollutant, process)):
                ratios, factors, is_elsewhere = self.overlap(process, pollutant)
                has_lower_tier = any(other.grams is not None for other in lower.values() if other.place[0] == process)
                if ratios and has_lower_tier:
                    grams = lower[term.place].scaled(fmean(ratios) * term.tonnes / lower[term.place].tonnes).grams
                    term = replace(term, grams=grams, source=Source.OTHER_REPORTS)
                elif factors:
                    term = replace(term, grams=term.tonnes * fmean(factors), source=Source.OTHER_REPORTS)
                elif is_elsewhere:
                    term = replace(term, method="covered", grams=0.0)
            spliced.append(term)
        return spliced

    def _overlap(self, process: str, pollutant: str) -> tuple[list[float], list[float], bool]:
        """For each Tier 3 year of the process: Tier 3 over the lower tier, and Tier 3 over production.

        A year that is included elsewhere gives neither; the last value says whether there is one.
        """
        ratios, factors, is_elsewhere = [], [], False
        for number, year in self.years.items():
            per_tonne = {term.parcel.process for term in year.terms(pollutant) if not term.is_share}
            producing = [name for name in year.national if year.national[name] and name in per_tonne]
            parts = [name for name in producing if process in (name, year.product(name))]
            tonnes = sum(year.national[name] for name in parts)
            if process == "total" and self.edition.total_covers_all:
                parts = [name for name in producing if name not in self.options.own_processes]
            is_tier_3 = any(self._is_tier_3(number, pollutant, name) for name in parts)
            if not tonnes or self.is_replaced(number, pollutant):
                continue
            if self.options.splice_years and number not in self.options.splice_years:
                continue
            terms = self.before_splice.terms(number, pollutant)
            terms = [term for term in terms if term.parcel.process in parts and not term.is_share]
            if terms and all(term.is_elsewhere or term.method == "covered" for term in terms):
                is_elsewhere = True
                continue
            if not is_tier_3:
                continue
            tier_3 = grams_of(terms)
            if process in year.national:
                lower = [term for term in year.lower_tier_terms(pollutant) if term.parcel.process == process]
                lower = [term for term in lower if not term.is_share]
            else:
                lower = year.estimates(Parcel("total", tonnes), pollutant)
            factors.append(tier_3 / tonnes)
            if grams_of(lower):
                ratios.append(tier_3 / grams_of(lower))
        return ratios, factors, is_elsewhere

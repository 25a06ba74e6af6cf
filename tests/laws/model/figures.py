"""The reference model's figures: splice, cap, the derived pollutants, and a number or a key.

The model is written from the rules of the methods and shares no arithmetic with sql/. It is slow and plain on purpose.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from statistics import fmean

from nfr_metals.library.vocabulary import pollutants
from tests.laws.inventory import Inventory
from tests.laws.model.factors import Factors
from tests.laws.model.plants import Parcel, Plants
from tests.laws.model.production import Production
from tests.laws.model.terms import PAHS, Term, Year, grams_of

DUST = ("TSP", "PM10", "PM2.5", "BC")
THRESHOLDS_KG = {
    "CO": 5e5, "SOx": 1.5e5, "NOx": 1e5, "NMVOC": 1e5, "PM10": 5e4, "NH3": 1e4, "Pb": 200, "Zn": 200, "Cr": 100,
    "Cu": 100, "Ni": 50, "PAH4": 50, "As": 20, "Cd": 10, "Hg": 10, "HCB": 10, "PCB": 0.1, "PCDD/F": 1e-4,
}  # fmt: skip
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
        self.production, self.factors = Production(inventory, nfr), Factors(inventory, nfr)
        self.plants = Plants(inventory, nfr, self.production, self.factors)
        self.years = {year: Year(self.plants, year) for year in inventory.years}
        self.overlap, self.uncapped = cache(self._overlap), cache(self._uncapped)

    def figure(self, year: int, pollutant: str) -> Figure:
        if key := self.set_key(year, pollutant):
            return Figure(notation=key)
        if self.production.does_not_occur(year):
            return Figure(notation="NO")
        terms = self.terms(year, pollutant)
        if any(term.grams is not None and not term.is_elsewhere and term.method != "covered" for term in terms):
            return Figure(grams_of(terms), max(term.tier for term in terms if term.grams is not None))
        if terms and all(term.is_reported for term in terms):
            return Figure(notation="IE")
        if keys := [amount for amount in self.production.of(year).values() if isinstance(amount, str)]:
            return Figure(notation=min(keys, key=["NE", "C", "IE", "NA"].index))
        is_inapplicable = terms and all(self.factors.excludes(term.technology, pollutant) for term in terms)
        return Figure(notation="NA" if is_inapplicable else "NE")

    def set_key(self, year: int, pollutant: str) -> str:
        return next((key.notation for key in self.keys if key.pollutant == pollutant and key.holds(year)), "")

    def terms(self, year: int, pollutant: str) -> list[Term]:
        terms = self._capped(year, pollutant, lambda category, name: category.uncapped(year, name))
        return self._with_shares_of_pm25(terms, year) if pollutant == "BC" else terms

    def _uncapped(self, year: int, pollutant: str) -> list[Term]:
        terms = self._spliced(year, pollutant)
        return self._with_sums_of_pahs(terms, year) if pollutant == "PAH4" else terms

    def _is_tier_3(self, year: int, pollutant: str, process: str) -> bool:
        terms = [term for term in self.years[year].terms(pollutant) if not term.is_share]
        return any(term.parcel.process == process and term.method in TIER_3_METHODS for term in terms)

    def _spliced(self, year: int, pollutant: str) -> list[Term]:
        terms, spliced = self.years[year].terms(pollutant), []
        if self.options.splice == "none" or self.set_key(year, pollutant):
            return terms
        for term in terms:
            process = term.parcel.process
            if not (term.is_share or self._is_tier_3(year, pollutant, process)):
                ratios, factors = self.overlap(process, pollutant)
                has_lower_tier = any(other.grams is not None for other in terms if other.parcel.process == process)
                if ratios and has_lower_tier:
                    grams = None if term.grams is None else term.grams * fmean(ratios)
                    term = replace(term, grams=grams, has_splice_ratio=True)
                elif factors:
                    term = replace(term, grams=term.tonnes * fmean(factors))
            spliced.append(term)
        return spliced

    def _overlap(self, process: str, pollutant: str) -> tuple[list[float], list[float]]:
        """For each Tier 3 year of the process: Tier 3 over the lower tier, and Tier 3 over production."""
        ratios, factors = [], []
        for number, year in self.years.items():
            per_tonne = {term.parcel.process for term in year.terms(pollutant) if not term.is_share}
            producing = [name for name in year.national if year.national[name] and name in per_tonne]
            parts = [name for name in producing if process in (name, year.product(name))]
            tonnes = sum(year.national[name] for name in parts)
            if process == "total" and self.edition.total_covers_all:
                parts = producing
            is_tier_3 = any(self._is_tier_3(number, pollutant, name) for name in parts)
            if not tonnes or not is_tier_3 or self.set_key(number, pollutant):
                continue
            terms = self._capped(number, pollutant, lambda other, name, number=number: other.years[number].terms(name))
            tier_3 = grams_of([term for term in terms if term.parcel.process in parts and not term.is_share])
            if process in year.national:
                lower = [term for term in year.lower_tier_terms(pollutant) if term.parcel.process == process]
            else:
                lower = year.estimates(Parcel("total", tonnes), pollutant)
            factors.append(tier_3 / tonnes)
            if grams_of(lower):
                ratios.append(tier_3 / grams_of(lower))
        return ratios, factors

    def _capped(self, year: int, pollutant: str, terms_of: Callable[["Category", str], list[Term]]) -> list[Term]:
        """The threshold is the site's, whatever metals it makes. The other dust falls with PM10."""
        terms, limiting = terms_of(self, pollutant), "PM10" if pollutant in DUST else pollutant
        if not self.options.cap_at_threshold or limiting not in THRESHOLDS_KG:
            return terms
        capped = []
        for term in terms:
            name = term.parcel.facility_id
            if name and term.grams and not term.is_reported and self.plants.is_silent(name, year, limiting):
                homes = [other for other in self.model.categories.values() if other.plants.lists(name)]
                estimates = [other for home in homes for other in terms_of(home, limiting) if not other.is_reported]
                estimate = grams_of([other for other in estimates if other.parcel.facility_id == name])
                if estimate > THRESHOLDS_KG[limiting] * 1000:
                    term = replace(term, grams=term.grams * THRESHOLDS_KG[limiting] * 1000 / estimate)
            capped.append(term)
        return capped

    def _with_sums_of_pahs(self, terms: list[Term], year: int) -> list[Term]:
        """A PAH4 that is reported, or spliced to its reports, stands."""
        settled = {term.place for term in terms if term.is_reported or (term.has_splice_ratio and term.method == "sum")}
        tonnes = {term.place: term.tonnes for term in terms}
        parts = []
        for pah in PAHS:
            own = [term for term in self.uncapped(year, pah) if term.grams is not None and term.place not in settled]
            if not any(term.is_reported for term in self.uncapped(year, pah)):
                # Where the plants make a little more than the nation, the silent ones gave way to PAH4's reports.
                own = [replace(term, grams=term.grams * tonnes.get(term.place, 0) / term.tonnes) for term in own]
            parts += own
        summed = {term.place for term in parts}
        is_tier_3 = any(term.is_reported for term in terms)
        parts = [replace(term, tier=3) for term in parts] if is_tier_3 else parts
        return [term for term in terms if term.place not in summed] + parts

    def _with_shares_of_pm25(self, terms: list[Term], year: int) -> list[Term]:
        reported = {term.place for term in terms if term.is_reported}
        shares = []
        for fine in self.terms(year, "PM2.5"):
            (own,) = [term for term in self.years[year].estimates(fine.parcel, "BC") if term.place == fine.place]
            if own.is_share and fine.place not in reported:
                grams = None if fine.grams is None else fine.grams * own.factor.value
                shares.append(replace(fine, grams=grams, technology=own.technology))
        followed = {term.place for term in shares}
        return shares + [term for term in terms if term.place not in followed]

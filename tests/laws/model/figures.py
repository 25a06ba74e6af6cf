"""The reference model's figures: splice, cap, the derived pollutants, and a number or a key.

The model is written from the rules of the methods and shares no arithmetic with sql/. It is slow and plain on purpose.
"""

from dataclasses import dataclass, replace
from statistics import fmean

from tests.laws.inventory import Inventory
from tests.laws.model.factors import Factors
from tests.laws.model.plants import Parcel, Plants
from tests.laws.model.production import Production
from tests.laws.model.terms import Term, Year

PAHS = ("BaP", "BbF", "BkF", "IP")
DUST = ("TSP", "PM10", "PM2.5", "BC")
THRESHOLDS_KG = {
    "CO": 5e5, "SOx": 1.5e5, "NOx": 1e5, "NMVOC": 1e5, "PM10": 5e4, "NH3": 1e4, "Pb": 200, "Zn": 200, "Cr": 100,
    "Cu": 100, "Ni": 50, "PAH4": 50, "As": 20, "Cd": 10, "Hg": 10, "HCB": 10, "PCB": 0.1, "PCDD/F": 1e-4,
}  # fmt: skip
TIER_3_METHODS = ("report", "implied", "tier1")


@dataclass(frozen=True)
class Figure:
    grams: float | None = None
    tier: int | None = None
    notation: str = ""


def grams_of(terms: list[Term]) -> float:
    return sum(term.grams or 0.0 for term in terms)


def _place(term: Term) -> tuple[str, str]:
    return term.parcel.process, term.parcel.facility_id


class Category:
    def __init__(self, inventory: Inventory, nfr: str) -> None:
        self.options = inventory.options[nfr]
        self.keys = [row for row in inventory.notation_keys if row.nfr == nfr]
        self.production, self.factors = Production(inventory, nfr), Factors(inventory, nfr)
        self.plants = Plants(inventory, nfr, self.production, self.factors)
        self.years = {year: Year(self.plants, year) for year in inventory.years}
        self._plain: dict[tuple[int, str], list[Term]] = {}

    def figure(self, year: int, pollutant: str) -> Figure:
        for key in self.keys:
            if key.pollutant == pollutant and key.holds(year):
                return Figure(notation=key.notation)
        if self.production.does_not_occur(year):
            return Figure(notation="NO")
        terms = self.terms(year, pollutant)
        if terms and all(term.is_elsewhere for term in terms):
            return Figure(notation="IE")
        if tiers := [term.tier for term in terms if term.grams is not None]:
            return Figure(grams_of(terms), max(tiers))
        if keys := [amount for amount in self.production.counted(year).values() if isinstance(amount, str)]:
            return Figure(notation=min(keys, key=["NE", "IE", "NA"].index))
        tables = [self.factors.table(term.technology) for term in terms]
        is_inapplicable = tables and all(table and pollutant in table.not_applicable for table in tables)
        return Figure(notation="NA" if is_inapplicable else "NE")

    def terms(self, year: int, pollutant: str) -> list[Term]:
        terms = self._spliced(year, pollutant)
        if pollutant == "PAH4":
            terms = self._with_sums_of_pahs(terms, year)
        terms = self._capped(terms, year, pollutant, pm10=self._spliced(year, "PM10") if pollutant in DUST else [])
        return self._with_shares_of_pm25(terms, year) if pollutant == "BC" else terms

    def plain_terms(self, year: int, pollutant: str) -> list[Term]:
        if (year, pollutant) not in self._plain:
            self._plain[year, pollutant] = self.years[year].terms(pollutant)
        return self._plain[year, pollutant]

    def _is_tier_3(self, year: int, pollutant: str, process: str) -> bool:
        terms = self.plain_terms(year, pollutant)
        return any(term.parcel.process == process and term.method in TIER_3_METHODS for term in terms)

    def _spliced(self, year: int, pollutant: str) -> list[Term]:
        terms = self.plain_terms(year, pollutant)
        if self.options.splice == "none":
            return terms
        overlaps = {
            process: self._overlap(process, pollutant)
            for process in self.years[year].national
            if not self._is_tier_3(year, pollutant, process)
        }
        spliced = []
        for term in terms:
            ratios, factors = overlaps.get(term.parcel.process, ([], []))
            if term.grams is not None and ratios:
                term = replace(term, grams=term.grams * fmean(ratios))
            elif term.grams is None and factors and not ratios:
                tier = 1 if term.parcel.process == "total" else self.factors.edition.process_tier
                term = replace(term, grams=term.tonnes * fmean(factors), tier=tier)
            spliced.append(term)
        return spliced

    def _overlap(self, process: str, pollutant: str) -> tuple[list[float], list[float]]:
        """For each Tier 3 year of the process: Tier 3 over the lower tier, and Tier 3 over production."""
        ratios, factors = [], []
        for number, year in self.years.items():
            parts = [name for name in year.national if process in (name, year.product(name))]
            tonnes = sum(year.national[name] for name in parts)
            if not tonnes or not any(self._is_tier_3(number, pollutant, name) for name in parts):
                continue
            capped = self._capped(
                self.plain_terms(number, pollutant), number, pollutant, self.plain_terms(number, "PM10")
            )
            tier_3 = grams_of([term for term in capped if term.parcel.process in parts])
            if parts == [process]:
                lower = [term for term in year.lower_tier_terms(pollutant) if term.parcel.process == process]
            else:
                lower = year.estimates(Parcel("total", tonnes), pollutant)
            factors.append(tier_3 / tonnes)
            if grams_of(lower):
                ratios.append(tier_3 / grams_of(lower))
        return ratios, factors

    def _capped(self, terms: list[Term], year: int, pollutant: str, pm10: list[Term]) -> list[Term]:
        limiting = "PM10" if pollutant in DUST else pollutant
        if not self.options.cap_at_threshold or limiting not in THRESHOLDS_KG:
            return terms
        estimates = pm10 if pollutant in DUST else terms
        capped = []
        for term in terms:
            name = term.parcel.facility_id
            if name and term.grams and term.method != "report" and self.plants.is_silent(name, year, limiting):
                estimate = grams_of([other for other in estimates if other.parcel.facility_id == name])
                if estimate > THRESHOLDS_KG[limiting] * 1000:
                    term = replace(term, grams=term.grams * THRESHOLDS_KG[limiting] * 1000 / estimate)
            capped.append(term)
        return capped

    def _with_sums_of_pahs(self, terms: list[Term], year: int) -> list[Term]:
        reported = {_place(term) for term in terms if term.method == "report"}
        parts = [term for pah in PAHS for term in self.terms(year, pah) if _place(term) not in reported]
        summed = {_place(term) for term in parts if term.grams is not None}
        whole = {term.parcel.process for term in [*terms, *parts] if term.parcel.tonnes is None}
        kept = [term for term in terms if _place(term) not in summed]
        kept = [term for term in kept if term.method == "report" or term.parcel.process not in whole]
        covered = {term.parcel.process for term in terms if term.parcel.tonnes is None}
        return kept + [term for term in parts if term.grams is not None and term.parcel.process not in covered]

    def _with_shares_of_pm25(self, terms: list[Term], number: int) -> list[Term]:
        year = self.years[number]
        reported = {_place(term) for term in terms if term.method == "report"}
        covered = {term.parcel.process for term in terms if term.parcel.tonnes is None}
        shares = []
        for fine in self.terms(number, "PM2.5"):
            if _place(fine) in reported or fine.parcel.process in covered or fine.grams is None:
                continue
            for technology, part in self._parts_of_pm25(year, fine).items():
                factor = self.factors.of(technology, number, "BC")
                if factor and factor.is_share:
                    shares.append(replace(fine, grams=fine.grams * part * factor.value, technology=technology))
        followed = {(_place(term), term.technology) for term in shares}
        return shares + [term for term in terms if (_place(term), term.technology) not in followed]

    @staticmethod
    def _parts_of_pm25(year: Year, fine: Term) -> dict:
        """A reported PM2.5 is that of the plant's technologies, in the proportion of their estimates."""
        if fine.technology:
            return {fine.technology: 1.0}
        estimates = year.estimates(replace(fine.parcel, tonnes=1.0), "PM2.5")
        whole = grams_of(estimates)
        return {term.technology: (term.grams or 0) / whole if whole else term.tonnes for term in estimates}

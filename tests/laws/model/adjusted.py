"""What follows once each parcel has its report or factor: the order of dust, the cap, the tie of the PAHs, BC as a
share of PM2.5, and the limit that a combustion report sets."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from tests.laws.model.term import DUST, PAHS, Source, Term, grams_of, with_dust_in_order, with_pahs_tied

THRESHOLDS_KG = {
    "CO": 5e5, "SOx": 1.5e5, "NOx": 1e5, "NMVOC": 1e5, "PM10": 5e4, "NH3": 1e4, "Pb": 200, "Zn": 200, "Cr": 100,
    "Cu": 100, "Ni": 50, "PAH4": 50, "As": 20, "Cd": 10, "Hg": 10, "HCB": 10, "PCB": 0.1, "PCDD/F": 1e-4,
}  # fmt: skip


def _with_the_rest_counted_once(terms: list[Term]) -> list[Term]:
    """Plants of unknown production are the rest of their process, so their PAHs are a part of its PAH4."""
    for process in {term.parcel.process for term in terms if term.parcel.tonnes is None}:
        own = [term for term in terms if term.parcel.process == process]
        parts_g = grams_of(term for term in own if term.parcel.tonnes is None and term.method == "sum")
        rest = [term for term in own if not term.parcel.facility_id and term.method != "sum"]
        if grams_of(rest):
            ratio = max(1 - parts_g / grams_of(rest), 0)
            terms = [term.scaled(ratio) if term in rest else term for term in terms]
    return terms


class Adjusted:
    """`given` gives a category's terms before or after the splice, and `alike` the same step of another category."""

    def __init__(self, category, given: Callable[[int, str], list[Term]], alike: Callable[..., "Adjusted"]) -> None:
        self.category, self.plants, self.given, self.alike = category, category.plants, cache(given), alike
        self.terms, self.ordered, self.uncapped = cache(self._terms), cache(self._ordered), cache(self._uncapped)
        self.capped = cache(self._capped)

    def _terms(self, year: int, pollutant: str) -> list[Term]:
        terms = with_pahs_tied(lambda name: self.capped(year, name), pollutant)
        terms = _with_the_rest_counted_once(terms) if pollutant == "PAH4" else terms
        terms = self._with_shares_of_pm25(terms, year) if pollutant == "BC" else terms
        return [self._within_combustion_report(term, year, pollutant) for term in terms]

    def _ordered(self, year: int, pollutant: str) -> list[Term]:
        return with_dust_in_order(lambda name: self.given(year, name), pollutant)

    def _uncapped(self, year: int, pollutant: str) -> list[Term]:
        return with_pahs_tied(lambda name: self.ordered(year, name), pollutant)

    def _of_site(self, homes, name: str, year: int, pollutant: str) -> list[Term]:
        terms = [term for home in homes for term in self.alike(home).uncapped(year, pollutant)]
        return [term for term in terms if term.parcel.facility_id == name and not term.is_reported]

    def _capped(self, year: int, pollutant: str) -> list[Term]:
        """The threshold is the site's, whatever metals it makes. The other dust falls with PM10."""
        limiting, capped = "PM10" if pollutant in DUST else pollutant, {}
        is_capped = self.category.options.cap_at_threshold and limiting in THRESHOLDS_KG
        for term in self.uncapped(year, pollutant) if is_capped else []:
            name = term.parcel.facility_id
            if pollutant == "PAH4" and self._single_pahs_kg(name, year) > THRESHOLDS_KG["PAH4"]:
                continue  # Its own reports show that it was not under the threshold.
            if name and term.grams and not term.is_reported and self.plants.is_silent(name, year, limiting):
                homes = [home for home in self.category.model.categories.values() if home.plants.lists(name)]
                estimate_g, threshold_g = (
                    grams_of(self._of_site(homes, name, year, limiting)),
                    THRESHOLDS_KG[limiting] * 1e3,
                )
                if estimate_g > threshold_g:
                    site_g, own_g = self._reported_pahs_g(homes, term, year) if pollutant == "PAH4" else (0.0, 0.0)
                    ratio = max(threshold_g - site_g, 0) / (estimate_g - site_g) if estimate_g > site_g else 0
                    lowered = replace(term, grams=own_g + (term.grams - own_g) * ratio)
                    capped[term.place] = replace(lowered, method="capped", source=Source.REPORT_OR_CAP)
        return [capped.get(term.place, term) for term in self.ordered(year, pollutant)]

    def _single_pahs_kg(self, name: str, year: int) -> float:
        """What the site releases, wherever that is allocated."""
        amounts = (self.plants.air_kg.get((year, name, pah), 0) for pah in PAHS)
        return sum(amount for amount in amounts if not isinstance(amount, str))

    def _reported_pahs_g(self, homes, term: Term, year: int) -> tuple[float, float]:
        """No cap lowers a PAH that is reported: those of the whole site, and those of this term."""
        parts = [(home, part) for home in homes for pah in PAHS for part in self.alike(home).uncapped(year, pah)]
        parts = [(home, part) for home, part in parts if part.is_reported and part.place[1] == term.place[1]]
        own = [part for home, part in parts if home is self.category and part.place == term.place]
        return grams_of(part for _, part in parts), grams_of(own)

    def _with_shares_of_pm25(self, terms: list[Term], year: int) -> list[Term]:
        reported = {term.place for term in terms if term.is_reported}
        shares = []
        for fine in self.terms(year, "PM2.5"):
            (own,) = [term for term in self.category.years[year].untied(fine.parcel, "BC") if term.place == fine.place]
            if own.is_share and fine.place not in reported:
                shares.append(replace(fine.scaled(own.factor.value), technology=own.technology, factor=own.factor))
        followed = {term.place for term in shares}
        return shares + [term for term in terms if term.place not in followed]

    def _within_combustion_report(self, term: Term, year: int, pollutant: str) -> Term:
        """The categories of a site keep their estimates, as far as its report goes."""
        name = term.parcel.facility_id
        if (report_g := self.plants.burnt_g(name, year, pollutant)) is None:
            return term
        lines = [plant for plant in self.category.years[year].operating if plant.facility_id == name]
        unknown = [plant for plant in lines if plant.tonnes is None]
        has_factor = any(own.factor for plant in unknown for own in self.category.years[year].untied(plant, pollutant))
        if has_factor or term.parcel in unknown:
            return term  # Without its production, it has no estimate to keep.
        if term.factor is None:
            return replace(term, method="covered", grams=0.0)
        categories = self.category.model.categories.values()
        homes = [home for home in categories if home.plants.lists(name) and home.options.tier == 3]
        homes = homes if self.plants.is_all_combustion(name, year, pollutant) else [self.category]
        estimate_g = grams_of(self._of_site(homes, name, year, pollutant))
        return term.scaled(report_g / estimate_g) if estimate_g > report_g else term

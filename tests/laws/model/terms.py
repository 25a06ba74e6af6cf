"""The terms of one year and one pollutant, before splice and cap: each parcel takes its best factor."""

from dataclasses import dataclass, replace
from functools import cache

from tests.laws.model.factors import Factor, Mix, Technology
from tests.laws.model.plants import Parcel, Plants, Report
from tests.laws.model.series import numbers

PAHS = ("BaP", "BbF", "BkF", "IP")
Place = tuple[str, str, str, Technology]


@dataclass(frozen=True)
class Term:
    parcel: Parcel
    national_technology: Technology
    """A parcel has one term for each technology of the nation, even where its own technology gives the factor."""
    tonnes: float
    technology: Technology
    factor: Factor | None
    method: str = "none"
    """report, covered (by reports of plants of unknown production), factor, sum (of PAHs), implied, tier1 or none."""
    grams: float | None = None
    tier: int = 0
    is_elsewhere: bool = False
    has_splice_ratio: bool = False

    @property
    def place(self) -> Place:
        return self.parcel.process, self.parcel.facility_id, self.parcel.plant_process, self.national_technology

    @property
    def is_reported(self) -> bool:
        return self.method in ("report", "covered")

    @property
    def is_share(self) -> bool:
        return bool(self.factor and self.factor.is_share)


def grams_of(terms: list[Term]) -> float:
    return sum(term.grams or 0.0 for term in terms)


class Year:
    def __init__(self, plants: Plants, year: int) -> None:
        self.plants, self.factors, self.year = plants, plants.factors, year
        self.edition, self.options = plants.edition, plants.options
        self.national = numbers(plants.production.counted(year))
        self.operating = plants.operating(year)
        self.mix, self.terms = cache(self._mix), cache(self._terms)

    def product(self, process: str) -> str:
        return "total" if self.edition.adds_up(process) else process

    def is_overfull(self) -> bool:
        """The plants of some process exceed the nation, within the tolerance."""
        return any(
            sum(plant.tonnes or 0 for plant in self.operating if plant.process == process) > national_t * (1 + 1e-9)
            for process, national_t in self.national.items()
        )

    def _mix(self, process: str) -> Mix:
        return self.plants.mix_left(process, self.year, self.national.get(process, 0.0), self.operating)

    def estimates(self, parcel: Parcel, pollutant: str) -> list[Term]:
        own = parcel.technology
        own_counts = own and (self.factors.of(own, self.year, pollutant) or self.factors.excludes(own, pollutant))
        terms = []
        for national, share in self.mix(parcel.process).items():
            technology = own if own_counts else national
            factor = self._factor(technology, pollutant)
            tier = 2 if factor and factor.names_process else self.edition.process_tier
            term = Term(parcel, national, (parcel.tonnes or 0.0) * share, technology, factor)
            term = replace(term, tier=1 if technology.process == "total" else tier)
            if factor and not factor.is_share:
                term = replace(term, method="factor", grams=term.tonnes * factor.value)
            terms.append(term)
        if pollutant != "PAH4":
            return terms
        pahs = zip(*(self.estimates(parcel, pah) for pah in PAHS), strict=True)
        return [self._with_sum(term, list(parts)) for term, parts in zip(terms, pahs, strict=True)]

    def _factor(self, technology: Technology, pollutant: str) -> Factor | None:
        return self.factors.of(technology, self.year, pollutant)

    @staticmethod
    def _with_sum(pah4: Term, pahs: list[Term]) -> Term:
        tiers = [term.tier for term in pahs if term.grams is not None]
        return replace(pah4, method="sum", grams=grams_of(pahs), tier=max(tiers)) if tiers else pah4

    def lower_tier_terms(self, pollutant: str) -> list[Term]:
        return [term for parcel in self._silent_parcels([]) for term in self.estimates(parcel, pollutant)]

    def _terms(self, pollutant: str) -> list[Term]:
        reported = self._report_terms(pollutant)
        whole = self._covered_processes(reported)
        terms = list(reported)
        silent = self._silent_parcels(list(dict.fromkeys(term.parcel for term in reported)))
        estimates = [term for parcel in silent for term in self.estimates(parcel, pollutant)]
        terms += [replace(term, method="covered", grams=0.0) for term in estimates if term.parcel.process in whole]
        covering = list(terms)
        terms += [self._remainder(term, covering, pollutant) for term in estimates if term.parcel.process not in whole]
        return [replace(term, tier=3) for term in terms] if reported else terms

    def _covered_processes(self, reported: list[Term]) -> set[str]:
        """Where every plant of a product reported and not all production is known, the reports stand for all of it."""
        reporting = {term.parcel for term in reported}
        unknown = [plant for plant in reporting if plant.tonnes is None and {*self._fellows(plant)} <= reporting]
        return {fellow.process for plant in unknown for fellow in self._fellows(plant)}

    def _fellows(self, parcel: Parcel) -> list[Parcel]:
        """The plants of its product. One of unknown process may make any, so then all plants are fellows."""
        if any(plant.plant_process == "total" for plant in self.operating):
            return self.operating
        return [plant for plant in self.operating if self.product(plant.process) == self.product(parcel.process)]

    def _silent_parcels(self, reporting: list[Parcel]) -> list[Parcel]:
        parcels = []
        for process, national_t in self.national.items():
            left = max(national_t - sum(p.tonnes or 0 for p in reporting if p.process == process), 0.0)
            plants = [p for p in self.operating if p.process == process and p.tonnes and p not in reporting]
            listed = sum(plant.tonnes for plant in plants)
            parcels += [replace(plant, tonnes=plant.tonnes * min(left / listed, 1)) for plant in plants]
            if left - listed > 1e-9 * national_t:
                parcels.append(Parcel(process, left - listed))
        return [parcel for parcel in parcels if parcel.tonnes > 0]

    def _report_terms(self, pollutant: str) -> list[Term]:
        sites: dict[str, list[Parcel]] = {}
        for plant in self.operating:
            sites.setdefault(plant.facility_id, []).append(plant)
        reports = {name: report for name, parcels in sites.items() if (report := self._report(parcels, pollutant))}
        usable = [name for name in reports if all(self._is_usable(parcel, reports) for parcel in sites[name])]
        return [term for name in usable for term in self._shared(reports[name], sites[name], pollutant)]

    def _report(self, parcels: list[Parcel], pollutant: str) -> Report | None:
        name = parcels[0].facility_id
        if pollutant not in ("TSP", "PM2.5") or isinstance(self.plants.air_kg.get((self.year, name, pollutant)), float):
            return self.plants.report(name, self.year, pollutant)
        if not (pm10 := self.plants.report(name, self.year, "PM10")):
            return None
        wanted = given = 0.0
        for parcel in parcels:
            # Even within an unsplit total, the plant's factors are those of its own process.
            process = parcel.process if parcel.plant_process == "total" else parcel.plant_process
            weighed = replace(self._weighed(parcel), process=process)
            for other, basis in zip(self.estimates(weighed, pollutant), self.estimates(weighed, "PM10"), strict=True):
                if None not in (other.grams, basis.grams):
                    wanted, given = wanted + other.grams, given + basis.grams
        return replace(pm10, grams=pm10.grams * wanted / given) if given else None

    def _weighed(self, parcel: Parcel) -> Parcel:
        """A plant of unknown production weighs as its whole process, and a closed one next to nothing."""
        tonnes = self.national.get(parcel.process) if parcel.tonnes is None else parcel.tonnes
        return replace(parcel, tonnes=tonnes or 1e-30)

    def _is_usable(self, parcel: Parcel, reports: dict[str, Report]) -> bool:
        if parcel.tonnes is not None and self.national:
            return True
        all_reported = all(plant.facility_id in reports for plant in self._fellows(parcel))
        return self.options.facilities_complete and (all_reported or parcel.process not in self.national)

    def _shared(self, report: Report, parcels: list[Parcel], pollutant: str) -> list[Term]:
        """A report that covers several processes is shared by their estimates, or else by their production."""
        terms = [term for parcel in parcels for term in self.estimates(parcel, pollutant)]
        weighed = [term for parcel in parcels for term in self.estimates(self._weighed(parcel), pollutant)]
        lacks_one = any(term.grams is None and term.parcel.tonnes != 0 for term in terms)
        by_estimates = grams_of(weighed) and not lacks_one
        weights = [(term.grams or 0.0) if by_estimates else term.tonnes for term in weighed]
        return [
            replace(term, method="report", grams=report.grams * weight / sum(weights), is_elsewhere=report.is_elsewhere)
            for term, weight in zip(terms, weights, strict=True)
        ]

    def _remainder(self, term: Term, reported: list[Term], pollutant: str) -> Term:
        product = self.product(term.parcel.process)
        reported = [other for other in reported if self.product(other.parcel.process) == product]
        if not reported or term.is_share or term.method == "sum":
            return term
        implied, tier_1 = self._implied(reported), self._tier_1(product, reported, pollutant)
        if self.options.remainder == "tier1" and tier_1 is not None:
            return replace(term, method="tier1", grams=term.tonnes * tier_1)
        has_better = term.factor and (term.technology.process != "total" or term.factor.is_own)
        if implied is not None and (self.options.remainder == "implied" or not has_better):
            return replace(term, method="implied", grams=term.tonnes * implied)
        return term

    def _implied(self, reported: list[Term]) -> float | None:
        def produced(term: Term) -> bool:
            return bool(self.national.get(term.parcel.process) if term.parcel.tonnes is None else term.parcel.tonnes)

        producing = [term for term in reported if produced(term)]
        tonnes = sum(term.tonnes for term in producing)
        if not tonnes or all(term.is_elsewhere or term.method == "covered" for term in producing):
            return None
        return grams_of(producing) / tonnes

    def _tier_1(self, product: str, reported: list[Term], pollutant: str) -> float | None:
        national_t = sum(tonnes for process, tonnes in self.national.items() if self.product(process) == product)
        covered_t = sum(term.tonnes for term in reported if term.parcel.process in self.national)
        if not self.factors.takes_tier_1(product) or covered_t <= 0.9 * national_t * (1 + 1e-12):
            return None
        factor = self._factor(self.factors.default_technology("total"), pollutant)
        return factor.value if factor and not factor.is_share else None

"""The terms of one year and one pollutant, before splice and cap: each parcel takes its best factor."""

from dataclasses import dataclass, replace

from tests.laws.model.factors import Mix, Technology
from tests.laws.model.plants import Parcel, Plants, Report
from tests.laws.model.series import numbers


@dataclass(frozen=True)
class Term:
    parcel: Parcel
    tonnes: float
    method: str
    """report, factor, implied, tier1, or none where nothing gives a number."""
    grams: float | None = None
    tier: int = 0
    technology: Technology | None = None
    is_own_factor: bool = False
    is_elsewhere: bool = False


class Year:
    def __init__(self, plants: Plants, year: int) -> None:
        self.plants, self.factors, self.year = plants, plants.factors, year
        self.edition, self.options = plants.edition, plants.options
        self.national = numbers(plants.production.counted(year))
        self.operating = plants.operating(year)
        if self.edition.total_covers_all and (self.options.tier == 1 or "total" in self.national):
            self.operating = [plant for plant in self.operating if plants.production.is_in_total(plant.process)]
        self.mixes = {
            process: plants.mix_left(process, year, tonnes, self.operating) for process, tonnes in self.national.items()
        }

    def product(self, process: str) -> str:
        return "total" if self.edition.adds_up(process) else process

    def mix(self, parcel: Parcel, pollutant: str) -> Mix:
        if parcel.technology and self.factors.of(parcel.technology, self.year, pollutant):
            return {parcel.technology: 1.0}
        return self.mixes.get(parcel.process) or self.factors.national_mix(parcel.process, self.year)

    def factor_g_per_t(self, parcel: Parcel, pollutant: str) -> float | None:
        """Over the parcel's technologies that have one."""
        terms = self.estimates(replace(parcel, tonnes=1.0), pollutant)
        grams = [term.grams for term in terms if term.grams is not None]
        return sum(grams) if grams else None

    def estimates(self, parcel: Parcel, pollutant: str) -> list[Term]:
        terms = []
        for technology, share in self.mix(parcel, pollutant).items():
            term = Term(parcel, parcel.tonnes * share, "none", technology=technology)
            factor = self.factors.of(technology, self.year, pollutant)
            if factor and not factor.is_share:
                tier = 1 if technology.process == "total" else 2 if factor.is_own else self.edition.process_tier
                grams = term.tonnes * factor.value
                term = replace(term, method="factor", grams=grams, tier=tier, is_own_factor=factor.is_own)
            terms.append(term)
        return terms

    def lower_tier_terms(self, pollutant: str) -> list[Term]:
        return [term for parcel in self._silent_parcels([]) for term in self.estimates(parcel, pollutant)]

    def terms(self, pollutant: str) -> list[Term]:
        reported = self._report_terms(pollutant)
        silent = self._silent_parcels([term.parcel for term in reported])
        estimates = [term for parcel in silent for term in self.estimates(parcel, pollutant)]
        return reported + [self._remainder(term, reported, pollutant) for term in estimates]

    def _silent_parcels(self, reporting: list[Parcel]) -> list[Parcel]:
        parcels = []
        for process, national_t in self.national.items():
            covered = [parcel.tonnes for parcel in reporting if parcel.process == process]
            if None in covered:
                continue
            left = max(national_t - sum(covered), 0.0)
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
        terms = []
        for name, report in reports.items():
            if all(self._is_usable(parcel, reports) for parcel in sites[name]):
                for parcel, share in zip(sites[name], self._shares(sites[name], pollutant), strict=True):
                    term = Term(parcel, parcel.tonnes or 0.0, "report", report.grams * share, 3)
                    terms.append(replace(term, is_elsewhere=report.is_elsewhere))
        return terms

    def _report(self, parcels: list[Parcel], pollutant: str) -> Report | None:
        name = parcels[0].facility_id
        report = self.plants.report(name, self.year, pollutant)
        if report or pollutant not in ("TSP", "PM2.5") or not (pm10 := self.plants.report(name, self.year, "PM10")):
            return report
        weights = [parcel.tonnes for parcel in parcels]
        if None in weights or not any(weights):
            weights = [1.0] * len(parcels)
        wanted = given = 0.0
        for parcel, weight in zip(parcels, weights, strict=True):
            factors = self.factor_g_per_t(parcel, pollutant), self.factor_g_per_t(parcel, "PM10")
            if None not in factors:
                wanted, given = wanted + weight * factors[0], given + weight * factors[1]
        return replace(pm10, grams=pm10.grams * wanted / given) if given else None

    def _is_usable(self, parcel: Parcel, reports: dict[str, Report]) -> bool:
        if parcel.tonnes is not None:
            return True
        fellows = [plant for plant in self.operating if self.product(plant.process) == self.product(parcel.process)]
        all_reported = all(plant.facility_id in reports for plant in fellows)
        return self.options.facilities_complete and (all_reported or not parcel.has_national)

    def _shares(self, parcels: list[Parcel], pollutant: str) -> list[float]:
        """A report that covers several processes is shared by their estimates, or else by their production."""
        tonnes = [parcel.tonnes or 0.0 for parcel in parcels]
        factors = [self.factor_g_per_t(parcel, pollutant) for parcel in parcels]
        estimates = [] if None in factors else [a * b for a, b in zip(tonnes, factors, strict=True)]
        weights = next(weights for weights in (estimates, tonnes, [1.0] * len(parcels)) if any(weights))
        return [weight / sum(weights) for weight in weights]

    def _remainder(self, term: Term, reported: list[Term], pollutant: str) -> Term:
        product = self.product(term.parcel.process)
        reported = [other for other in reported if self.product(other.parcel.process) == product]
        if not reported:
            return term
        implied, tier_1 = self._implied(reported), self._tier_1(product, reported, pollutant)
        if self.options.remainder == "tier1" and tier_1 is not None:
            return replace(term, method="tier1", grams=term.tonnes * tier_1, tier=3)
        has_better = term.grams is not None and (term.technology.process != "total" or term.is_own_factor)
        if implied is not None and (self.options.remainder == "implied" or not has_better):
            return replace(term, method="implied", grams=term.tonnes * implied, tier=3)
        return term

    def _covered_t(self, reported: list[Term]) -> dict[str, float]:
        """By process. Where the parts are not known, the reports stand for all of their process."""
        covered: dict[str, float] = {}
        for term in reported:
            if term.parcel.has_national:
                process = term.parcel.process
                is_whole = any(t.parcel.process == process and t.parcel.tonnes is None for t in reported)
                covered[process] = self.national[process] if is_whole else covered.get(process, 0) + term.tonnes
        return covered

    def _implied(self, reported: list[Term]) -> float | None:
        producing = [term for term in reported if term.parcel.has_national and term.parcel.tonnes != 0]
        tonnes = sum(self._covered_t(producing).values())
        if not tonnes or all(term.is_elsewhere for term in producing):
            return None
        return sum(term.grams for term in producing) / tonnes

    def _tier_1(self, product: str, reported: list[Term], pollutant: str) -> float | None:
        national_t = sum(tonnes for process, tonnes in self.national.items() if self.product(process) == product)
        if product != "total" or sum(self._covered_t(reported).values()) <= 0.9 * national_t:
            return None
        factor = self.factors.of(self.factors.default_technology("total"), self.year, pollutant)
        return factor.value if factor and not factor.is_share else None

"""The terms of one year and one pollutant, before splice and cap: each parcel takes its best factor."""

from dataclasses import replace
from functools import cache

from tests.laws.model.factors import Mix
from tests.laws.model.plants import Parcel, Plants, Report
from tests.laws.model.series import numbers
from tests.laws.model.term import DUST, FRACTIONS, PAHS, Source, Term, grams_of, held, tied, with_pahs_tied


class Year:
    def __init__(self, plants: Plants, year: int) -> None:
        self.plants, self.factors, self.year = plants, plants.factors, year
        self.edition, self.options = plants.edition, plants.options
        self.national = numbers(plants.production.counted(year))
        self.operating = plants.operating(year)
        self.mix, self.terms, self.untied = cache(self._mix), cache(self._terms), cache(self._untied)
        self.reports = cache(self._report_terms)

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
        """What the parcel would have without any report."""
        terms = with_pahs_tied(lambda name: self.untied(parcel, name), pollutant)
        if not any(term.is_share for term in terms):
            return terms
        pairs = zip(terms, self.untied(parcel, "PM2.5"), strict=True)
        return [replace(bc, grams=fine.scaled(bc.factor.value).grams) if bc.is_share else bc for bc, fine in pairs]

    def _untied(self, parcel: Parcel, pollutant: str) -> list[Term]:
        own = parcel.technology
        own_counts = own and (self.factors.of(own, self.year, pollutant) or self.factors.excludes(own, pollutant))
        of_plant = self.factors.of_plant(parcel.facility_id, parcel.plant_process, self.year, pollutant)
        terms = []
        for national, share in self.mix(parcel.process).items():
            technology = own if own_counts else national
            factor = self.factors.of(technology, self.year, pollutant)
            if of_plant and self.options.tier > 1:
                technology, factor = replace(technology, process=parcel.plant_process), of_plant
            tier = 2 if factor and factor.names_process else self.edition.process_tier
            term = Term(parcel, national, (parcel.tonnes or 0.0) * share, technology, factor)
            is_tier_1 = technology.process == "total" or (
                self.options.tier == 1 and parcel.process in self.options.own_processes
            )
            term = replace(term, tier=1 if is_tier_1 else tier)
            if factor and not factor.is_share:
                source = Source.OWN_FACTOR if factor.is_own else Source.DEFAULT
                term = replace(term, method="factor", grams=term.tonnes * factor.value, source=source)
            terms.append(term)
        return terms

    def lower_tier_terms(self, pollutant: str) -> list[Term]:
        return [term for parcel in self._silent_parcels([]) for term in self.estimates(parcel, pollutant)]

    def _terms(self, pollutant: str) -> list[Term]:
        reported = self.reports(pollutant)
        whole = self._covered_processes(reported)
        terms = list(reported)
        reporting = list(dict.fromkeys(term.parcel for term in reported))
        # A plant that reports a combustion pollutant keeps its estimate, but is not silent.
        producing = [plant for plant in self.operating if plant.tonnes and plant.process in self.national]
        burning = [one for one in producing if self.plants.burnt_g(one.facility_id, self.year, pollutant) is not None]
        silent = self._within_the_nation(burning) + self._silent_parcels(reporting + burning)
        estimates = [term for parcel in silent for term in self.untied(parcel, pollutant)]
        derived = self._parts_of_reported_pah4(pollutant)
        estimates = [term for term in estimates if term.place not in {other.place for other in derived}]
        terms += derived
        covered = [term for term in estimates if term.parcel.process in whole or self._is_burnt_whole(term, pollutant)]
        terms += [replace(term, method="covered", grams=0.0, source=Source.REPORT_OR_CAP) for term in covered]
        covering = list(terms)
        terms += [self._remainder(term, covering, pollutant) for term in estimates if term not in covered]
        return [replace(term, tier=3) for term in terms] if reported or derived else terms

    def _is_burnt_whole(self, term: Term, pollutant: str) -> bool:
        """The rest is what plants of unknown production made, and all plants' reports of it go to combustion."""
        fellows = self._fellows(term.parcel)
        return (
            self.options.facilities_complete
            and not (term.parcel.facility_id or term.factor)
            and any(plant.tonnes is None and plant.process == term.parcel.process for plant in fellows)
            and all(self.plants.burnt_g(plant.facility_id, self.year, pollutant) is not None for plant in fellows)
        )

    def _within_the_nation(self, plants: list[Parcel]) -> list[Parcel]:
        listed_t = {
            one.process: sum(other.tonnes for other in plants if other.process == one.process) for one in plants
        }
        return [
            replace(one, tonnes=one.tonnes * min(self.national[one.process] / listed_t[one.process], 1))
            for one in plants
            if self.national[one.process]
        ]

    def _parts_of_reported_pah4(self, pollutant: str) -> list[Term]:
        """Where all four PAHs have factors, those that a plant does not report follow its report of PAH4."""
        derived = []
        for whole in self.reports("PAH4") if pollutant in PAHS else []:
            own = [(pah, term) for pah in PAHS for term in [*self.untied(whole.parcel, pah), *self.reports(pah)]]
            parts = {pah: term for pah, term in own if term.place == whole.place}
            if not parts[pollutant].is_reported and all(part.grams is not None for part in parts.values()):
                grams = tied(parts | {"PAH4": whole})[pollutant].grams
                derived.append(replace(whole, grams=grams, factor=parts[pollutant].factor, had_factor=True))
        return derived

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
        """A dust fraction that the plant does not report follows one that it does, and stays in order with all."""
        name = parcels[0].facility_id
        if pollutant not in FRACTIONS or isinstance(self.plants.air_kg.get((self.year, name, pollutant)), float):
            return self.plants.report(name, self.year, pollutant)
        reports = {other: report for other in FRACTIONS if (report := self.plants.report(name, self.year, other))}
        followed = next((other for other in ("PM10", "TSP", "PM2.5") if other in reports), None)
        if not followed:
            return None
        parcels = [parcel for parcel in parcels if parcel.tonnes != 0] or parcels
        wanted, given = (
            [term for parcel in parcels for term in self.estimates(self._weighed(parcel), other)]
            for other in (pollutant, followed)
        )
        if not grams_of(given) or all(term.grams is None for term in wanted):
            return None
        grams = reports[followed].grams * grams_of(wanted) / grams_of(given)
        reported = {other: report.grams for other in DUST if (report := self.plants.report(name, self.year, other))}
        return replace(reports[followed], grams=held(grams, pollutant, reported))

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
        """By the estimates, so that a process without a factor gets nothing. Where none has one, by production."""
        terms = [term for parcel in parcels for term in self.estimates(parcel, pollutant)]
        weighed = [term for parcel in parcels for term in self.estimates(self._weighed(parcel), pollutant)]
        is_closed = all(parcel.tonnes == 0 for parcel in parcels)
        pairs = zip(terms, weighed, strict=True)
        by_estimates = any(heavy.grams and (is_closed or term.parcel.tonnes != 0) for term, heavy in pairs)
        weights = [(term.grams or 0.0) if by_estimates else term.tonnes for term in weighed]
        return [
            replace(
                term,
                method="report",
                grams=report.grams * weight / sum(weights),
                source=Source.REPORT_OR_CAP,
                is_elsewhere=report.is_elsewhere,
                implies=not report.is_elsewhere and (term.grams is not None or not by_estimates),
                had_factor=term.grams is not None,
                has_part=weight > 1e-15 * sum(weights),
            )
            for term, weight in zip(terms, weights, strict=True)
        ]

    def _remainder(self, term: Term, reported: list[Term], pollutant: str) -> Term:
        process = term.parcel.process
        reported = [other for other in reported if self.product(other.parcel.process) == self.product(process)]
        (estimate,) = [other for other in self.estimates(term.parcel, pollutant) if other.place == term.place]
        if not reported or term.is_share or (term.factor and term.factor.is_of_plant):
            return term
        tier_1 = self._tier_1(self.product(process), reported, pollutant)
        if self.options.remainder == "tier1" and tier_1 is not None:
            return replace(term, method="tier1", grams=term.tonnes * tier_1, source=Source.OTHER_REPORTS)
        implied = self._implied(reported) if self.options.remainder == "implied" else None
        has_better = estimate.grams is not None and (term.technology.process != "total" or estimate.source)
        if implied is None and not has_better:
            # By law 3, a plant that has a factor where the rest has none must not pass it on.
            alike = [other for other in reported if other.parcel.process == process and not other.had_factor]
            implied = self._implied(reported if process == "total" else alike)
        if implied is None:
            return term
        return replace(term, method="implied", grams=term.tonnes * implied, source=Source.OTHER_REPORTS)

    def _implied(self, reported: list[Term]) -> float | None:
        producing = [term for term in reported if term.implies and term.tonnes]
        return grams_of(producing) / sum(term.tonnes for term in producing) if producing else None

    def _tier_1(self, product: str, reported: list[Term], pollutant: str) -> float | None:
        national_t = sum(tonnes for process, tonnes in self.national.items() if self.product(process) == product)
        covered_t = sum(term.tonnes for term in reported if term.parcel.process in self.national)
        if not self.factors.takes_tier_1(product) or covered_t <= 0.9 * national_t * (1 + 1e-12):
            return None
        factor = self.factors.of(self.factors.default_technology("total"), self.year, pollutant)
        return factor.value if factor and not factor.is_share else None

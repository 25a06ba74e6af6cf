"""One term of a figure, and the rule that ties a parcel's PAH4 to its four parts."""

from dataclasses import dataclass, replace
from enum import IntEnum

from tests.laws.model.factors import Factor, Technology
from tests.laws.model.plants import Parcel

PAHS = ("BaP", "BbF", "BkF", "IP")
FRACTIONS = ("PM2.5", "PM10", "TSP")
DUST = ("BC", *FRACTIONS)
"""From the finest to the widest."""
Place = tuple[str, str, str, Technology]


class Source(IntEnum):
    """The better source is the greater."""

    DEFAULT = 0
    OWN_FACTOR = 1
    OTHER_REPORTS = 2
    REPORT_OR_CAP = 3


@dataclass(frozen=True)
class Term:
    parcel: Parcel
    national_technology: Technology
    """A parcel has one term for each technology of the nation, even where its own technology gives the factor."""
    tonnes: float
    technology: Technology
    factor: Factor | None
    method: str = "none"
    """report, covered (by a report), factor, sum (of PAHs), implied, tier1, capped or none."""
    grams: float | None = None
    tier: int = 0
    source: Source = Source.DEFAULT
    is_elsewhere: bool = False
    implies: bool = False
    """It holds a share of a report, from which a factor may be implied."""
    had_factor: bool = False
    has_part: bool = True
    """False where a report covers it, but goes whole to the plant's other processes."""

    @property
    def place(self) -> Place:
        return self.parcel.process, self.parcel.facility_id, self.parcel.plant_process, self.national_technology

    @property
    def is_reported(self) -> bool:
        return self.method in ("report", "covered")

    @property
    def is_number(self) -> bool:
        return self.grams is not None and not self.is_elsewhere and self.method != "covered"

    @property
    def is_share(self) -> bool:
        return bool(self.factor and self.factor.is_share)

    def scaled(self, ratio: float) -> "Term":
        return self if self.grams is None else replace(self, grams=self.grams * ratio)


def grams_of(terms) -> float:
    return sum(term.grams or 0.0 for term in terms)


def tied(parcel: dict[str, Term]) -> dict[str, Term]:
    """One parcel's terms by pollutant, of PAH4 and of those PAHs that it has."""
    parts = {pah: parcel[pah] for pah in PAHS if pah in parcel and parcel[pah].grams is not None}
    if not parts:
        return parcel
    whole = parcel.get("PAH4") or replace(next(iter(parts.values())), grams=None)
    has_all, has_value = len(parts) == len(PAHS), whole.grams is not None and whole.method != "sum"
    if has_value and any(part.source <= whole.source for part in parts.values()):
        # Law 8: where both come from other plants or years, the parts give way.
        worse = {
            pah: part
            for pah, part in parts.items()
            if part.source < whole.source or part.source == whole.source == Source.OTHER_REPORTS
        }
        if not (worse_g := grams_of(worse.values())):
            return parcel
        ratio = max(whole.grams - (grams_of(parts.values()) - worse_g), 0.0) / worse_g
        # Where a part is unknown, the others need not fill the whole.
        ratio = ratio if has_all else min(ratio, 1)
        tier = 3 if has_all and whole.method == "report" else 0
        return parcel | {pah: replace(part.scaled(ratio), tier=max(part.tier, tier)) for pah, part in worse.items()}
    summed_g = grams_of(parts.values())
    if has_value and not has_all and whole.grams >= summed_g:
        return parcel
    tier, source = max(part.tier for part in parts.values()), max(part.source for part in parts.values())
    return parcel | {"PAH4": replace(whole, method="sum", grams=summed_g, tier=tier, source=source)}


def _with_the_rests_reports(terms: list[Term]) -> list[Term]:
    """Plants of unknown production are the rest of their process, so its PAHs have to fit into their PAH4."""
    rests = [term for term in terms if term.method == "covered" and not term.parcel.facility_id and term.tonnes]

    def filled(rest: Term) -> Term:
        alike = [term for term in terms if term.parcel.process == rest.parcel.process]
        reported_g = grams_of(term for term in alike if term.parcel.tonnes is None and term.is_reported)
        return replace(rest, grams=reported_g * rest.tonnes / rest.parcel.tonnes)

    return [filled(term) if term in rests else term for term in terms]


def with_pahs_tied(terms_of, pollutant: str) -> list[Term]:
    """`terms_of` gives the terms of any pollutant before the tie."""
    if pollutant not in (*PAHS, "PAH4"):
        return terms_of(pollutant)
    parcels: dict[Place, dict[str, Term]] = {}
    for name in (*PAHS, "PAH4"):
        is_bound = name == "PAH4" and pollutant in PAHS
        for term in _with_the_rests_reports(terms_of(name)) if is_bound else terms_of(name):
            parcels.setdefault(term.place, {})[name] = term
    parcels = {place: tied(parcel) for place, parcel in parcels.items()}
    return [parcel[pollutant] for parcel in parcels.values() if pollutant in parcel]


def held(grams: float, pollutant: str, others: dict[str, float]) -> float:
    """Dust of one size, at least the finer and at most the wider of the others."""
    place = DUST.index(pollutant)
    grams = max([grams, *(others[finer] for finer in DUST[:place] if finer in others)])
    return min([grams, *(others[wider] for wider in DUST[place + 1 :] if wider in others)])


def with_dust_in_order(terms_of, pollutant: str) -> list[Term]:
    """Law 8: a fraction that is taken from other plants or years gives way to the parcel's others. PM10 leads."""
    if pollutant not in DUST:
        return terms_of(pollutant)

    def size(term: Term) -> float:
        """A plant's dust is compared whole, and that of the rest per tonne, as plants may have given way to others."""
        return 1.0 if term.parcel.facility_id else term.tonnes

    terms = {name: {term.place: term for term in terms_of(name)} for name in ("PM10", "TSP", "PM2.5", "BC")}
    for place in terms[pollutant]:
        own = {name: of[place] for name, of in terms.items() if place in of}
        own = {name: term for name, term in own.items() if term.is_number and term.tonnes and term.has_part}
        settled = {name: term.grams / size(term) for name, term in own.items() if term.source != Source.OTHER_REPORTS}
        if "BC" in settled and "PM2.5" in own and own["BC"].source < Source.OTHER_REPORTS <= own["PM2.5"].source:
            del settled["BC"]  # BC is a part of PM2.5, also where it has a factor per tonne.
        for name, term in own.items():
            if name not in settled:
                settled[name] = held(term.grams / size(term), name, settled)
                terms[name][place] = replace(term, grams=settled[name] * size(term))
    return list(terms[pollutant].values())

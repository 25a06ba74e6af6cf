"""The lines in which `explain` shows one term of a figure."""

from collections.abc import Iterator

from nfr_metals.schemas.tables.analysis import Uncertainty
from nfr_metals.schemas.tables.assumptions import KINDS
from nfr_metals.schemas.tables.emissions import Contribution
from nfr_metals.schemas.tables.ghg import GasContribution
from nfr_metals.schemas.tables.plants import FacilityRelease
from nfr_metals.schemas.tables.production import FILLED, Production
from nfr_metals.wording import figure, listed

_WITHOUT_FACTOR = {
    "covered": "made by plants whose reports account for it",
    "not-estimated": "not estimated",
    "not-applicable": "not applicable",
}
_RANGES = {"published": "published ranges", "own": "your own ranges", "default": "this product's default ranges"}
_COVERS = {"all": "the whole figure", "rest": "all but the plants' reports", "extra": "a further source"}
_FACTOR_TYPES = {"CS": "country-specific", "PS": "plant-specific", "D": "a default", "unknown": "of unknown type"}
_LESS_PLANTS = "less the plants' production"


def exact(value: float) -> str:
    return figure(value, 10)


def _line(name: str, *parts: str) -> str:
    return f"     {name:<10} {'; '.join(filter(None, parts))}"


def _how_filled(basis: str) -> str:
    return " and ".join(FILLED[part] for part in basis.split("+") if part in FILLED)


def filled_production(production: list[Production]) -> Iterator[str]:
    """The nation's amounts of one year that were not given, and what they come from."""
    for row in production:
        if row.amount_t is not None and row.basis in FILLED:
            years = f", from {row.filled_from}" if row.filled_from else ""
            yield f"Production ({row.process}) of {exact(row.amount_t)} t is {FILLED[row.basis]}{years}."
            yield _line("rows", row.activity_origin)
            if row.source:
                yield _line("source", row.source)


def interval(row: Uncertainty) -> str:
    ranges = listed(_RANGES[basis] for basis in row.rests_on.split("+") if basis)
    text = f"95 % interval (Approach {row.approach}): {figure(row.lower)} to {figure(row.upper)} {row.unit}"
    return f"{text}, from {ranges}. Largest part: {row.main_input}." if row.main_input else f"{text}."


def plant(name: str, facility_id: str) -> str:
    return f"{name} ({facility_id})" if name not in ("", facility_id) else facility_id


def release_left_out(release: FacilityRelease) -> Iterator[str]:
    amount = "" if release.amount_kg is None else f", {exact(release.amount_kg)} kg"
    fate = "is not used" if release.destination == "unusable" else f"goes to {release.nfr}"
    yield f"The report of {plant(release.name, release.facility_id)}{amount}, {fate}: {release.reason}."
    yield _line("report", release.report_origin)


def _heading(term: Contribution) -> str:
    return f"{term.term:>3}. " + f"{term.component}: " * (term.component != term.pollutant)


def _subject(term: Contribution) -> str:
    named = plant(term.facility_name, term.facility_id)
    return ", ".join(filter(None, [named, term.process, term.technology, term.abatement]))


def _assumed(assumptions: str) -> Iterator[str]:
    """`assumptions` is the column of that name."""
    for kind in filter(None, assumptions.split("+")):
        yield _line("assumed", f"{KINDS[kind].taken} ({kind}).")


def _own_estimate(term: Contribution) -> Iterator[str]:
    tier = f", Tier {term.tier}" if term.tier else ""
    yield f"{_heading(term)}Your estimate of {_COVERS[term.covers]}{tier}: {exact(term.value)} {term.unit}"
    yield _line("estimate" if term.pm25_share is None else "PM2.5", term.factor_origin, term.factor_source)
    yield from _share_of_pm25(term)


def _share_of_pm25(term: Contribution) -> Iterator[str]:
    if term.pm25_share is not None:
        yield _line("BC", f"{exact(100 * term.pm25_share)} % of the PM2.5 above", term.pm25_share_origin)


def _report(term: Contribution) -> Iterator[str]:
    product = ""
    if term.share not in (None, 1):
        whole = f"{exact(term.value / term.share)} {term.unit}" if term.share else "its release"
        product = f"{whole} × share {exact(term.share or 0)} = "
    yield f"{_heading(term)}Report of {_subject(term)}: {product}{exact(term.value)} {term.unit}"
    yield _line("report" if term.pm25_share is None else "PM2.5", term.report_origin, term.remark)
    if term.factor_origin:
        yield _line("factor", term.factor_origin)
    yield from _share_of_pm25(term)
    if term.activity_t is not None:
        yield _line("production", f"{exact(term.activity_t)} t", _how_filled(term.activity_basis), term.activity_origin)


def _factor(term: Contribution) -> Iterator[str]:
    name = "factor" if term.pm25_share is None else "PM2.5"
    if term.remainder_method == "implied":
        yield _line(name, "the reports over their plants' production (equation 6)")
    elif term.is_spliced and term.splice_ratio is None:
        yield _line(name, "the mean factor of the Tier 3 years, as there is no other")
    elif term.factor_origin:
        own = [_FACTOR_TYPES[term.factor_type], term.factor_source] if term.is_own_factor else []
        printed = term.factor_printed or f"{exact(term.unabated_g_per_t or 0)} g/t"
        yield _line(name, printed, term.factor_origin, *own)
    if term.efficiency:
        yield _line("efficiency", term.efficiency, term.efficiency_origin)
    if term.splice_ratio is not None:
        yield _line("splice", f"× {exact(term.splice_ratio)}, the mean ratio of Tier 3 to this tier")
    if term.remark:
        yield _line("remark", term.remark)
    yield from _share_of_pm25(term)


def _by_factor(term: Contribution, is_beside_plants: bool) -> Iterator[str]:
    subject, tonnes = _subject(term), f"{exact(term.activity_t or 0)} t"
    if term.kind in _WITHOUT_FACTOR:
        fate = f"included in {term.sent_to}" if term.sent_to else _WITHOUT_FACTOR[term.kind]
        yield f"{_heading(term)}{subject}: {'' if term.activity_t is None else f'{tonnes}, '}{fate}"
    else:
        subject = f"Remainder ({term.remainder_method}), {subject}" if term.remainder_method else subject
        product = f"{tonnes} × {exact(term.factor_g_per_t or 0)} g/t"
        yield f"{_heading(term)}{subject}: {product} = {exact(term.value)} {term.unit}"
    less = _LESS_PLANTS if is_beside_plants and not term.facility_id else ""
    yield _line("activity", term.activity_origin, _how_filled(term.activity_basis), less)
    if term.technology_origin:
        yield _line("share", exact(term.share or 0), term.technology_origin)
    if term.kind not in _WITHOUT_FACTOR:
        yield from _factor(term)
    if term.uncapped_value is not None:
        yield _line("uncapped", f"{exact(term.uncapped_value)} {term.unit}")
    if term.report_origin:
        yield _line("report", term.report_origin)


def pollutant_terms(terms: list[Contribution]) -> Iterator[str]:
    """The terms of one figure."""
    with_plants = {
        (term.component, process)
        for term in terms
        if term.facility_id and term.activity_t
        for process in term.process.split("+")
    }
    for term in terms:
        is_beside_plants = not with_plants.isdisjoint([(term.component, term.process), (term.pollutant, term.process)])
        if term.kind == "own-estimate":
            yield from _own_estimate(term)
        else:
            yield from _report(term) if term.kind == "report" else _by_factor(term, is_beside_plants)
        yield from _assumed(term.assumptions)


def gas_terms(terms: list[GasContribution], production: list[Production]) -> Iterator[str]:
    """The terms of one national figure."""
    national_t = {row.process: row.amount_t or 0 for row in production}
    for number, term in enumerate(terms, 1):
        named = plant(term.facility_name, term.facility_id) or "national"
        subject = ", ".join(filter(None, [named, term.method, term.process, term.detail]))
        product = ""
        if term.activity_t is not None and term.factor_t_per_t is not None:
            product = f"{exact(term.activity_t)} t × {exact(term.factor_t_per_t)} t/t = "
        yield f"{number:>3}. {subject}: {product}{exact(term.value_t)} t"
        rest_t = sum(one.activity_t or 0 for one in terms if (one.facility_id, one.process) == ("", term.process))
        is_rest = (term.facility_id, term.method) == ("", "default") and rest_t < national_t[term.process] * (1 - 1e-9)
        if term.activity_origin:
            yield _line("activity", term.activity_origin, _LESS_PLANTS if is_rest else "")
        if term.factor_origin:
            yield _line("factor", *dict.fromkeys([term.factor_origin, term.factor_source]))
        yield from _assumed(term.assumptions)

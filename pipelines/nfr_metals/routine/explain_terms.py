"""The lines in which `explain` shows one term of a figure."""

from collections.abc import Iterator

from nfr_metals.schemas.tables.emissions import Contribution
from nfr_metals.schemas.tables.ghg import GasContribution
from nfr_metals.schemas.tables.production import FILLED, Production
from nfr_metals.wording import figure

_WITHOUT_FACTOR = {
    "covered": "made by plants whose reports stand above",
    "not-estimated": "not estimated",
    "not-applicable": "not applicable",
}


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


def _subject(term: Contribution) -> str:
    subject = ", ".join(filter(None, [term.facility_id, term.process, term.technology, term.abatement]))
    return subject if term.component == term.pollutant else f"{term.component}: {subject}"


def _share_of_pm25(term: Contribution) -> Iterator[str]:
    if term.pm25_share is not None:
        yield _line("BC", f"{exact(100 * term.pm25_share)} % of the PM2.5 above", term.pm25_share_origin)


def _report(term: Contribution) -> Iterator[str]:
    yield f"{term.term:>3}. Report of {_subject(term)}: {exact(term.value)} {term.unit}"
    share = f"share {exact(term.share)}" if term.share is not None and term.share != 1 else ""
    yield _line("report" if term.pm25_share is None else "PM2.5", term.report_origin, share, term.remark)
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
        own_source = term.factor_source if term.factor_type == "CS" else ""
        printed = term.factor_printed or f"{exact(term.unabated_g_per_t or 0)} g/t"
        yield _line(name, printed, term.factor_origin, own_source)
    if term.efficiency:
        yield _line("efficiency", term.efficiency, term.efficiency_origin)
    if term.splice_ratio is not None:
        yield _line("splice", f"× {exact(term.splice_ratio)}, the mean ratio of Tier 3 to this tier")
    if term.remark:
        yield _line("remark", term.remark)
    yield from _share_of_pm25(term)


def _estimate(term: Contribution) -> Iterator[str]:
    subject, tonnes = _subject(term), f"{exact(term.activity_t or 0)} t"
    if term.kind in _WITHOUT_FACTOR:
        yield f"{term.term:>3}. {subject}: {tonnes}, {_WITHOUT_FACTOR[term.kind]}"
    else:
        subject = f"Remainder ({term.remainder_method}), {subject}" if term.remainder_method else subject
        product = f"{tonnes} × {exact(term.factor_g_per_t or 0)} g/t"
        yield f"{term.term:>3}. {subject}: {product} = {exact(term.value)} {term.unit}"
    less = "less the plants' production" if term.kind == "remainder" and not term.facility_id else ""
    yield _line("activity", term.activity_origin, _how_filled(term.activity_basis), less)
    if term.technology_origin:
        yield _line("share", exact(term.share or 0), term.technology_origin)
    if term.kind not in _WITHOUT_FACTOR:
        yield from _factor(term)


def pollutant_term(term: Contribution) -> Iterator[str]:
    return _report(term) if term.kind == "report" else _estimate(term)


def gas_term(number: int, term: GasContribution) -> Iterator[str]:
    subject = ", ".join(filter(None, [term.facility_id or "national", term.method, term.process, term.detail]))
    product = ""
    if term.activity_t is not None and term.factor_t_per_t is not None:
        product = f"{exact(term.activity_t)} t × {exact(term.factor_t_per_t)} t/t = "
    yield f"{number:>3}. {subject}: {product}{exact(term.value_t)} t"
    for name, origin in (("activity", term.activity_origin), ("factor", term.factor_origin)):
        if origin:
            yield _line(name, origin)

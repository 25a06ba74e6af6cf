"""Greenhouse gases: the national figures, their methods and their factors."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.factor_origins import OwnFactors
from nfr_metals.reports.chapter.markdown import Md, Table, escape, joined
from nfr_metals.reports.chapter.phrases import amount, capitalised, label, moved, quantity, shown_years, spaced, years
from nfr_metals.reports.chapter.sections.factor_tables import own_sources
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.ghg import GasContribution, GreenhouseGas
from nfr_metals.schemas.tables.ingested import OwnFactor

_IPCC = "IPCC (2006). 2006 IPCC Guidelines for National Greenhouse Gas Inventories, volume 3, chapter 4."
_EPA = (
    "US EPA (2009). Technical Support Document for the Lead Production Sector: Proposed Rule for Mandatory Reporting "
    "of Greenhouse Gases."
)
_SOURCES = {"process": "Process", "combustion": "Combustion", "measured": "Measured", "biomass-memo": "Biomass (memo)"}
_METHODS = {"default": "emission factors", "carbon-balance": "carbon balances", "stack-test": "stack tests"}


@dataclass(frozen=True)
class Gases:
    table: Table
    methods: str
    sources: Md
    gwp: str
    is_measured: bool
    factors: Table
    remarks: list[Md]


@dataclass(frozen=True)
class GreenhouseGases:
    ghg: Gases | None


def _own_rows(own_factors: OwnFactors, terms: list[GasContribution]) -> list[OwnFactor]:
    return own_factors.named_in(term.factor_origin for term in terms)


def _factors(category: Category, own_factors: OwnFactors, terms: list[GasContribution]) -> Table:
    lines = []
    for (process, route), own in sorted(group_by(terms, lambda term: (term.process, term.detail)).items()):
        given = _own_rows(own_factors, own)
        tables = sorted({term.factor_source for term in own if not _own_rows(own_factors, [term])})
        sources = [category.citing(joined(tables, "; "), [_IPCC])] if tables else []
        sources += own_sources(category, given)
        factors = sorted({term.factor_t_per_t for term in own if term.factor_t_per_t is not None})
        span = " to ".join(dict.fromkeys(amount(factor) for factor in factors[:1] + factors[-1:])) or "C"
        name = "Not split" if process == "total" else capitalised(spaced(process))
        lines.append(
            [
                f"{name}, {spaced(route)}" if route else name,
                span,
                years(term.year for term in own),
                joined(sources, "; "),
            ]
        )
    return Table(["Process", Md(f"t {label('CO2')} per t"), "Years", "Source"], lines, "lrl")


def _trend(national: list[GreenhouseGas]) -> Iterator[str]:
    public = [row for row in national if row.source == "process" and not row.is_confidential]
    if len(public) > 1 and public[0].value_t:
        old, new = public[0], public[-1]
        before, after = (f"{quantity(row.value_t, 't')} in {row.year}" for row in (old, new))
        if math.isclose(old.value_t, new.value_t):
            yield f"It was {before} and {after} alike."
        else:
            yield f"It {moved(new.value_t / old.value_t)}, from {before} to {after}."
        if old.method != new.method:
            yield "The two years differ in method, so a part of that change need not be real."


def _remarks(category: Category, national: list[GreenhouseGas], terms: list[GasContribution]) -> list[Md]:
    remarks = [*_trend(national)]
    if carried := {term.year for term in terms if term.carried_from and term.is_national}:
        remarks.append(
            f"For {years(carried)}, a plant's carbon balance of an earlier year is carried forward per tonne."
        )
    if any(row.source == "combustion" for row in national):
        remarks.append("Combustion is that of natural gas in the listed plants, estimated from their devices' ratings.")
    if missing := set(category.settings.years) - {row.year for row in national if row.source == "process"}:
        remarks.append(f"Process {label('CO2')} is not estimated for {years(missing)}.")
    if secret := {row.year for row in national if row.is_confidential}:
        remarks.append(f"Figures that would give production away are confidential (C) for {years(secret)}.")
    return list(map(Md, remarks))


def greenhouse_gases(
    category: Category,
    gases: Sequence[GreenhouseGas],
    gas_terms: Sequence[GasContribution],
    own_factors: OwnFactors,
) -> GreenhouseGases:
    national = [row for row in gases if not row.facility_id]
    if not (national and category.settings.ghg):
        return GreenhouseGases(None)
    shown, lines = shown_years([row.year for row in national]), []
    for (source, gas), rows in group_by(national, lambda row: (row.source, row.gas)).items():
        tonnes = {row.year: "C" if row.is_confidential else amount(row.co2e_t) for row in rows}
        lines.append([_SOURCES[source], label(gas), *(tonnes.get(year, "–") for year in shown)])
    terms = [term for term in gas_terms if term.is_national]
    by_method = group_by((term for term in terms if term.source == "process"), lambda term: term.method)
    by_factor = by_method.get("default", [])
    sources = [row.source for row in _own_rows(own_factors, by_factor)]
    sources += [_IPCC] * any(not _own_rows(own_factors, [term]) for term in by_factor)
    sources += [_EPA if term.facility_id else _IPCC for term in terms if term.method != "default"]
    methods = [
        _METHODS.get(method, spaced(method)) + (f" in {years(term.year for term in own)}" if len(by_method) > 1 else "")
        for method, own in sorted(by_method.items())
    ]
    return GreenhouseGases(
        Gases(
            table=Table(["Source", "Gas", *shown], lines, "llr"),
            methods=escape(wording.listed(methods)),
            sources=category.cite(sources),
            gwp=category.settings.ghg.gwp,
            is_measured=any(row.source == "measured" for row in national),
            factors=_factors(category, own_factors, by_factor),
            remarks=_remarks(category, national, terms),
        )
    )

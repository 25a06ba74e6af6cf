"""One published figure as its sum, in lines of text."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import pyarrow.compute as pc

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.settings import read_settings
from nfr_metals.library.vocabulary import NOTATION_KEYS
from nfr_metals.pipeline.submit import changed_inputs
from nfr_metals.schemas.frames import Row, rows_of
from nfr_metals.storage import swap
from nfr_metals.storage.outputs import Outputs
from nfr_metals.wording import figure

GASES = ("CO2", "CH4", "N2O")
_BASES = {"capacity": "shared by capacity", "difference": "the total less the other process"}


def _exact(value: float) -> str:
    return figure(value, 10)


def _line(name: str, *parts: str) -> str:
    return f"     {name:<10} {'; '.join(filter(None, parts))}"


def _term(row: Row, pollutant: str) -> Iterator[str]:
    subject = ", ".join(filter(None, [row.facility_id, row.process, row.technology, row.abatement]))
    subject = subject if row.component == pollutant else f"{row.component}: {subject}"
    basis = "" if row.activity_basis == "given" else _BASES.get(row.activity_basis, row.activity_basis)
    if row.kind == "report":
        yield f"{row.term:>3}. Report of {subject}: {_exact(row.value)} {row.unit}"
        yield _line("report", row.report_origin, f"share {_exact(row.share)}" * (row.share != 1), row.remark)
        if row.activity_t is not None:
            yield _line("production", f"{_exact(row.activity_t)} t", basis, row.activity_origin)
        return
    subject = f"Remainder ({row.remainder_method or 'no factor'}), {subject}" if row.tier == 3 else subject
    if row.factor_g_per_t is None:
        yield f"{row.term:>3}. {subject}: {_exact(row.activity_t)} t, {row.kind.replace('-', ' ')}"
    else:
        product = f"{_exact(row.activity_t)} t × {_exact(row.factor_g_per_t)} g/t"
        yield f"{row.term:>3}. {subject}: {product} = {_exact(row.value)} {row.unit}"
    less = "less the plants' production" if row.kind == "remainder" and not row.facility_id else ""
    yield _line("activity", row.activity_origin, basis, less)
    if row.technology_origin:
        yield _line("share", _exact(row.share), row.technology_origin)
    if row.remainder_method == "implied":
        yield _line("factor", "the reports over their plants' production (equation 6)")
    elif row.factor_origin:
        own = row.factor_source if row.factor_type == "CS" else ""
        yield _line("factor", row.factor_printed or f"{_exact(row.unabated_g_per_t)} g/t", row.factor_origin, own)
    if row.efficiency:
        yield _line("efficiency", row.efficiency)
    if row.splice_ratio is not None:
        yield _line("splice", f"× {_exact(row.splice_ratio)}, the mean ratio of Tier 3 to this tier")
    if row.remark:
        yield _line("cap", row.remark)


def _pollutant(figures: list[Row], terms: list[Row], title: str) -> Iterator[str]:
    (row,) = figures
    if row.notation:
        yield f"{title}: {row.notation} ({NOTATION_KEYS[row.notation]})"
        yield " ".join(
            filter(None, [row.reason, row.included_in and f"Included in {row.included_in}.", row.key_origin])
        )
    else:
        yield f"{title}: {_exact(row.value)} {row.unit}, Tier {row.tier}"
        for term in terms:
            yield from _term(term, row.pollutant)


def _gas(figures: list[Row], terms: list[Row], title: str) -> Iterator[str]:
    for row in sorted((row for row in figures if not row.facility_id), key=lambda row: row.source != "process"):
        yield f"{title}, {row.source}: {_exact(row.value_t)} t ({row.method})"
        for number, term in enumerate((term for term in terms if term.source == row.source and term.is_national), 1):
            subject = ", ".join(filter(None, [term.facility_id or "national", term.method, term.process, term.detail]))
            product = (
                "" if term.activity_t is None else f"{_exact(term.activity_t)} t × {_exact(term.factor_t_per_t)} t/t = "
            )
            yield f"{number:>3}. {subject}: {product}{_exact(term.value_t)} t"
            for name, origin in (("activity", term.activity_origin), ("factor", term.factor_origin)):
                if origin:
                    yield _line(name, origin)


def _stored(outputs: Outputs, manifest: dict[str, Any], name: str, wanted: dict[str, object]) -> list[Row]:
    table = outputs.stored(name, manifest)
    if table is None:
        raise Refusal(Fault(str(outputs.folder / "stored"), "the stored results are missing or damaged; run again"))
    for column, value in wanted.items():
        table = table.filter(pc.equal(table[column], value))
    return rows_of(table)


def explain(folder: Path, outputs: Outputs, nfr: str, pollutant: str, year: int) -> Iterator[str]:
    if swap.is_unfinished(outputs.work):
        with outputs.locked():
            pass
    manifest = outputs.published_run(folder)
    is_gas = pollutant in GASES
    wanted = {"year": year, "nfr": nfr, "gas" if is_gas else "pollutant": pollutant}
    names = ("ghg", "ghg_contributions") if is_gas else ("emissions", "contributions")
    figures, terms = (_stored(outputs, manifest, name, wanted) for name in names)
    if not figures:
        period = f"{manifest['settings']['first_year']} to {manifest['settings']['last_year']}"
        hint = "; greenhouse gases need [ghg] in inventory.toml, and production" if is_gas else ""
        raise Refusal(Fault(str(outputs.folder), f"the run of {period} has no {pollutant} of {nfr} in {year}{hint}"))
    yield from (_gas if is_gas else _pollutant)(figures, terms, f"{nfr} {pollutant} {year}")
    changed = ["inventory.toml"]
    with suppress(Refusal):
        changed = list(changed_inputs(folder, read_settings(folder), manifest))
    if changed:
        yield f"Note: this is the published figure. Changed since that run: {', '.join(changed)}."
    if year in manifest["stale_years"]:
        yield f"Note: {year} was kept from an earlier run and is stale."

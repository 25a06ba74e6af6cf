"""A sentence for each figure that moved since the previous submission."""

from collections.abc import Iterator
from dataclasses import dataclass

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.compute import submission_sides  # noqa: F401  (it registers the tables that the SQL compares)
from nfr_metals.compute.engine import Calculation, step
from nfr_metals.library.vocabulary import NOTATION_KEYS, unit_g
from nfr_metals.schemas.records import group_by, to_records
from nfr_metals.schemas.tables.ghg import NATIONAL_BALANCE, co2_method_in_words
from nfr_metals.schemas.tables.production import FILLED


@dataclass(frozen=True)
class _Figure:
    """A row of recalculation_causes."""

    year: int
    nfr: str
    pollutant: str
    unit: str
    previous: float | None
    current: float | None
    previous_notation: str
    current_notation: str
    previous_method: str
    current_method: str
    previous_is_total: bool | None
    current_is_total: bool | None
    previous_t: float | None
    current_bases: str
    split: str
    difference: float
    by_activity: float
    unattributed: float


@dataclass(frozen=True)
class _Part:
    """A row of recalculation_parts."""

    year: int
    nfr: str
    pollutant: str
    component: str
    is_report: bool
    process: str
    old_t: float
    new_t: float
    old_value: float
    new_value: float
    old_factor: float
    new_factor: float
    old_basis: str
    new_basis: str
    changed_devices: str
    is_splice_changed: bool
    by_activity: float
    by_factor: float
    by_facilities: float


def _revised(old: float, new: float, unit: str) -> str:
    before, after = wording.apart(old, new)
    return f"revised from {before} to {after} {unit}"


def _subject(figure: _Figure, part: _Part) -> str:
    name = part.process.replace("-", " ")
    if figure.current_method == NATIONAL_BALANCE and figure.split == "terms":
        return f"use of {name}"
    has_plants = figure.current_method not in ("Tier 1", "Tier 2", "default")
    return f"{name} production" + " outside the reporting plants" * (has_plants and figure.split == "terms")


def _how_filled(part: _Part) -> str:
    old, new = FILLED.get(part.old_basis, "given"), FILLED.get(part.new_basis, "given")
    if old != new and part.old_t and part.new_t:
        return f" (it was {old}, and is now {new})"
    return f" (it is {new})" if part.new_basis in FILLED else ""


def _why_factor_moved(part: _Part) -> str:
    devices = wording.listed(sorted(set(part.changed_devices.split("+"))))
    causes = [f"the abatement by {devices}"] * bool(devices) + ["the splice"] * part.is_splice_changed
    return f" (with a change in {wording.listed(causes)})" if causes else ""


def _clauses(figure: _Figure, parts: list[_Part]) -> Iterator[str]:
    for part in sorted(parts, key=lambda part: (part.is_report, part.process, part.component)):
        subject = _subject(figure, part)
        of_component = f" ({part.component})" if part.component != figure.pollutant else ""
        if part.by_activity:
            unit, size = ("kt", 1e3) if max(part.old_t, part.new_t) >= 1e4 else ("t", 1)
            yield f"{subject} {_revised(part.old_t / size, part.new_t / size, unit)}{_how_filled(part)}"
        if part.by_factor:
            old, new = (factor * unit_g(figure.unit) for factor in (part.old_factor, part.new_factor))
            unit, size = wording.factor_unit(max(old, new))
            name = "implied factor" if figure.split == "totals" else f"factor{of_component} for {subject}"
            yield f"{name} {_revised(old / size, new / size, unit)}{_why_factor_moved(part)}"
        if part.by_facilities:
            yield f"plants' reports{of_component} {_revised(part.old_value, part.new_value, figure.unit)}"


def _method_changed(figure: _Figure) -> str:
    old, new = figure.previous_method, figure.current_method
    if figure.pollutant == "CO2":
        old, new = co2_method_in_words(old), co2_method_in_words(new)
    text = "method changed" if old == new else f"method changed from {old} to {new}"
    if figure.previous_is_total and figure.current_is_total is False:
        by = "the processes' shares" if "split" in figure.current_bases.split("+") else "process"
        return f"{text}: the total is now split by {by}"
    if figure.current_is_total and figure.previous_is_total is False:
        return f"{text}: the processes are now one total"
    return text


def _key(notation: str) -> str:
    return f"{notation} ({NOTATION_KEYS[notation]})"


def _now_estimated(figure: _Figure) -> str:
    filled = wording.listed(FILLED[basis] for basis in figure.current_bases.split("+") if basis in FILLED)
    text = f"now estimated, where the previous submission had {_key(figure.previous_notation)}"
    return f"{text}; production is {filled}" if filled and not figure.previous_t else text


def _reason(figure: _Figure, parts: list[_Part]) -> str:
    if not (figure.difference or figure.by_activity or figure.previous_notation != figure.current_notation):
        return ""
    if figure.previous_notation and figure.current_notation:
        text = f"notation key changed from {_key(figure.previous_notation)} to {_key(figure.current_notation)}"
    elif figure.previous is None:
        text = _now_estimated(figure)
    elif figure.current is None:
        text = f"now reported as {_key(figure.current_notation)}"
    elif figure.split == "method":
        text = _method_changed(figure)
    elif figure.unattributed:
        text = f"{_revised(figure.previous, figure.current, figure.unit)}; the cause is not on record"
    else:
        text = "; ".join(dict.fromkeys(_clauses(figure, parts)))
    return text[:1].upper() + text[1:] + "."


@step("recalculation_causes", "recalculation_parts")
def recalculations(calculation: Calculation) -> pa.Table:
    causes = calculation.table("recalculation_causes")
    has_moved = (pc.field("by_activity") != 0) | (pc.field("by_factor") != 0) | (pc.field("by_facilities") != 0)
    moved_parts = to_records(_Part, calculation.table("recalculation_parts").filter(has_moved))
    parts = group_by(moved_parts, lambda part: (part.year, part.nfr, part.pollutant))
    reasons = [
        _reason(figure, parts.get((figure.year, figure.nfr, figure.pollutant), []))
        for figure in to_records(_Figure, causes)
    ]
    return causes.append_column("reason", pa.array(reasons, pa.string()))


def largest_changes(table: pa.Table) -> pa.Table:
    """The figures that moved, by the size of the change in per cent. One that became or left a key counts as 100."""
    moved = table.filter(pc.field("reason") != "")
    size = pc.coalesce(pc.abs(moved["difference_pct"]), pc.if_else(pc.equal(moved["difference"], 0), 0.0, 100.0))
    return moved.take(pc.array_sort_indices(pc.round(size, 9), "descending"))

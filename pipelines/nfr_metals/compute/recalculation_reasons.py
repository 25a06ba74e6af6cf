"""A sentence for each figure that moved since the previous submission."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from operator import or_

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.compute.engine import Calculation, step
from nfr_metals.library.vocabulary import NOTATION_KEYS, unit_g
from nfr_metals.schemas.outputs import CAUSES
from nfr_metals.schemas.records import Record, to_records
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
    previous_covers: str
    current_covers: str
    setting_names: str
    previous_t: float | None
    current_bases: str
    split: str
    difference: float
    by_activity: float


@dataclass(frozen=True)
class _ProcessChange:
    """A row of process_changes."""

    process: str
    only_in: str
    old_t: float
    new_t: float
    newly_covered_t: float
    old_factor: float
    new_factor: float
    old_basis: str
    new_basis: str
    changed_devices: str
    is_splice_changed: bool
    by_activity: float
    by_factor: float
    by_facilities: float


@dataclass(frozen=True)
class _ReportChange:
    """A row of report_changes."""

    facility_id: str
    old_value: float
    new_value: float
    side_without: str
    is_lone_zero: bool
    moved_value: float
    by_facilities: float
    by_scope: float


@dataclass(frozen=True)
class _EstimateChange:
    """A row of estimate_changes."""

    covers: str
    old_value: float | None
    new_value: float | None


_ESTIMATES = {"all": "estimate", "rest": "estimate beside the plants' reports", "extra": "extra estimate"}
_BASES = {"": "a computed figure", "all": "an estimate", "rest": "the plants' reports and an estimate of the rest"}
_SETTINGS = {
    "remainder": "production without a report takes another kind of factor (the setting remainder)",
    "splice": "years without reports are treated differently (the setting splice)",
    "splice_years": "the splice rests on other years (the setting splice_years)",
    "cap_at_threshold": "plants without a report are treated differently (the setting cap_at_threshold)",
}
_MOST_PLANTS_NAMED = 3


def _revised(old: float, new: float, unit: str) -> str:
    before, after = wording.apart(old, new)
    return f"revised from {before} to {after} {unit}"


def _how_filled(change: _ProcessChange) -> str:
    old, new = FILLED.get(change.old_basis, "given"), FILLED.get(change.new_basis, "given")
    if old != new and change.old_t and change.new_t:
        return f" (it was {old}, and is now {new})"
    return f" (it is {new})" if change.new_basis in FILLED else ""


def _why_factor_moved(change: _ProcessChange) -> str:
    devices = wording.listed(sorted(set(change.changed_devices.split("+"))))
    causes = [f"the abatement by {devices}"] * bool(devices) + ["the splice"] * change.is_splice_changed
    return f" (with a change in {wording.listed(causes)})" if causes else ""


def _process_clauses(figure: _Figure, change: _ProcessChange) -> Iterator[str]:
    name = change.process.replace("-", " ")
    is_material = figure.current_method == NATIONAL_BALANCE and figure.split == "terms"
    subject = f"use of {name}" if is_material else f"{name} production"
    mass_unit, tonnes = ("kt", 1e3) if max(change.old_t, change.new_t) >= 1e4 else ("t", 1)
    if change.only_in:
        yield f"{subject} is {'now' if change.only_in == 'current' else 'no longer'} included"
    if change.by_activity:
        yield f"{subject} {_revised(change.old_t / tonnes, change.new_t / tonnes, mass_unit)}{_how_filled(change)}"
    if change.by_factor:
        old, new = (factor * unit_g(figure.unit) for factor in (change.old_factor, change.new_factor))
        unit, size = wording.factor_unit(max(old, new))
        factor = "implied factor" if figure.split == "totals" else f"factor for {subject}"
        yield f"{factor} {_revised(old / size, new / size, unit)}{_why_factor_moved(change)}"
    if change.by_facilities:
        amount = f"{wording.figure(abs(change.newly_covered_t) / tonnes, 4)} {mass_unit}"
        yield f"plants' reports cover {amount} {'more' if change.newly_covered_t > 0 else 'less'} of {subject}"


def _plants(changes: list[_ReportChange]) -> str:
    if len(changes) > _MOST_PLANTS_NAMED:
        return f"reports of {len(changes)} plants"
    ids = wording.listed(sorted(change.facility_id for change in changes))
    return f"report of plant {ids}" if len(changes) == 1 else f"reports of plants {ids}"


def _report_clauses(figure: _Figure, changes: list[_ReportChange]) -> Iterator[str]:
    def amount(values: Iterable[float]) -> str:
        return f"{wording.figure(abs(sum(values)), 4)} {figure.unit}"

    if arrived := [change for change in changes if change.moved_value > 0]:
        yield f"{amount(change.moved_value for change in arrived)} of the {_plants(arrived)} came from another category"
    if left := [change for change in changes if change.moved_value < 0]:
        yield f"{amount(change.moved_value for change in left)} of the {_plants(left)} went to another category"
    others = [change for change in changes if change.by_facilities or change.is_lone_zero]
    if added := [change for change in others if change.side_without == "previous"]:
        yield f"{_plants(added)} added, with {amount(change.new_value for change in added)}"
    if dropped := [change for change in others if change.side_without == "current"]:
        yield f"{_plants(dropped)} no longer counted, with {amount(change.old_value for change in dropped)}"
    if revised := [change for change in others if not change.side_without]:
        new = sum(change.new_value for change in revised)
        old = new - sum(change.by_facilities for change in revised)
        yield f"{_plants(revised)} {_revised(old, new, figure.unit)}"


def _estimate_clause(figure: _Figure, change: _EstimateChange) -> str:
    if change.old_value is None or change.new_value is None:
        amount = f"{wording.figure(change.old_value or change.new_value or 0, 4)} {figure.unit}"
        return f"an extra estimate of {amount} is {'now' if change.old_value is None else 'no longer'} included"
    return f"{_ESTIMATES[change.covers]} {_revised(change.old_value, change.new_value, figure.unit)}"


def _method_changed(figure: _Figure) -> str:
    if figure.previous_covers != figure.current_covers:
        return f"method changed from {_BASES[figure.previous_covers]} to {_BASES[figure.current_covers]}"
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


def _settings_changed(figure: _Figure) -> str:
    return "method changed: " + wording.listed(_SETTINGS[name] for name in figure.setting_names.split("+"))


def _key(notation: str) -> str:
    return f"{notation} ({NOTATION_KEYS[notation]})"


def _now_estimated(figure: _Figure) -> str:
    filled = wording.listed(FILLED[basis] for basis in figure.current_bases.split("+") if basis in FILLED)
    text = f"now estimated, where there was {_key(figure.previous_notation)}"
    return f"{text}; production is {filled}" if filled and not figure.previous_t else text


def _reason(figure: _Figure, clauses: list[str]) -> str:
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
    elif figure.split == "setting":
        text = _settings_changed(figure)
    else:
        unknown = f"{_revised(figure.previous, figure.current, figure.unit)}; the cause is not on record"
        text = "; ".join(clauses) or unknown
    return text[:1].upper() + text[1:] + "."


def _moved_by_figure(record: type[Record], table: pa.Table, *flags: str) -> dict[tuple[int, str, str], list[Record]]:
    """The rows of a table of changes in which some cause is not 0, or one of the columns `flags` is true."""
    has_cause = [pc.field(cause) != 0 for cause in CAUSES if cause in table.column_names]
    moved = table.filter(reduce(or_, [*has_cause, *map(pc.field, flags)]))
    keys = zip(*(moved[name].to_pylist() for name in ("year", "nfr", "pollutant")), strict=True)
    found = defaultdict(list)
    for key, row in zip(keys, to_records(record, moved), strict=True):
        found[key].append(row)
    return found


@step("recalculation_causes", "process_changes", "report_changes", "estimate_changes")
def recalculations(calculation: Calculation) -> pa.Table:
    causes = calculation.table("recalculation_causes")
    processes = _moved_by_figure(_ProcessChange, calculation.table("process_changes").sort_by("process"))
    reports = _moved_by_figure(_ReportChange, calculation.table("report_changes"), "is_lone_zero")
    estimates = _moved_by_figure(_EstimateChange, calculation.table("estimate_changes").sort_by("covers"))
    reasons = []
    for figure in to_records(_Figure, causes):
        key = figure.year, figure.nfr, figure.pollutant
        clauses = [clause for change in processes[key] for clause in _process_clauses(figure, change)]
        clauses += _report_clauses(figure, reports[key])
        clauses += [_estimate_clause(figure, change) for change in estimates[key]]
        reasons.append(_reason(figure, clauses))
    return causes.append_column("reason", pa.array(reasons, pa.string()))

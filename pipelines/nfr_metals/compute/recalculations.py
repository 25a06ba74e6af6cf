"""Two submissions side by side, and a sentence for each figure that moved."""

from collections.abc import Iterator, Mapping

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.compute.engine import Calculation, Make, step
from nfr_metals.ingest.submissions.figures import FIGURES
from nfr_metals.library.vocabulary import NOTATION_KEYS, unit_g
from nfr_metals.schemas.frames import Data, Row, grouped, names_of, rows_of, typed
from nfr_metals.storage.frozen import COMPARED

_SHAPES = COMPARED | {"elsewhere": FIGURES}


def as_side(side: str, tables: Mapping[str, Data]) -> dict[str, Data]:
    """The tables of one submission, as a calculation is given them. One made elsewhere has only `elsewhere`."""
    return {f"{side}_{name}": tables[name] if name in tables else typed(shape) for name, shape in _SHAPES.items()}


def _both(name: str) -> Make:
    columns = ", ".join(names_of(_SHAPES[name]))
    return lambda _: " union all ".join(
        f"select '{side}' as side, {columns} from {side}_{name}" for side in ("previous", "current")
    )


def _this_run(name: str) -> Make:
    return lambda _: f"select * from {name}" if name in COMPARED else typed(FIGURES)


for _name in _SHAPES:
    step(f"previous_{_name}", f"current_{_name}", name=f"both_{_name}")(_both(_name))
    step(_name, name=f"current_{_name}")(_this_run(_name))


def _revised(old: float, new: float, unit: str) -> str:
    return "revised from {} to {} {}".format(*wording.apart(old, new), unit)


def _clauses(figure: Row, parts: list[Row]) -> Iterator[str]:
    for part in sorted(parts, key=lambda part: (part.is_report, part.process, part.component)):
        # A national carbon balance has materials where the other methods have processes.
        subject = part.process.replace("-", " ") + " production"
        if figure.pollutant == "CO2" and figure.current_tier == 2:
            subject = f"use of {part.process.replace('-', ' ')}"
        elif figure.current_tier == 3 and figure.previous_tier:
            subject += " outside the reporting plants"
        if part.by_activity:
            unit, size = ("kt", 1e3) if max(part.old_t, part.new_t) >= 1e4 else ("t", 1)
            yield f"{subject} {_revised(part.old_t / size, part.new_t / size, unit)}"
        if part.by_factor:
            old, new = (factor * unit_g(figure.unit) for factor in (part.old_factor, part.new_factor))
            unit, size = wording.factor_unit(max(old, new))
            name = "implied factor" if figure.split == "totals" else f"factor for {subject}"
            yield f"{name} {_revised(old / size, new / size, unit)}"
        if part.by_facilities:
            yield f"plants' reports {_revised(part.old_value, part.new_value, figure.unit)}"


def _key(notation: str) -> str:
    return f"{notation} ({NOTATION_KEYS[notation]})"


def _reason(figure: Row, parts: list[Row]) -> str:
    if figure.previous_notation and figure.current_notation:
        text = f"notation key changed from {_key(figure.previous_notation)} to {_key(figure.current_notation)}"
    elif figure.previous_notation:
        text = f"now estimated, where the previous submission had {_key(figure.previous_notation)}"
    elif figure.current_notation:
        text = f"now reported as {_key(figure.current_notation)}"
    elif figure.split == "method":
        text = f"method changed from Tier {figure.previous_tier} to Tier {figure.current_tier}"
    elif figure.unattributed:
        text = f"{_revised(figure.previous, figure.current, figure.unit)}; the cause is not on record"
    else:
        text = "; ".join(dict.fromkeys(_clauses(figure, parts)))
    return text[:1].upper() + text[1:] + "."


@step("recalculation_causes", "recalculation_parts")
def recalculations(calculation: Calculation) -> pa.Table:
    table = calculation.table("recalculation_causes")
    moved = calculation.where("recalculation_parts", "by_activity <> 0 or by_factor <> 0 or by_facilities <> 0")
    parts = grouped(moved, "year", "nfr", "pollutant")
    reasons = []
    for figure in rows_of(table):
        own = parts.get((figure.year, figure.nfr, figure.pollutant), [])
        changed = figure.difference or figure.by_activity or figure.previous_notation != figure.current_notation
        reasons.append(_reason(figure, own) if changed else "")
    return table.append_column("reason", pa.array(reasons, pa.string()))


def largest_changes(table: pa.Table) -> pa.Table:
    """The figures that moved, by the size of the change in per cent. One that became or left a key counts as 100."""
    moved = table.filter(pc.field("reason") != "")
    size = pc.coalesce(pc.abs(moved["difference_pct"]), pc.if_else(pc.equal(moved["difference"], 0), 0.0, 100.0))
    return moved.take(pc.array_sort_indices(pc.round(size, 9), "descending"))

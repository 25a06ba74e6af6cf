"""The rows of the input tables that give one submitted category."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.library import editions
from nfr_metals.library.vocabulary import pollutants, unit_g
from nfr_metals.schemas.input_table import Row
from nfr_metals.tasks.moving_in import methods
from nfr_metals.tasks.moving_in.methods import Parts
from nfr_metals.tasks.moving_in.series import anchors, runs
from nfr_metals.tasks.moving_in.submission import Cell, SubmittedCategory

_T_PER_KT = 1000
_FACTOR_DIGITS = 12


@dataclass
class TakenOver:
    """How a category is taken over."""

    submitted: SubmittedCategory
    parts: Parts
    on_defaults: set[str]

    @property
    def nfr(self) -> str:
        return self.submitted.nfr

    def factors_g_per_t(self, pollutant: str) -> dict[int, float]:
        """By year. None is needed where the pollutant takes the defaults."""
        produced_t = {} if pollutant in self.on_defaults else self.submitted.produced_t
        numbers_g = self.submitted.numbers_g(pollutant)
        return {year: numbers_g[year] / amount_t for year, amount_t in produced_t.items() if year in numbers_g}

    def estimates_g(self, pollutant: str) -> dict[int, float]:
        produced_t = self.submitted.produced_t
        return {year: value for year, value in self.submitted.numbers_g(pollutant).items() if year not in produced_t}

    def processes_t(self) -> dict[str, dict[int, float]]:
        """For each process, the years in which it produces."""
        found: dict[str, dict[int, float]] = {}
        for year, amount_t in self.submitted.produced_t.items():
            split_t = {part.table.process: part.activity_t for part in self.parts.get(year, ())}
            for process, tonnes in (split_t or {editions.newest(self.nfr).blank_process: amount_t}).items():
                found.setdefault(process, {})[year] = tonnes
        return dict(sorted(found.items()))


def take_over(category: SubmittedCategory) -> TakenOver:
    parts = methods.reproducing_parts(category) or methods.unsplit_parts(category)
    on_defaults = {pollutant for pollutant in pollutants() if methods.takes_defaults(category, parts, pollutant)}
    return TakenOver(category, parts, on_defaults)


def _across(cells: Mapping[int, Cell], unit_size: float, digits: int = 15) -> Row:
    """A heading for each year. Rounding drops the binary noise of the change of unit."""
    return {
        str(year): cell if isinstance(cell, str) else float(f"{cell / unit_size:.{digits}g}")
        for year, cell in sorted(cells.items())
    }


def _activity(taken: TakenOver) -> Iterator[Row]:
    """Every year says something, since a blank between two amounts would be interpolated."""
    by_process, total = taken.processes_t(), editions.newest(taken.nfr).blank_process
    produced_t = taken.submitted.produced_t
    without = {year: cell for year, cell in taken.submitted.production_t.items() if year not in produced_t}
    split_years = [year for year in produced_t if year not in by_process.get(total, {})]
    for process, amounts_t in by_process.items():
        cells: dict[int, Cell] = {} if process == total else dict.fromkeys(split_years, 0.0)
        if process != total or not split_years:
            cells |= without
        yield {"nfr": taken.nfr, "process": process, "unit": "kt", **_across(cells | amounts_t, _T_PER_KT)}


def _technologies(taken: TakenOver) -> Iterator[Row]:
    """An anchor at each end of a run of years with one table, since shares are interpolated between anchors."""
    edition = editions.newest(taken.nfr)
    for process in taken.processes_t():
        names = {table.table: table.technology for table in edition.tables_of(process)}
        used = {
            year: names[part.table.number]
            for year, parts in taken.parts.items()
            for part in parts
            if part.table.process == process
        }
        if set(used.values()) <= {edition.default_technology(process)}:
            continue
        ends = [year for run in runs(used) for year in (run.first_year, run.last_year)]
        for year in dict.fromkeys(ends[1:]):
            yield {"year": year, "nfr": taken.nfr, "process": process, "technology": used[year], "share": 1}


def _factors(taken: TakenOver) -> Iterator[Row]:
    for process, amounts_t in taken.processes_t().items():
        for pollutant in pollutants():
            if series := {year: value for year, value in taken.factors_g_per_t(pollutant).items() if year in amounts_t}:
                unit, size = wording.factor_unit(max(series.values()))
                if pollutant == "PCDD/F":
                    unit = unit.replace("/", " I-TEQ/")
                named: Row = {"nfr": taken.nfr, "process": process, "pollutant": pollutant, "unit": unit}
                yield named | {"type": "unknown"} | _across(anchors(series), size, _FACTOR_DIGITS)


def _estimates(taken: TakenOver) -> Iterator[Row]:
    for name, pollutant in pollutants().items():
        if series := taken.estimates_g(name):
            named: Row = {"nfr": taken.nfr, "pollutant": name, "unit": pollutant.unit, "covers": "all"}
            yield named | _across(series, unit_g(pollutant.unit))


def _notation_keys(taken: TakenOver) -> Iterator[Row]:
    """A run that reaches the last year stays open, so that it holds for the next year too."""
    for pollutant, cells in taken.submitted.figures_g.items():
        for run in runs({year: cell if isinstance(cell, str) else "" for year, cell in cells.items()}):
            if run.name:
                row: Row = {"nfr": taken.nfr, "pollutant": pollutant, "notation": run.name}
                yield row | {
                    "first_year": run.first_year,
                    "last_year": "" if run.last_year == max(cells) else run.last_year,
                }


def input_rows(categories: list[TakenOver], source: str) -> dict[str, list[Row]]:
    """By the name of the table."""
    makers = {
        "activity": _activity,
        "technologies": _technologies,
        "factors": _factors,
        "estimates": _estimates,
        "notation_keys": _notation_keys,
    }
    return {
        name: [row | {"source": source} for taken in categories for row in make(taken)] for name, make in makers.items()
    }

"""A run's results in a few lines, as the terminal and the UI both show them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import pyarrow as pa

from nfr_metals.checks.findings_table import unexplained
from nfr_metals.schemas.records import group_by, to_records
from nfr_metals.schemas.tables.assumptions import Assumption
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.findings import INHERITED, FindingRow
from nfr_metals.wording import apart, counted, figure, listed, percent, spans

_LARGEST_SOURCES = 3


@dataclass(frozen=True)
class TextTable:
    header: list[str]
    rows: list[list[str]]
    numeric: Sequence[int]
    """The places of the columns that hold numbers."""


@dataclass(frozen=True)
class MovedFigure:
    """The columns of `recalculations` that a summary shows."""

    year: int
    nfr: str
    pollutant: str
    previous: float | None
    current: float | None
    previous_notation: str
    current_notation: str
    unit: str
    difference_pct: float | None
    reason: str

    @property
    def before_and_after(self) -> tuple[str, str]:
        """Each is a notation key, or a number with enough digits to tell it from the other."""
        if self.previous is not None and self.current is not None:
            return apart(self.previous, self.current)
        old, new = ("" if value is None else figure(value, 4) for value in (self.previous, self.current))
        return old or self.previous_notation, new or self.current_notation

    @property
    def in_per_cent(self) -> str:
        return "" if self.difference_pct is None else percent(self.difference_pct / 100, signed=True)


def _cells(row: Emission) -> list[str]:
    return [row.notation, ""] if row.value is None else [figure(row.value, 4), str(row.tier or "")]


def _sum_and_sources(figures: list[Emission]) -> list[str]:
    values = {row.nfr: row.value for row in figures if row.value}
    total = sum(values.values())
    largest = sorted(values, key=lambda nfr: -values[nfr])[:_LARGEST_SOURCES]
    sources = ", ".join(f"{nfr} {100 * values[nfr] / total:.0f} %" for nfr in largest if values[nfr] >= 0.005 * total)
    not_estimated = sum(row.notation == "NE" for row in figures)
    return [figures[0].pollutant, figures[0].unit, figure(total, 4), sources, str(not_estimated or "")]


def figures_of_year(figures: Sequence[Emission], most_across: int) -> TextTable:
    """A row for each pollutant that has a number. More than `most_across` categories are summed, to fit the width."""
    by_pollutant = group_by(figures, lambda row: row.pollutant).values()
    estimated = [own for own in by_pollutant if any(row.value is not None for row in own)]
    categories = list(dict.fromkeys(row.nfr for row in figures))
    if len(categories) > most_across:
        header = ["Pollutant", "Unit", "Sum", "Largest sources", "NE in"]
        return TextTable(header, [_sum_and_sources(own) for own in estimated], (2, 4))
    header = ["Pollutant", "Unit", *(name for nfr in categories for name in (nfr, "Tier"))]
    rows = [[own[0].pollutant, own[0].unit, *(cell for row in own for cell in _cells(row))] for own in estimated]
    return TextTable(header, rows, range(2, len(header)))


def finding_line(row: FindingRow) -> str:
    subject = " ".join(filter(None, [row.check, row.nfr, row.pollutant, row.facility_id, spans(row.years)]))
    return f"{subject}{' (inherited)' * (row.status == INHERITED)}: {row.message}"


def by_status(rows: Sequence[FindingRow]) -> str:
    """The end of a sentence that counts `rows`. It is blank where none is inherited."""
    inherited = sum(row.status == INHERITED for row in rows)
    return f": {len(rows) - inherited} new and {inherited} inherited" if inherited else ""


def finding_counts(findings: pa.Table) -> str:
    severities, rows = Counter(findings["severity"].to_pylist()), to_records(FindingRow, unexplained(findings))
    return (
        f"{counted(len(findings), 'finding')}: {counted(severities['warning'], 'warning')} "
        f"({len(rows)} without an explanation{by_status(rows)}), {severities['info']} for information."
    )


def by_check(rows: Sequence[FindingRow]) -> str:
    return listed(f"{check} ({len(own)})" for check, own in group_by(rows, lambda row: row.check).items())


def weightiest_first(assumptions: pa.Table) -> list[Assumption]:
    return sorted(to_records(Assumption, assumptions), key=lambda row: (-round(row.share or 0, 9), -row.last_year))


def assumptions_in_brief(assumptions: pa.Table) -> list[str]:
    """One phrase for each kind and category."""
    phrases = []
    for (kind, nfr), own in group_by(weightiest_first(assumptions), lambda row: (row.kind, row.nfr)).items():
        years = spans(year for row in own for year in range(row.year, row.last_year + 1))
        share = f", up to {percent(own[0].share)} of a figure" if own[0].share else ""
        phrases.append(f"{kind} {nfr} {years}{share}")
    return phrases

"""From validated rows to releases: parts added up, copies counted once, and two amounts for one release refused."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from nfr_metals.ingest.downloads.sums import has_a_total
from nfr_metals.ingest.files.numbers import tidy
from nfr_metals.ingest.tables.layouts import is_figure
from nfr_metals.ingest.tables.records import Cells, Records
from nfr_metals.ingest.tables.source import Source
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.ingested import Release

_COPY = "the same as another row"


@dataclass(frozen=True)
class ReleaseRow(Cells):
    file: str
    row: int
    year: int
    facility_id: str
    written_id: str | None
    pollutant: str
    medium: str | None
    amount: float | None
    second_amount: float | None
    unit: float | None
    """In grams."""
    method: str | None
    unusable: str | None
    part: str | None
    """Rows of one file and id that differ in it add up."""

    @property
    def total(self) -> float | None:
        if self.amount is None and self.second_amount is None:
            return None
        return (self.amount or 0) + (self.second_amount or 0)

    @property
    def key(self) -> tuple[int, str, str, str]:
        return self.year, self.facility_id, self.pollutant, self.medium or "air"

    @property
    def can_enter_a_figure(self) -> bool:
        return self.medium in (None, "air") and self.pollutant in pollutants()


@dataclass(frozen=True)
class _Sum:
    rows: list[ReleaseRow]
    release: Release


def _sum_of(rows: list[ReleaseRow], records: Records) -> _Sum:
    first = rows[0]
    known = [(row.total, row.unit) for row in rows if row.total is not None and row.unit]
    amount_g = float(tidy([math.fsum(amount * unit_g for amount, unit_g in known)])[0]) if known else None
    written = ""
    if amount_g is not None and first.unit:
        written = f"{amount_g / first.unit:.12g} {records.written(first.index, 'unit')}"
    release = Release(
        file=first.file,
        row=first.row,
        origin=f"{first.file} row {'+'.join(map(str, dict.fromkeys(row.row for row in rows)))}",
        year=first.year,
        facility_id=first.facility_id,
        pollutant=first.pollutant,
        medium=first.medium or "air",
        amount_g=amount_g,
        # If one part is unusable, so is the whole: the sum of the others would be too small.
        unusable=max(row.unusable or "" for row in rows),
        method="+".join(sorted({row.method for row in rows if row.method})),
        written=written,
    )
    return _Sum(rows, release)


def _name_what_parts_differ_in(source: Source, rows: list[tuple[str, ...]]) -> None:
    """It may be the medium, in words that we do not know."""
    for column, cells in enumerate(zip_longest(*rows, fillvalue="")):
        if column in source.other_columns.unexplained and len(set(cells)) > 1 and not any(map(is_figure, cells)):
            message = (
                f'{source.account.name}: add_rows added up rows that differ in the column "'
                f'{source.other_columns.name(column)}", and took them all for releases to air. If that column tells '
                f"air from water, map it as medium under {source.layout.section}. Else list it in ignore."
            )
            source.file.ledger.note(Finding("ignored-input", message, severity="info"))


def _warn_of_parts(parts: list[ReleaseRow], records: Records) -> None:
    """`add_rows` adds whatever it finds, also a row that stands twice, or a part beside its whole."""
    source, first = records.source(parts[0].index), parts[0]
    if source.layout.kind != "mapped" or not first.can_enter_a_figure:
        return
    names = sorted({records.written(row.index, "pollutant") for row in parts})
    filled = [row for row in parts if row.total]
    lines = [
        (records.written(row.index, "heading"), *source.cells_of(records.written(row.index, "line"))) for row in filled
    ]
    if has_a_total((row.total or 0) * (row.unit or 0) for row in filled):
        source.file.ledger.warn(
            f"{source.account.name}: add_rows added up rows of {first.facility_id} for {first.pollutant} in "
            f"{first.year}, of which one is the sum of others. If it is their total, leave it out with only under "
            f"{source.layout.section}, or mend the sum in corrections."
        )
    if "medium" not in (*source.fields, *source.supplied):
        _name_what_parts_differ_in(source, [line[1:] for line in lines])
    if len({name.casefold() for name in names}) > 1:
        quoted = " and ".join(f'"{name}"' for name in names)
        source.file.ledger.warn(
            f"{source.account.name}: {quoted} were added up as {first.pollutant}. If one holds the other, give the "
            f'smaller the meaning "" in names under {source.layout.section}; else give both the meaning '
            f'"{first.pollutant}".'
        )
    elif len(set(lines)) < len(lines):
        source.file.ledger.warn(
            f"{source.account.name}: rows of {first.facility_id} for {first.pollutant} in {first.year} are alike in "
            "every column, and add_rows added them up. If one is a copy, mend the sum in corrections."
        )


def _sums(same: list[ReleaseRow], records: Records) -> Iterator[_Sum]:
    """The amounts that are given for one release. Parts add up only within one file and under one id."""
    for rows in group_by(same, lambda row: (row.file, row.written_id)).values():
        if not rows[0].part:
            yield from (_sum_of([row], records) for row in rows)
            continue
        forms = group_by(rows, lambda row: (row.part, row.total)).values()
        records.unused([copy.index for copies in forms for copy in copies[1:]], _COPY)
        parts = [copies[0] for copies in forms]
        if len(parts) > 1:
            _warn_of_parts(parts, records)
        whole = _sum_of(parts, records)
        if whole.release.unusable:
            records.unused([row.index for row in parts], "another part of the release is not usable")
        yield whole


def _is_copy(one: Release, other: Release) -> bool:
    if one.amount_g is None or other.amount_g is None:
        return one.amount_g == other.amount_g
    return one.unusable == other.unusable and math.isclose(one.amount_g, other.amount_g, rel_tol=1e-9)


def _warn_of_copies(copies: list[_Sum], records: Records) -> None:
    singles = [one.rows[0] for one in copies if one.release.amount_g and one.rows[0].can_enter_a_figure]
    for rows in group_by(singles, lambda row: (row.file, row.written_id)).values():
        source = records.source(rows[0].index)
        if len(rows) > 1 and source.layout.kind != "published":
            source.warn_of_copies([records.raw.at[row.index, "line"] for row in rows])


def _refuse(later: _Sum, earlier: _Sum, records: Records) -> None:
    row, other = later.rows[0], earlier.release
    remedy = (
        f"{other.origin} has {other.written} for the same release ({row.pollutant} of {row.facility_id} in "
        f"{row.year}), not {later.release.written}; "
    )
    is_beside = (row.file, row.written_id) == (other.file, earlier.rows[0].written_id)
    if is_beside and records.source(row.index).layout.kind == "mapped":
        remedy += f"if they are parts of it, set add_rows = true under {records.source(row.index).layout.section}"
        remedy += ", and if they go to different media, map medium" * ("medium" not in records.source(row.index).fields)
    else:
        remedy += "keep one of the two"
    records.fault([row.index], "amount", remedy)


def releases_of(rows: list[ReleaseRow], records: Records) -> Iterator[Release]:
    in_order = sorted(rows, key=lambda row: (row.file, row.row))
    copied: list[int] = []
    for same in group_by(in_order, lambda row: row.key).values():
        versions: list[list[_Sum]] = []
        for one in _sums(same, records):
            if like := next((version for version in versions if _is_copy(version[0].release, one.release)), None):
                like.append(one)
                copied += [row.index for row in one.rows]
            else:
                versions.append([one])
        reports = [first for first, *_ in versions if not first.release.unusable and same[0].can_enter_a_figure]
        for later in reports[1:]:
            _refuse(later, reports[0], records)
        for copies in versions:
            _warn_of_copies(copies, records)
            yield copies[0].release
    records.unused(copied, _COPY)

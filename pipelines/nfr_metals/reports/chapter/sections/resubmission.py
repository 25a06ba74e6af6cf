"""A resubmission: what changed since the version that it replaces."""

from collections.abc import Sequence
from dataclasses import dataclass

from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md, Table, escape
from nfr_metals.reports.chapter.phrases import paragraph, years
from nfr_metals.reports.chapter.sections.changes import counts, key_changes, largest_table, ranges_table, withheld
from nfr_metals.schemas.tables.resubmission import ReplacedVersion, VersionChange


@dataclass(frozen=True)
class VersionChanges:
    replaced: str
    summary: Md
    largest: Table
    ranges: Table
    key_changes: list[Md]


@dataclass(frozen=True)
class Resubmission:
    resubmission: VersionChanges | None


def _summary(category: Category, rows: Sequence[VersionChange], replaced: Md) -> Md:
    opening = f"This version replaces {replaced} of the {category.settings.submission} submission."
    if not rows:
        return paragraph(opening, f"That version had no figures of this category for {years(category.settings.years)}.")
    added = set(category.settings.years) - {row.year for row in rows}
    return paragraph(
        opening,
        f"It adds {years(added)}." if added else "",
        f"The figures for {years(row.year for row in rows)} were compared with that version.",
        withheld(rows),
        *counts(category, rows),
    )


def resubmission(
    category: Category, versions: Sequence[ReplacedVersion], rows: Sequence[VersionChange]
) -> Resubmission:
    if not versions:
        return Resubmission(None)
    return Resubmission(
        VersionChanges(
            replaced=versions[0].version,
            summary=_summary(category, rows, escape(versions[0].version)),
            largest=largest_table(category, rows),
            ranges=ranges_table(rows),
            key_changes=list(key_changes(rows)),
        )
    )

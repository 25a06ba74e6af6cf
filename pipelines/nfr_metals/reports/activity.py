"""National production as the reports may show it."""

from collections.abc import Sequence
from dataclasses import dataclass

from nfr_metals.reports.clearance import ClearedTables
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.production import Production


@dataclass(frozen=True)
class AnnexActivity:
    """The last two cells of a category's row in Annex I."""

    amount_kt: float | str
    """A number, or a notation key."""
    label: str


def public_amount_t(rows: Sequence[Production]) -> float | str:
    """The sum of these rows of production, or the notation key that stands for it."""
    if any(row.is_confidential for row in rows):
        return "C"
    amounts = [row.amount_t for row in rows if row.amount_t is not None]
    keys = [row.notation for row in rows if row.notation]
    return sum(amounts) or (min(keys) if keys else "NO" if amounts else "NE")


def annex_activity(tables: ClearedTables) -> dict[tuple[int, str], AnnexActivity]:
    """By year and category. A process that is no part of the category's product, such as sinter, is left out."""
    production = group_by(tables.records(Production), lambda row: (row.year, row.nfr))
    cells = {}
    for (year, nfr), figures in group_by(tables.records(Emission), lambda row: (row.year, row.nfr)).items():
        edition = tables.settings.edition(nfr)
        label = f"{edition.activity} [kt]"
        rows = [row for row in production.get((year, nfr), []) if row.is_in_total or not edition.processes_add_up]
        amount_t = public_amount_t(rows)
        has_gap = any(row.basis == "missing" for row in rows)
        if amount_t == "NO" and has_gap and not any(figure.notation == "NO" for figure in figures):
            # One process made nothing, and what the other made is not known.
            amount_t = "NE"
        if isinstance(amount_t, str):
            cells[year, nfr] = AnnexActivity(amount_t, label)
        elif edition.processes_add_up or sum(bool(row.amount_t) for row in rows) == 1:
            cells[year, nfr] = AnnexActivity(amount_t / 1e3, label)
        else:
            cells[year, nfr] = AnnexActivity("NA", "Several processes that do not add up: see the IIR")
    return cells

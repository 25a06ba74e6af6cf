"""National production as the reports may show it."""

from nfr_metals.compute.engine import Calculation
from nfr_metals.schemas.frames import Row, grouped


def public_amount_t(rows: list[Row]) -> float | str:
    """The sum of these rows of production, or the notation key that stands for it."""
    if any(row.is_confidential for row in rows):
        return "C"
    amounts = [row.amount_t for row in rows if row.amount_t is not None]
    keys = [row.notation for row in rows if row.notation]
    return sum(amounts) or (min(keys) if keys else "NO" if amounts else "NE")


def annex_activity(calculation: Calculation) -> dict[tuple[int, str], tuple[float | str, str]]:
    """For each year and category, the cells of activity and of its unit."""
    cells: dict[tuple[int, str], tuple[float | str, str]] = {}
    for (year, nfr), rows in grouped(calculation.rows("production"), "year", "nfr").items():
        edition, amount_t = calculation.settings.edition(nfr), public_amount_t(rows)
        if isinstance(amount_t, str):
            cells[year, nfr] = amount_t, f"{edition.activity} [kt]"
        elif edition.processes_add_up or sum(bool(row.amount_t) for row in rows) == 1:
            cells[year, nfr] = amount_t / 1e3, f"{edition.activity} [kt]"
        else:
            cells[year, nfr] = "NA", "Several processes that do not add up: see the IIR"
    return cells

"""Each year of a partitioned asset."""

import dagster as dg
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.defs.metadata import pane
from nfr_metals.defs.metadata.pane import Metadata
from nfr_metals.schemas.records import DECLARED, group_by, to_records
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.storage.store import Store
from nfr_metals.tasks.summary import figures_of_year

_MOST_PLOTS, _MOST_CATEGORIES_ACROSS = 30, 2
_PLOTTED_DIGITS = 6


def stale_years(store: Store) -> str:
    return wording.spans(store.table("emissions", "stale_years")["year"].to_pylist())


def of_definition(asset: str) -> Metadata:
    """A partitioned asset has its columns in its definition: repeated for every year, they take a second to log."""
    return {"dagster/column_schema": pane.columns(DECLARED[asset])}


def figure_table(figures: list[Emission]) -> dg.MetadataValue:
    shown = figures_of_year(figures, _MOST_CATEGORIES_ACROSS)
    # The pane would break "g I-TEQ" over three lines.
    rows = [[name, unit.replace(" I-", "\u00a0I\u2011"), *rest] for name, unit, *rest in shown.rows]
    return pane.table(shown.header, rows) if rows else dg.MetadataValue.text("Notation keys only.")


def _by_category(figures: list[Emission]) -> dg.MetadataValue:
    """Markdown opens in a window of its own, which is wide enough. It holds no text of the user's."""
    categories = list(dict.fromkeys(row.nfr for row in figures))
    lines = [["Pollutant", "Unit", *categories], [":--", ":--", *["--:"] * len(categories)]]
    for own in group_by(figures, lambda row: row.pollutant).values():
        lines.append(
            [own[0].pollutant, own[0].unit, *(row.notation or wording.figure(row.value or 0, 4) for row in own)]
        )
    return dg.MetadataValue.md("\n".join(f"| {' | '.join(line)} |" for line in lines))


def _plotted(figures: list[Emission], as_sums: bool) -> Metadata:
    numbers = [row for row in figures if row.value is not None]
    series = group_by(numbers, lambda row: f"{'2C' if as_sums else row.nfr} {row.pollutant} ({row.unit})")
    return {name: float(f"{sum(row.value or 0 for row in own):.{_PLOTTED_DIGITS}g}") for name, own in series.items()}


def of_years(store: Store, asset: str) -> dict[int, Metadata]:
    """The UI plots every number by year. Where they would be too many, it gets each pollutant's sum."""
    table = store.table(asset, asset)
    series = table.filter(pc.field("value").is_valid()).group_by(["nfr", "pollutant"]).aggregate([])
    years: dict[int, Metadata] = {}
    for year in pc.unique(table["year"]).to_pylist():
        own = table.filter(pc.field("year") == year)
        if asset != "emissions":
            years[year] = pane.preview(own.drop_columns("year"), 3, leading=("nfr", "pollutant", "value", "unit"))
            continue
        figures = to_records(Emission, own)
        years[year] = {"preview": figure_table(figures), "dagster/row_count": len(own)}
        if len({row.nfr for row in figures}) > _MOST_CATEGORIES_ACROSS:
            years[year]["by category"] = _by_category(figures)
        years[year] |= _plotted(figures, as_sums=len(series) > _MOST_PLOTS)
    return years

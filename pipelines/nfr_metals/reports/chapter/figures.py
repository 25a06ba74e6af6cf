"""What the figures show."""

import re
from collections.abc import Sequence

from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.overview import common_unit
from nfr_metals.reports.chapter.phrases import capitalised, in_order, label, spaced
from nfr_metals.reports.chapter.sections.recalculations import largest_changes
from nfr_metals.reports.drawing import COLOURS, GREY, SHADE, Bars, LegendEntry, Panel, draw
from nfr_metals.schemas.outputs import CAUSES
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import Uncertainty
from nfr_metals.schemas.tables.production import FILLED, Production

_SUBSCRIPT = str.maketrans("0123456789x", "₀₁₂₃₄₅₆₇₈₉ₓ")
_MONTE_CARLO = 2


def _name(pollutant: str) -> str:
    return re.sub(r"<sub>(.*?)</sub>", lambda found: found[1].translate(_SUBSCRIPT), label(pollutant))


def _columns(panels: int) -> int:
    return min(panels, 3 if panels <= 18 else 4)


def _year_ticks(years: range, columns: int) -> list[str]:
    most = {1: 12, 2: 6, 3: 4}.get(columns, 3.5)
    step = next(step for step in (1, 2, 3, 5, 10, 20, 50, 100) if len(years) <= most * step)
    return [str(year) if year % step == 0 else "" for year in years]


def production_panels(category: Category) -> tuple[list[Panel], list[LegendEntry]]:
    """A panel for each product, since only its processes may be stacked."""
    years = category.settings.years
    shown = [row for row in category.rows(Production) if row.amount_t and row.year not in category.secret_years]
    products = group_by(shown, lambda row: category.product_of(row.process))
    marks = {years.index(year): "C" for year in sorted(category.secret_years)}
    panels, legend = [], []
    for product in sorted(products, key=lambda name: (name != "total", name)):
        rows = products[product]
        unit, size = ("kt", 1e3) if max(row.amount_t or 0 for row in rows) >= 1e4 else ("t", 1)
        processes = group_by(rows, lambda row: row.process)
        layers = []
        for index, process in enumerate(sorted(processes)):
            amounts = {row.year: (row.amount_t or 0) / size for row in processes[process]}
            is_other = process == "total" or process == product
            colour = GREY if is_other and len(processes) + len(products) > 2 else COLOURS[index % len(COLOURS)]
            filled = frozenset(years.index(row.year) for row in processes[process] if row.basis in FILLED)
            layers.append(Bars(colour, [amounts.get(year, 0) for year in years], filled))
            if product == "total" and set(processes) != {"total"}:
                legend.append(LegendEntry("Not split" if is_other else capitalised(spaced(process)), colour))
        title = category.edition.activity if product == "total" else capitalised(spaced(product))
        panels.append(Panel(f"{title}, {unit}", _year_ticks(years, min(len(products), 2)), layers, marks=marks))
    if any(row.basis in FILLED for row in shown):
        legend.append(LegendEntry("Gap-filled", GREY, is_hatched=True))
    return panels, legend


def _production(category: Category) -> bytes | None:
    panels, legend = production_panels(category)
    return draw(panels, min(len(panels), 2), legend) if panels else None


def _emissions(category: Category) -> bytes | None:
    years, columns = category.settings.years, _columns(len(category.reported))
    bands = {
        (row.pollutant, row.year): (row.lower, row.upper)
        for row in category.rows(Uncertainty)
        if row.approach == _MONTE_CARLO and row.lower is not None
    }
    filled = frozenset(years.index(year) for year in category.filled_years)
    panels = [
        Panel(
            f"{_name(pollutant)}, {category.unit(pollutant).name}",
            _year_ticks(years, columns),
            scale=category.unit(pollutant).per_annex_unit,
            line=[row.value for row in category.series[pollutant]],
            band=[bands.get((pollutant, year)) for year in years],
            shaded=filled,
        )
        for pollutant in category.reported
    ]
    legend = [LegendEntry("Production is gap-filled", SHADE)] if filled else []
    return draw(panels, columns, legend) if panels else None


def _causes(category: Category) -> bytes | None:
    """Only where a cause is known: the table says the rest."""
    shown = [(row, row.previous) for row in largest_changes(category) if row.previous and not row.is_confidential]
    parts = [
        {
            "by_activity": row.by_activity / previous,
            "by_factor": row.by_factor / previous,
            "by_facilities": row.by_facilities / previous,
            "by_method": row.by_method / previous,
            "by_scope": row.by_scope / previous,
            "unattributed": row.unattributed / previous,
        }
        for row, previous in shown
    ]
    colours = dict(zip(CAUSES, [*COLOURS[: len(CAUSES) - 1], GREY], strict=True))
    causes = [cause for cause in CAUSES if any(part[cause] for part in parts)]
    if set(causes) <= {"unattributed"}:
        return None
    panel = Panel(
        "Change, % of the previous figure",
        [f"{_name(row.pollutant)}\n{row.year}" for row, _ in shown],
        [Bars(colours[cause], [100 * part[cause] for part in parts]) for cause in causes],
    )
    return draw([panel], 1, [LegendEntry(CAUSES[cause], colours[cause]) for cause in causes])


def chapter_figures(category: Category) -> dict[str, bytes]:
    """By the name that a template knows each by."""
    drawn = {"activity": _production(category), "emissions": _emissions(category), "causes": _causes(category)}
    return {name: picture for name, picture in drawn.items() if picture}


def overview_figure(categories: Sequence[Category]) -> bytes | None:
    """Each pollutant's emissions, stacked by category."""
    stacked = [category for category in categories if category.reported]
    names = in_order(name for category in stacked for name in category.reported)
    if not names:
        return None
    colours = [COLOURS[index % len(COLOURS)] for index in range(len(stacked))]
    panels = [
        Panel(
            f"{_name(pollutant)}, {(unit := common_unit(stacked, pollutant)).name}",
            _year_ticks(stacked[0].settings.years, _columns(len(names))),
            [
                Bars(colour, [row.value or 0 for row in category.series[pollutant]])
                for category, colour in zip(stacked, colours, strict=True)
            ],
            scale=unit.per_annex_unit,
        )
        for pollutant in names
    ]
    legend = [LegendEntry(category.title, colour) for category, colour in zip(stacked, colours, strict=True)]
    return draw(panels, _columns(len(names)), legend)

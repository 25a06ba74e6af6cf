"""What the figures show."""

import re
from collections.abc import Sequence

from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.overview import common_unit
from nfr_metals.reports.chapter.phrases import capitalised, in_order, label, spaced
from nfr_metals.reports.chapter.sections.changes import largest_changes
from nfr_metals.reports.chapter.sections.projections import Projected
from nfr_metals.reports.charts import COLOURS, GREY, SHADE, Bars, Chart, LegendEntry, Line, Panel, plotted
from nfr_metals.schemas.outputs import CAUSES
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.analysis import Recalculation, Uncertainty
from nfr_metals.schemas.tables.production import FILLED
from nfr_metals.schemas.tables.projection_inputs import SCENARIOS

_SUBSCRIPT = str.maketrans("0123456789x", "₀₁₂₃₄₅₆₇₈₉ₓ")
_MONTE_CARLO = 2
_YEARS_BEFORE_PROJECTION = 15
"""The high figures of earlier years would flatten the scenarios."""


def _name(pollutant: str) -> str:
    return re.sub(r"<sub>(.*?)</sub>", lambda found: found[1].translate(_SUBSCRIPT), label(pollutant))


def _columns(panels: int) -> int:
    return min(panels, 3 if panels <= 18 else 4)


def _year_ticks(years: range, columns: int) -> list[str]:
    most = {1: 12, 2: 6, 3: 4}.get(columns, 3.5)
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100) if len(years) <= most * step)
    return [str(year) if year % step == 0 else "" for year in years]


def production_chart(category: Category) -> Chart | None:
    """A panel for each product, since only its processes may be stacked."""
    years = category.settings.years
    shown = [row for row in category.production_rows if row.amount_t and row.year not in category.secret_years]
    products = group_by(shown, lambda row: category.product_of(row.process))
    marks = {years.index(year): "C" for year in sorted(category.secret_years)}
    panels, legend, columns = [], [], min(len(products), 2)
    for product in sorted(products, key=lambda name: (name != "total", name)):
        rows = products[product]
        unit, size = ("kt", 1e3) if max(row.amount_t or 0 for row in rows) >= 1e4 else ("t", 1)
        processes = group_by(rows, lambda row: row.process)
        layers = []
        for index, process in enumerate(sorted(processes)):
            amounts = {row.year: row.amount_t for row in processes[process]}
            is_other = process == "total" or process == product
            colour = GREY if is_other and len(processes) + len(products) > 2 else COLOURS[index % len(COLOURS)]
            filled = [years.index(row.year) for row in processes[process] if row.basis in FILLED]
            layers.append(Bars(colour, plotted(map(amounts.get, years), 1 / size), filled))
            if product == "total" and set(processes) != {"total"}:
                legend.append(LegendEntry("Not split" if is_other else capitalised(spaced(process)), colour))
        title = category.activity_name if product == "total" else capitalised(spaced(product))
        panels.append(Panel(f"{title}, {unit}", _year_ticks(years, columns), layers, marks=marks))
    if any(row.basis in FILLED for row in shown):
        legend.append(LegendEntry("Gap-filled", GREY, is_hatched=True))
    return Chart(panels, columns, legend) if panels else None


def emissions_chart(category: Category, intervals: Sequence[Uncertainty]) -> Chart | None:
    years, columns = category.settings.years, _columns(len(category.reported))
    bands = {(row.pollutant, row.year): row for row in intervals if row.approach == _MONTE_CARLO}
    filled = [years.index(year) for year in sorted(category.filled_years)]
    panels = []
    for pollutant in category.reported:
        unit, band = category.unit(pollutant), [bands.get((pollutant, year)) for year in years]
        line = Line(
            COLOURS[0],
            plotted((row.value for row in category.series[pollutant]), unit.per_annex_unit),
            lower=plotted((row.lower if row else None for row in band), unit.per_annex_unit),
            upper=plotted((row.upper if row else None for row in band), unit.per_annex_unit),
        )
        title = f"{_name(pollutant)}, {unit.name}"
        panels.append(Panel(title, _year_ticks(years, columns), lines=[line], shaded=filled))
    legend = [LegendEntry("Production is gap-filled", SHADE)] if filled else []
    return Chart(panels, columns, legend) if panels else None


def projections_chart(category: Category, projected: Projected) -> Chart | None:
    """The series, carried on from the base year in each scenario."""
    if not (projected.ratios and projected.years and projected.pollutants):
        return None
    settings, columns = category.settings, _columns(len(projected.pollutants))
    years = range(
        max(settings.first_year, settings.base_year - _YEARS_BEFORE_PROJECTION),
        max(settings.last_year, projected.years[-1]) + 1,
    )
    colours, panels, shown = dict(zip(SCENARIOS, COLOURS[1:], strict=False)), [], set()
    for pollutant in projected.pollutants:
        unit, past = category.unit(pollutant), {row.year: row.value for row in category.series[pollutant]}
        lines = [Line(COLOURS[0], plotted(map(past.get, years), unit.per_annex_unit))]
        for scenario, rows in projected.scenarios(pollutant).items():
            # NO is no emission. At any other key the line ends, since what goes on is not known to be 0.
            values = {settings.base_year: past[settings.base_year]}
            values |= {row.year: 0 if row.notation == "NO" else row.value for row in rows}
            lines.append(
                Line(colours[scenario], plotted(map(values.get, years), unit.per_annex_unit), is_projected=True)
            )
            shown.add(scenario)
        panels.append(Panel(f"{_name(pollutant)}, {unit.name}", _year_ticks(years, columns), lines=lines))
    legend = [
        LegendEntry(f"{capitalised(words)} ({name})", colours[name])
        for name, words in SCENARIOS.items()
        if name in shown
    ]
    return Chart(panels, columns, [LegendEntry("Inventory", COLOURS[0]), *legend])


def causes_chart(recalculations: Sequence[Recalculation]) -> Chart | None:
    """It is drawn only where some cause is known, since the table says the rest."""
    shown = [(row, row.previous) for row in largest_changes(recalculations) if row.previous and not row.is_confidential]
    parts = {cause: [(getattr(row, cause) or 0) / previous for row, previous in shown] for cause in CAUSES}
    colours = dict(zip(CAUSES, [*COLOURS[: len(CAUSES) - 1], GREY], strict=True))
    causes = [cause for cause in CAUSES if any(parts[cause])]
    if set(causes) <= {"unattributed"}:
        return None
    panel = Panel(
        "Change, % of the previous figure",
        [f"{_name(row.pollutant)}\n{row.year}" for row, _ in shown],
        [Bars(colours[cause], plotted(parts[cause], 100)) for cause in causes],
    )
    return Chart([panel], 1, [LegendEntry(CAUSES[cause], colours[cause]) for cause in causes])


def overview_chart(categories: Sequence[Category]) -> Chart | None:
    """Each pollutant's emissions, stacked by category."""
    stacked = [category for category in categories if category.reported]
    names = in_order(name for category in stacked for name in category.reported)
    colours = {category: COLOURS[index % len(COLOURS)] for index, category in enumerate(stacked)}
    panels, columns = [], _columns(len(names))
    for pollutant in names:
        unit = common_unit(stacked, pollutant)
        layers = [
            Bars(colour, plotted((row.value for row in category.series[pollutant]), unit.per_annex_unit))
            for category, colour in colours.items()
        ]
        ticks = _year_ticks(stacked[0].settings.years, columns)
        panels.append(Panel(f"{_name(pollutant)}, {unit.name}", ticks, layers))
    legend = [LegendEntry(category.title, colour) for category, colour in colours.items()]
    return Chart(panels, columns, legend) if panels else None

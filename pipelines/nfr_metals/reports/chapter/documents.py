"""The files of reports/iir/: each category's chapter, and with several categories all of them behind an overview."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from nfr_metals.reports.chapter import figures, html, markdown, overview, word
from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.category_tables import CategoryTables
from nfr_metals.reports.chapter.markdown import Md
from nfr_metals.reports.chapter.plant_names import PlantNames
from nfr_metals.reports.chapter.sections.activity import activity_data
from nfr_metals.reports.chapter.sections.assumptions import assumptions
from nfr_metals.reports.chapter.sections.completeness import completeness
from nfr_metals.reports.chapter.sections.description import description
from nfr_metals.reports.chapter.sections.estimates import estimates
from nfr_metals.reports.chapter.sections.factors import emission_factors
from nfr_metals.reports.chapter.sections.findings import quality_checks
from nfr_metals.reports.chapter.sections.greenhouse_gases import greenhouse_gases
from nfr_metals.reports.chapter.sections.plants import facility_data
from nfr_metals.reports.chapter.sections.projections import projections
from nfr_metals.reports.chapter.sections.recalculations import recalculations
from nfr_metals.reports.chapter.sections.recommendations import recommendations
from nfr_metals.reports.chapter.sections.resubmission import resubmission
from nfr_metals.reports.chapter.sections.trends import trends
from nfr_metals.reports.chapter.sections.uncertainty import uncertainties
from nfr_metals.reports.chapter.template import Template
from nfr_metals.reports.charts import Chart
from nfr_metals.reports.clearance import cleared
from nfr_metals.schemas.readers import Supplier
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.factors import CoveredCategory

Facts = dict[str, object]
_OVERVIEW = Path(__file__).with_name("overview.md.j2")
_OVERVIEW_FIGURE = "figures/2C-emissions.png"
_SECTIONS: tuple[Callable[..., object], ...] = (
    description,
    activity_data,
    emission_factors,
    estimates,
    facility_data,
    assumptions,
    completeness,
    trends,
    greenhouse_gases,
    recalculations,
    resubmission,
    uncertainties,
    projections,
    quality_checks,
    recommendations,
)
"""In the chapter's order, which numbers the sources."""
_CHARTS: dict[str, Callable[..., Chart | None]] = {
    "activity": figures.production_chart,
    "emissions": figures.emissions_chart,
    "causes": figures.causes_chart,
    "projections": figures.projections_chart,
}
"""By the name that a template knows each by."""


def _covered(categories: Sequence[CoveredCategory]) -> list[str]:
    return [row.nfr for row in categories]


READERS: tuple[Callable[..., object], ...] = (_covered, PlantNames, *_SECTIONS, *_CHARTS.values(), overview.outline)
"""All that reads a table for the chapters. The chapter's lineage follows from their signatures."""


def category_suppliers(tables: Tables, previous: str | None) -> dict[str, Supplier]:
    """For each category, what hands its sections their tables. These are cleared, and hold that category alone."""
    public = cleared(tables)
    whole = Supplier(public)
    plant_names = whole.call(PlantNames)
    return {
        nfr: Supplier(CategoryTables(public, nfr), nfr=nfr, previous=previous, plant_names=plant_names)
        for nfr in whole.call(_covered)
    }


def chapter_facts(supplier: Supplier, figure_paths: dict[str, str]) -> Facts:
    """All that a template can print."""
    facts: Facts = {name: fact for section in _SECTIONS for name, fact in vars(supplier.call(section)).items()}
    facts["figures"] = {name: Md(path) for name, path in figure_paths.items()}
    facts["bibliography"] = [
        (f"Lit. {number}", source) for number, source in enumerate(supplier.call(Category).cited, 1)
    ]
    return facts


def _formats(
    name: str, title: str, text: str, pictures: dict[str, bytes], letterhead: bytes | None
) -> dict[str, bytes]:
    tokens = markdown.parse(text)
    return {
        f"{name}.md": text.encode(),
        f"{name}.html": html.render(tokens, title, pictures, has_contents=name == "2C").encode(),
        f"{name}.docx": word.render(tokens, title, pictures, letterhead),
    }


def write_chapters(
    tables: Tables, previous: str | None, template: str | None, letterhead: bytes | None, earlier: Mapping[str, bytes]
) -> dict[str, bytes]:
    """The files by name. `previous` names the previous submission; one that was made elsewhere is "".

    `earlier` holds the files that this code wrote before. A figure whose data are unchanged is taken from them.
    """
    suppliers = category_suppliers(tables, previous).values()
    categories = [supplier.call(Category) for supplier in suppliers]
    text = Template(markdown.BUILT_IN.read_text("utf-8")) if template is None else Template(template, is_own=True)
    pictures: dict[str, bytes] = {}
    documents: dict[str, bytes] = {}
    chapters = []
    for supplier, category in zip(suppliers, categories, strict=True):
        charts = {name: chart for name, make in _CHARTS.items() if (chart := supplier.call(make))}
        paths = {name: f"figures/{category.nfr}-{name}.png" for name in charts}
        pictures |= {paths[name]: chart.png(earlier.get(paths[name])) for name, chart in charts.items()}
        chapters.append(chapter_facts(supplier, paths))
        documents |= _formats(category.nfr, category.title, text.fill(chapters[-1]), pictures, letterhead)
    if len(categories) > 1:
        if chart := figures.overview_chart(categories):
            pictures[_OVERVIEW_FIGURE] = chart.png(earlier.get(_OVERVIEW_FIGURE))
        # Tables and figures are numbered through the whole document.
        counts: Counter[str] = Counter()
        outlines = [supplier.call(overview.outline) for supplier in suppliers]
        opening = {**vars(overview.overview(outlines)), "figure": Md(_OVERVIEW_FIGURE)}
        parts = [Template(_OVERVIEW.read_text("utf-8")).fill(opening, counts)]
        parts += [text.fill(facts, counts) for facts in chapters]
        documents |= _formats("2C", overview.TITLE, "\n".join(parts), pictures, letterhead)
    return pictures | documents

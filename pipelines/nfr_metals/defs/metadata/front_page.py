"""The inventory's front page, which is the page of the asset `published`."""

import dagster as dg
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.checks.findings_table import unexplained
from nfr_metals.defs.home import LOCATION
from nfr_metals.defs.metadata import chapters, results, stored, years
from nfr_metals.defs.metadata.pane import Metadata
from nfr_metals.defs.project import Project
from nfr_metals.library.vocabulary import country_name
from nfr_metals.schemas.records import to_records
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.stages.publish import Published
from nfr_metals.storage.store import Store
from nfr_metals.tasks.summary import finding_counts

_MOST_LINES = 5
_LINKED = (
    *("emissions", "findings", "recalculations", "assumptions", "production", "inputs", "chapter"),
    *("projected_emissions", "grid"),
)


def links(project: Project) -> str:
    """As Markdown, for the asset's description, which stands at the top of the page."""
    assets = " · ".join(f"[{asset}]({project.page(asset)})" for asset in _LINKED if asset not in project.unasked)
    whole, chosen = (
        f"/locations/{LOCATION}/jobs/{job}" for job in (project.whole_series_job, project.chosen_years_job)
    )
    return f"Open {assets}. At first and after an edit, run [the whole series]({whole}) or [chosen years]({chosen})."


def of_published(result: Published, store: Store) -> Metadata:
    settings = result.settings
    tables = {name: store.table(name, name) for name in ("emissions", "findings", "recalculations", "assumptions")}
    heading = (
        f"{country_name(settings.country)} {wording.spans(settings.years)}, submission {settings.submission} "
        f"{settings.version}. {finding_counts(tables['findings'])}"
    )
    if stale := years.stale_years(store):
        heading = f"STALE: {stale}. Those results were kept from an earlier run, and would change today. {heading}"
    page: Metadata = {"summary": heading}
    texts = store.files("chapter")
    if names := chapters.names(texts):
        page["overview" if names[0] == chapters.OVERVIEW else "chapter"] = chapters.with_figures(texts, names[0])
    latest = to_records(Emission, tables["emissions"].filter(pc.field("year") == settings.last_year))
    changes = results.recalculations(tables["recalculations"], _MOST_LINES)
    page |= {
        "changes": changes["summary"],
        f"in {settings.last_year}": years.figure_table(latest),
        "warnings": results.finding_list("unexplained warning", unexplained(tables["findings"]), _MOST_LINES),
        **({"causes": changes["largest changes"]} if "largest changes" in changes else {}),
        "assumed": results.assumption_list(tables["assumptions"], _MOST_LINES),
    }
    if len(estimates := store.table("estimates", "estimates")):
        page["estimates"] = results.estimate_list(estimates, _MOST_LINES)
    # The files under stored/ are for later runs, and not for reading.
    sizes = {name: (result.folder / name).stat().st_size for name in result.files if not name.startswith("stored/")}
    return page | {"folder": dg.MetadataValue.path(result.folder)} | stored.file_list(sizes)

"""The stages that compute: methods, emissions and analysis."""

from collections.abc import Collection, Mapping
from contextlib import closing, suppress

import pyarrow as pa

from nfr_metals import wording
from nfr_metals.compute.engine import Calculation
from nfr_metals.compute.kept_years import with_kept_years
from nfr_metals.faults import Fault, Refusal
from nfr_metals.schemas.outputs import BY_YEAR
from nfr_metals.schemas.records import DECLARED
from nfr_metals.schemas.settings import Settings
from nfr_metals.stages import graph
from nfr_metals.stages.stored import StoredTables
from nfr_metals.storage.outputs import Outputs
from nfr_metals.storage.store import Content, Store

COUNTRY = "country.txt"


def compute(stored: StoredTables, assets: Collection[str]) -> dict[str, Content]:
    """The stages `methods` and `analysis`: each table comes from the SQL file or the Python step of its name."""
    with closing(Calculation(stored.settings, stored.by_name())) as calculation:
        return {asset: Content({name: calculation.table(name) for name in graph.tables_of(asset)}) for asset in assets}


def refuse_other_years(years: Collection[int], settings: Settings) -> None:
    if outside := set(years) - set(settings.years):
        remedy = f"expected years of the inventory, {wording.spans(settings.years)}"
        raise Refusal(Fault("--years", remedy, value=wording.spans(outside)))


def earlier_results(store: Store, outputs: Outputs, country: str) -> dict[str, pa.Table]:
    """The tables by year of the run before. The first release kept no store, and left them with the published files."""
    with suppress(KeyError, Refusal):
        if store.files("emissions")[COUNTRY] != country.encode():
            return {}
        return {name: store.table(DECLARED[name].asset, name) for name in BY_YEAR}
    manifest = outputs.manifest()
    if manifest.get("settings", {}).get("country") != country:
        return {}
    published = {name: table for name in BY_YEAR if (table := outputs.stored(name, manifest)) is not None}
    return published if "emissions" in published else {}


def emissions(stored: StoredTables, years: Collection[int], earlier: Mapping[str, pa.Table]) -> dict[str, Content]:
    """Every table by year. Outside `years`, a result of `earlier` that today's inputs would change is kept."""
    refuse_other_years(years, stored.settings)
    with closing(Calculation(stored.settings, stored.by_name())) as fresh:
        kept = with_kept_years(fresh, earlier, years) if earlier else {}
        tables = {
            asset: {name: kept[name] if name in kept else fresh.table(name) for name in graph.tables_of(asset)}
            for asset in graph.stages()["emissions"]
        }
    country = {COUNTRY: stored.settings.country.encode()}
    return {asset: Content(own, country if asset == "emissions" else {}) for asset, own in tables.items()}

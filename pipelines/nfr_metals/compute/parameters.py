"""The settings and the factor library as tables, so that no value is ever written into a query."""

from collections.abc import Iterator
from typing import Any

import pyarrow as pa

from nfr_metals.compute.engine import Calculation, step
from nfr_metals.library import vocabulary
from nfr_metals.library.editions import SIZE_CLASSES, Edition, editions, ghg_table
from nfr_metals.schemas.frames import typed

_MENTIONING = ("activity", "facilities", "technologies", "factors", "notation_keys")
_DUST_CLASSES = {"coarse": ["TSP"], "medium": ["TSP", "PM10"], "fine": ["TSP", "PM10", "PM2.5"]}
_TJ_PER_MMBTU = 1.055056e-3


def _editions(calculation: Calculation) -> list[Edition]:
    return [calculation.settings.edition(nfr) for nfr in editions()]


@step()
def settings(calculation: Calculation) -> pa.Table:
    own = calculation.settings
    return typed(
        "first_year:int last_year:int activity_pct:float report_pct:float factor_lower_pct:float "
        "factor_upper_pct:float key_category_pct:float",
        [own.model_dump() | own.uncertainty.model_dump() | own.checks.model_dump()],
    )


@step(*_MENTIONING, "settings")
def categories(calculation: Calculation) -> pa.Table:
    """The categories that the inputs mention, with their settings."""
    mentioned = {nfr for name in _MENTIONING for nfr in calculation.table(name)["nfr"].to_pylist()}
    return typed(
        "nfr tier:int remainder facilities_complete:bool cap_at_threshold:bool splice extrapolate adds_up:bool",
        [
            calculation.settings.of(edition.nfr).model_dump()
            | {"nfr": edition.nfr, "adds_up": edition.processes_add_up}
            for edition in _editions(calculation)
            if edition.nfr in mentioned
        ],
    )


@step()
def pollutants(_: Calculation) -> pa.Table:
    return typed(
        "pollutant unit unit_g:float kind threshold_g:float",
        [
            vars(pollutant)
            | {
                "pollutant": pollutant.name,
                "unit_g": vocabulary.unit_g(pollutant.unit),
                "threshold_g": pollutant.threshold_kg and pollutant.threshold_kg * 1e3,
            }
            for pollutant in vocabulary.pollutants().values()
        ],
    )


@step()
def annex_codes(_: Calculation) -> pa.Table:
    # 7B is the memo item of the codes before 2014.
    return typed("nfr kind", [{"nfr": "7B", "kind": "memo"}, *vocabulary.annex_rows()])


@step()
def combustion_pollutants(calculation: Calculation) -> pa.Table:
    listed = calculation.settings.combustion_pollutants
    return typed(
        "nfr pollutant", [{"nfr": nfr, "pollutant": p} for nfr in editions() for p in sorted(set(listed(nfr)))]
    )


@step()
def processes(calculation: Calculation) -> pa.Table:
    """Those that add up to their category's total."""
    adding = [edition for edition in _editions(calculation) if edition.processes_add_up]
    return typed("nfr process", [{"nfr": e.nfr, "process": process} for e in adding for process in e.processes])


@step()
def guidebook_tables(calculation: Calculation) -> pa.Table:
    rows = [table | {"nfr": edition.nfr} for edition in _editions(calculation) for table in edition.tables]
    return typed("nfr process technology is_default:bool", rows)


@step()
def not_applicable(calculation: Calculation) -> pa.Table:
    return typed(
        "nfr process technology pollutant",
        [
            table | {"nfr": edition.nfr, "pollutant": pollutant}
            for edition in _editions(calculation)
            for table in edition.tables
            for pollutant in table["not_applicable"].split("|")
            if pollutant in vocabulary.pollutants()
        ],
    )


@step()
def guidebook_factors(calculation: Calculation) -> pa.Table:
    """The Guidebook's factors, of the editions that the settings choose."""
    return typed(
        "nfr process technology is_default:bool pollutant factor_g_per_t:float lower_g_per_t:float "
        "upper_g_per_t:float printed citation factor_id",
        [
            table
            | factor
            | {
                "nfr": edition.nfr,
                "printed": f"{factor['value']} {factor['unit']}",
                "citation": f"Guidebook {edition.guidebook}, Table {table['table']}",
                "factor_id": f"{edition.nfr}:{edition.guidebook}:{table['table']}:{factor['pollutant']}",
            }
            for edition in _editions(calculation)
            for table in edition.tables
            for factor in edition.factors
            if factor["table"] == table["table"]
        ],
    )


def _efficiencies(edition: Edition) -> Iterator[dict[str, Any]]:
    for row in edition.abatement:
        size = f" {SIZE_CLASSES[row['target']]}" if row["target"] in SIZE_CLASSES else ""
        printed = f"{row['device']} {row['efficiency_pct']} %{size} (Table {row['table']})"
        for pollutant in _DUST_CLASSES.get(row["target"], [row["target"]]):
            yield row | {"nfr": edition.nfr, "pollutant": pollutant, "printed": printed}


@step()
def efficiencies(calculation: Calculation) -> pa.Table:
    """One row per device, pollutant and size class. `passing` is 1 − η."""
    return typed(
        "nfr device target pollutant passing:float passing_lower:float passing_upper:float printed",
        [row for edition in _editions(calculation) for row in _efficiencies(edition)],
    )


@step()
def co2_defaults(calculation: Calculation) -> pa.Table:
    """Empty without [ghg], which empties every table of greenhouse gases."""
    rows = ghg_table("default_factors") if calculation.settings.ghg else []
    return typed(
        "nfr process route co2_t_per_t:float reference",
        [{**row, "co2_t_per_t": float(row["co2_t_per_t"])} for row in rows],
    )


@step()
def carbon_contents(_: Calculation) -> pa.Table:
    rows = [{**row, "carbon_content": float(row["carbon_content"])} for row in ghg_table("carbon_contents")]
    return typed("material carbon_content:float role reference", rows)


@step()
def gases(calculation: Calculation) -> pa.Table:
    """Each gas's factor for natural gas, and its warming potential."""
    import globalwarmingpotentials

    ghg = calculation.settings.ghg
    potentials = globalwarmingpotentials.data[f"{ghg.gwp if ghg else 'AR5'}GWP100"] | {"CO2": 1}
    t_per_mmbtu = {"kg C/MMBtu": 44 / 12 / 1e3, "kg/TJ": _TJ_PER_MMBTU / 1e3}
    return typed(
        "gas t_per_mmbtu:float gwp:float printed reference",
        [
            {
                **row,
                "t_per_mmbtu": float(row["value"]) * t_per_mmbtu[row["unit"]],
                "gwp": potentials[row["gas"]],
                "printed": f"{row['value']} {row['unit']}",
            }
            for row in ghg_table("natural_gas")
        ],
    )


@step()
def thresholds(calculation: Calculation) -> pa.Table:
    ghg = calculation.settings.ghg
    return typed(
        "threshold_t:float", [{"threshold_t": limit} for limit in sorted(set(ghg.thresholds_t if ghg else []))]
    )

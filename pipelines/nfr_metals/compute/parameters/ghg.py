"""The library's values for greenhouse gases, and the settings of [ghg], as tables."""

from dataclasses import dataclass

import pyarrow as pa

from nfr_metals.compute.engine import Calculation, step
from nfr_metals.library.editions import ghg_table
from nfr_metals.schemas.records import to_table

_TJ_PER_MMBTU = 1.055056e-3


@dataclass(frozen=True)
class _Co2Default:
    nfr: str
    process: str
    route: str
    co2_t_per_t: float
    reference: str


@step("settings")
def co2_defaults(calculation: Calculation) -> pa.Table:
    """Empty without [ghg], which empties every table of greenhouse gases."""
    rows = [
        _Co2Default(row["nfr"], row["process"], row["route"], float(row["co2_t_per_t"]), row["reference"])
        for row in ghg_table("default_factors")
        if calculation.settings.ghg
    ]
    return to_table(_Co2Default, rows)


@dataclass(frozen=True)
class _CarbonContent:
    material: str
    carbon_content: float
    role: str
    reference: str


@step()
def carbon_contents(_: Calculation) -> pa.Table:
    rows = [
        _CarbonContent(row["material"], float(row["carbon_content"]), row["role"], row["reference"])
        for row in ghg_table("carbon_contents")
    ]
    return to_table(_CarbonContent, rows)


@dataclass(frozen=True)
class _Gas:
    gas: str
    t_per_mmbtu: float
    gwp: float
    printed: str
    reference: str


@step("settings")
def gases(calculation: Calculation) -> pa.Table:
    """Each gas's factor for natural gas, and its warming potential."""
    import globalwarmingpotentials

    ghg = calculation.settings.ghg
    potentials = globalwarmingpotentials.data[f"{ghg.gwp if ghg else 'AR5'}GWP100"] | {"CO2": 1}
    t_per_mmbtu = {"kg C/MMBtu": 44 / 12 / 1e3, "kg/TJ": _TJ_PER_MMBTU / 1e3}
    rows = [
        _Gas(
            gas=row["gas"],
            t_per_mmbtu=float(row["value"]) * t_per_mmbtu[row["unit"]],
            gwp=potentials[row["gas"]],
            printed=f"{row['value']} {row['unit']}",
            reference=row["reference"],
        )
        for row in ghg_table("natural_gas")
    ]
    return to_table(_Gas, rows)


@dataclass(frozen=True)
class _Threshold:
    threshold_t: float


@step("settings")
def thresholds(calculation: Calculation) -> pa.Table:
    ghg = calculation.settings.ghg
    return to_table(_Threshold, [_Threshold(limit) for limit in sorted(set(ghg.thresholds_t if ghg else []))])

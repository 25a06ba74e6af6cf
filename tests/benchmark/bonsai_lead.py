"""Thirty years of Tier 1 CO2 with bonsai-ipcc. It runs in that package's own environment."""

import sys
from pathlib import Path

import bonsai_ipcc
import pandas as pd

metal = bonsai_ipcc.IPCC().industry.metal
years = range(1991, 2021)
index = pd.MultiIndex.from_product([years, ["DE"], ["lead_default"], ["def"]], names=metal.parameter.q_lead.index.names)
metal.parameter.q_lead = pd.DataFrame({"value": [300_000.0 + year for year in years], "unit": "t/yr"}, index)
factors = metal.parameter.ef_co2_lead.xs(2006, level="year")
metal.parameter.ef_co2_lead = pd.concat(dict.fromkeys(years, factors), names=["year"])
results = [metal.sequence.tier1_co2_lead(year, "DE", "lead_default", "def").e_co2_lead.value for year in years]
Path(sys.argv[1]).write_text(" ".join(map(str, results)))

"""Law 7, on generated inventories: change a confidential amount, and reports/ changes only with the air pollutants."""

import re
from dataclasses import replace
from random import Random

import pytest

from nfr_metals.library.vocabulary import pollutants
from nfr_metals.reports.clearance import cleared
from nfr_metals.schemas.records import DECLARED
from nfr_metals.storage.outputs import Outputs
from nfr_metals.tasks.submit import submit
from tests.laws.generator import generate
from tests.laws.inventory import OwnFactor
from tests.laws.product import differences, seeds
from tests.support import Result, contents, publish

YEARS = range(2012, 2020)
FROM_EMISSIONS_ALONE = {
    "emissions": {"value"},
    "implied_factors": {"implied_g_per_t"},
    "uncertainty": {"value", "lower", "upper", "main_input", "main_input_share"},
    "trend_uncertainty": {"change_pct", "lower_pct", "upper_pct", "main_input", "main_input_share"},
}
TERM = ("year", "nfr", "pollutant", "component", "kind", "process", "technology", "abatement", "facility_id")


def times(row, factor, column="amount"):
    value = getattr(row, column)
    return replace(row, **{column: value * factor}) if isinstance(value, float | int) else row


def with_some_secrets(inventory, chance):
    """The inventory with some plants and national amounts marked, and the same with those amounts changed."""
    plants = {row.facility_id for row in inventory.facilities if chance.random() < 0.25}
    activity = [replace(row, confidential="yes" * (chance.random() < 0.12)) for row in inventory.activity]
    facilities = [replace(row, confidential="yes" * (row.facility_id in plants)) for row in inventory.facilities]
    marked = replace(inventory, activity=activity, facilities=facilities)
    # The change is small, so that totals still agree with their processes and plants still fit into the nation.
    return marked, replace(
        marked,
        activity=[times(row, 1 + chance.uniform(1, 9) / 1e5) if row.confidential else row for row in activity],
        facility_production=[
            times(row, 1 - chance.uniform(1, 9) / 1e5) if row.facility_id in plants else row
            for row in inventory.facility_production
        ],
    )


def visible_cells(inventory, folder):
    """By table and row: what a report may read, but for the emissions of air pollutants and what follows from them."""
    with Result(inventory.write(folder)) as result:
        assert result.findings is not None
        tables, rows = cleared(result.calculation), {}
        for table in (table for table in DECLARED.values() if table.is_cleared):
            key = (*TERM, "remainder_method", "pm25_share_id", "factor_id") if "term" in table.key else table.key
            for number, row in enumerate(tables.table(table.name).to_pylist()):
                free = FROM_EMISSIONS_ALONE.get(table.name, set()) if row.get("pollutant") != "CO2" else set()
                place = (table.name, *([row[name] for name in key] or [number]))
                rows[place] = {name: value for name, value in row.items() if name not in {*free, "term"}}
        return rows


@pytest.mark.parametrize("seed", seeds(2))
def test_no_cleared_cell_moves_with_a_confidential_amount(seed, tmp_path):
    marked, changed = with_some_secrets(generate(seed, ("2C5", "2C1", "2C7c"), years=YEARS), Random(seed))
    assert marked != changed and marked.estimates
    before, after = visible_cells(marked, tmp_path / "before"), visible_cells(changed, tmp_path / "after")
    # Where plants made all of a process, the change leaves a rest, whose terms are new rows.
    assert {place[0] for place in before.keys() ^ after.keys()} <= {"contributions"}
    moved = {place: differences(before[place], after[place]) for place in before.keys() & after.keys()}
    assert {place: cells for place, cells in moved.items() if cells} == {}


def all_secret(inventory, factor):
    """All production is confidential and `factor` times as large, and all factors are own and as much smaller."""
    given = {(row.nfr, row.pollutant) for row in inventory.factors if not row.process and not row.technology}
    own = inventory.factors + [
        OwnFactor(None, nfr, "", "", pollutant, 3.0)
        for nfr in inventory.options
        for pollutant in pollutants()
        if (nfr, pollutant) not in given
    ]
    for column in ("value", "lower", "upper"):
        own = [row if "%" in row.unit or row.pollutant == "CO2" else times(row, 1 / factor, column) for row in own]
    return replace(
        inventory,
        activity=[replace(times(row, factor), confidential="yes") for row in inventory.activity],
        facilities=[replace(row, confidential="yes") for row in inventory.facilities],
        facility_production=[times(row, factor) for row in inventory.facility_production],
        factors=own,
    )


def frozen_before(inventory, folder, out):
    """Last year's submission, which had a tenth less production."""
    less = replace(
        inventory,
        activity=[times(row, 0.9) for row in inventory.activity],
        facility_production=[times(row, 0.9) for row in inventory.facility_production],
    )
    settings = less.write(folder) / "inventory.toml"
    settings.write_text(re.sub(r"submission = \d+", "submission = 2025", settings.read_text("utf-8")), "utf-8")
    publish(folder, out)
    submit(folder, Outputs(out, folder), lambda: None)


@pytest.mark.parametrize("seed", seeds(1))
@pytest.mark.slow
def test_with_the_same_emissions_every_report_is_the_same_byte_for_byte(seed, tmp_path):
    """A power of two changes no digit of production × factor, while CO2 and every implied factor move with it."""
    inventory, runs = generate(seed, ("2C5", "2C6"), years=range(2015, 2020)), []
    for factor in (1, 1024):
        folder, out = tmp_path / str(factor) / "inventory", tmp_path / str(factor) / "out"
        frozen_before(all_secret(inventory, factor), folder, out)
        (folder / "projections.csv").write_text("scenario,year,nfr,ratio\nWM,2030,2C5,0.5\n", "utf-8")
        published = publish(all_secret(inventory, factor).write(folder), out, chapters=True)
        assert any(row["by_activity"] for row in published.rows("recalculations"))
        runs.append(contents(out))
    differing = {name for name in runs[0] | runs[1] if runs[0].get(name) != runs[1].get(name)}
    assert {"tables/production.csv", "tables/ghg.csv"} <= differing and "tables/emissions.csv" not in differing
    assert {name.rpartition(".")[2] for name in runs[0] if name.startswith("reports/")} >= {"xlsx", "docx", "png"}
    assert {"reports/iir/2C.docx", "reports/annex_iv.xlsx"} <= runs[0].keys()
    assert [name for name in differing if name.startswith("reports/")] == []

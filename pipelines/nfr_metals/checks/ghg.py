"""Greenhouse gases: substituted data, and the checks of section 7.3 of the EPA's document."""

from collections.abc import Iterator
from itertools import pairwise

from nfr_metals import wording
from nfr_metals.checks.registry import about, above, check
from nfr_metals.compute.engine import Calculation
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.frames import Row, grouped
from nfr_metals.wording import figure


def _finding(calculation: Calculation, row: Row, name: str, message: str, **more: object) -> Finding:
    return about(row, name, message, nfr=calculation.rows("co2_defaults")[0].nfr, pollutant="CO2", **more)


def _in_years(calculation: Calculation, name: str) -> list[Row]:
    return [row for row in calculation.rows(name) if row.year in calculation.settings.years]


@check
def co2_substituted(calculation: Calculation) -> Iterator[Finding]:
    for row in _in_years(calculation, "cems_years"):
        if row.filled_hours:
            message = (
                f"{wording.counted(row.filled_hours, 'hour')} of {row.hours:,} in {row.year} took the mean of the "
                f"hours around the gap{f' (stack {row.stack})' if row.stack else ''}. Enter the readings if they exist."
            )
            yield _finding(calculation, row, "gap-filled", message, severity="info", cause=message)
    for row in calculation.rows("ghg_contributions"):
        if row.carried_from and row.source == "process":
            message = (
                f"It has no carbon balance, so the {figure(row.factor_t_per_t)} t of CO2 per tonne of "
                f"{row.carried_from} are carried forward. Add the rows to reductants."
            )
            yield _finding(calculation, row, "gap-filled", message, severity="info", cause=message)


@check
def co2_left_out(calculation: Calculation) -> Iterator[Finding]:
    for rows in grouped(_in_years(calculation, "carbon_rows"), "year", "facility_id", "material").values():
        if rows[0].month and (lacking := set(range(1, 13)) - {row.month for row in rows}):
            message = (
                f"The monthly balance of {rows[0].material} lacks the months {wording.spans(lacking)} of "
                f"{rows[0].year}. Add them, with 0 where none was used."
            )
            yield _finding(calculation, rows[0], "incomplete", message, cause=message)
    terms = [row for row in calculation.rows("ghg_contributions") if row.source == "process"]
    balanced = {row.year for row in terms if not row.facility_id and row.method == "carbon-balance"}
    for row in terms:
        if not row.is_national and row.year not in balanced:
            message = "Its CO2 is not in the national figure, as its production is not known. Give its production."
            yield _finding(calculation, row, "facility-unusable", message)
    if calculation.settings.ghg and calculation.rows("stack_tests"):
        tested = {(row.year, row.facility_id) for row in terms if row.method == "stack-test"}
        tests = grouped(calculation.rows("stack_tests"), "facility_id")
        for row in _in_years(calculation, "lead_plants"):
            earlier = any(test.year <= row.year for test in tests.get((row.facility_id,), []))
            if earlier and (row.year, row.facility_id) not in tested:
                message = "Its stack test is not used, as its production is not known. Give its production."
                yield _finding(calculation, row, "facility-unusable", message, cause="stack-test")


@check
def combustion_left_out(calculation: Calculation) -> Iterator[Finding]:
    if burning := {(row.year, row.facility_id) for row in calculation.rows("ghg") if row.source == "combustion"}:
        for row in _in_years(calculation, "lead_plants"):
            if (row.year, row.facility_id) not in burning:
                message = "Its combustion is not estimated. Give its units, or capacities to scale from."
                yield _finding(calculation, row, "incomplete", message, cause="combustion")


@check
def carbon_content(calculation: Calculation) -> Iterator[Finding]:
    limit = calculation.settings.checks.carbon_content_pct / 100
    for row in _in_years(calculation, "carbon_rows"):
        if row.carbon_content is not None and row.default_content:
            distance = abs(row.carbon_content - row.default_content)
            if above(distance, limit * row.default_content):
                message = (
                    f"The carbon content of {row.material} is {row.carbon_content:g} in {row.year}, against a default "
                    f"of {row.default_content:g}. Have the supplier's figure verified."
                )
                yield _finding(calculation, row, "ghg-plausibility", message, cause=row.material, size=distance)


@check
def co2_change(calculation: Calculation) -> Iterator[Finding]:
    limit = calculation.settings.checks.co2_change_pct / 100
    plants = grouped(calculation.rows("lead_plants"), "year", "facility_id")
    production = {key: sum(row.production_t or 0 for row in rows) for key, rows in plants.items()}
    figures = [row for row in calculation.rows("ghg") if row.source in ("process", "measured")]
    for (plant, source), series in grouped(figures, "facility_id", "source").items():
        for old, new in pairwise(row for row in series if production.get((row.year, plant))):
            before, after = (row.value_t / production[row.year, plant] for row in (old, new))
            if new.year == old.year + 1 and above(abs(after - before), limit * before):
                message = (
                    f"Its {source} CO2 goes from {figure(before)} t per tonne in {old.year} to {figure(after)} in "
                    f"{new.year}, which production does not explain. Check the inputs, or explain it in notes."
                )
                yield _finding(calculation, new, "ghg-plausibility", message, cause=f"{source}{new.year}")


@check
def measured_co2(calculation: Calculation) -> Iterator[Finding]:
    limit = calculation.settings.checks.measured_co2_pct / 100
    figures = [row for row in calculation.rows("ghg") if row.facility_id and row.gas == "CO2"]
    for rows in grouped(figures, "year", "facility_id").values():
        tonnes = {row.source: row.value_t for row in rows}
        calculated = tonnes.get("process", 0) + tonnes.get("combustion", 0)
        if "measured" in tonnes and len(tonnes) > 1 and above(abs(tonnes["measured"] - calculated), limit * calculated):
            message = (
                f"Its monitors measured {figure(tonnes['measured'])} t of CO2 in {rows[0].year}, but "
                f"{figure(calculated)} t are calculated. Check that all hours, stacks and units are there."
            )
            yield _finding(calculation, rows[0], "ghg-plausibility", message, cause="measured")

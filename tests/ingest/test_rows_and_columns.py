"""What a table holds besides its rows, in CSV and in xlsx alike. All figures are made up."""

import pytest

from tests.ingest.folders import Read, grid, save, start


@pytest.fixture(params=[".csv", ".xlsx"])
def read(request, folder):
    """Reads these tables, beside the clean activity and plants."""

    def read_with(**tables):
        needs_plants = any("facility_id" in text for text in tables.values())
        start(folder, *{"activity", *["facilities"] * needs_plants} - set(tables))
        for name, text in tables.items():
            save(folder / f"{name}{request.param}", grid(text))
        return Read(folder)

    return read_with


def test_a_second_block_under_another_header_is_refused(read):
    activity = """
        nfr, process,   unit, 2019, 2020
        2C5, primary,   t,    100,  200

        nfr, process,   unit, 2020, 2019
        2C5, secondary, t,    400,  300
    """
    assert "row 4: found" in read(activity=activity).refusal


def test_a_second_block_under_the_same_header_is_read(read):
    factors = """
        nfr, pollutant, value, unit
        2C5, Pb,        2,     g/t
        NFR, Pollutant, Value, Unit
        2C5, Cd,        3,     g/t
    """
    assert read(factors=factors).column("factors", "factor_g_per_t") == [3, 2]


def test_a_plant_with_a_mistyped_code_is_no_footnote(read):
    facilities = """
        name,        facility_id, nfr,  process
        North Works, P1,          2C5,  primary
        South Works, P2,          2C55, primary
    """
    assert 'row 3, column nfr: found "2C55"' in read(facilities=facilities).refusal


def test_a_short_row_with_a_listed_id_is_no_footnote(read):
    units = """
        name,       facility_id, rating_mmbtu_per_h
        Big kettle, P1,
    """
    assert "row 2, column rating_mmbtu_per_h" in read(combustion_units=units).refusal


def test_the_second_line_of_a_note_is_no_footnote(read):
    notes = """
        nfr, topic,       text
        2C5, description, Two plants make lead
        ,    ,            and both are old.
    """
    assert "row 3, column topic" in read(notes=notes).refusal


def test_a_row_without_one_valid_cell_is_named_in_a_warning(read):
    allocation = """
        facility_id, pollutant, nfr,  share
        North Works, ,          2C55, half
    """
    assert '"North Works, 2C55, half" was taken for a footnote' in read(allocation=allocation).warnings


def test_a_row_of_data_above_the_header_is_refused(read):
    factors = """
        2C5, Pb,        2,     g/t
        nfr, pollutant, value, unit
    """
    assert "row 1: found" in read(factors=factors).refusal


def test_figures_under_a_misspelt_first_header_are_named_in_a_warning(read):
    production = """
        facility_id, unit, 20l9
        P1,          t,    5
        facility_id, unit, 2020
        P1,          t,    6
    """
    assert '"P1, t, 5" was taken for a title' in read(facility_production=production).warnings


def test_rows_of_another_country_are_left_out_and_counted(read):
    activity = """
        country, year, nfr, process,   amount, unit
        Austria, 2020, 2C5, primary,   100,    t
        DE,      2020, 2C5, secondary, 25,     t
    """
    result = read(activity=activity)
    assert (result.column("activity", "amount_t"), result.warnings) == ([25], "")
    entries = [row for row in result.ledger.values() if row["table"] == "activity"]
    assert [(row["rows"], row["rows_used"], row["not_used"]) for row in entries] == [(2, 1, "another country: 1")]


def test_rows_of_a_submission_that_change_no_result_are_counted_with_the_reason(read):
    figures = """
        year, nfr,            pollutant, value, unit
        2020, 2C5,            Pb,        1,     t
        2020, 1A1a,           Pb,        2,     t
        2020, NATIONAL TOTAL, Pb,        3,     t
        2010, 2C5,            Pb,        4,     t
    """
    ledger = read(national=figures, previous=figures).ledger.values()
    assert [(row["rows_used"], row["not_used"]) for row in ledger if row["table"] != "activity"] == [
        (2, "a total, a memo item or no category: 1; outside the inventory's years: 1"),
        (1, "a category that the inventory does not cover: 2; outside the inventory's years: 1"),
    ]


def test_a_misspelling_of_the_own_country_is_refused(read):
    factors = """
        country, nfr, pollutant, value, unit
        Germany, 2C5, Pb,        2,     g/t
        Germny,  2C5, Cd,        3,     g/t
    """
    assert 'row 3, column country: found "Germny"' in read(factors=factors).refusal


@pytest.mark.parametrize(("table", "unit"), [("factors", "g/t"), ("national", "t")])
def test_a_country_that_is_written_once_for_its_block_is_a_warning(read, table, unit):
    text = f"""
        country, year, nfr, pollutant, value, unit
        AT,      2020, 2C5, Pb,        2,     {unit}
        ,        2020, 2C5, Cd,        3,     {unit}
        DE,      2020, 2C5, Pb,        4,     {unit}
    """
    assert "rows that name none, which were taken for DE" in read(**{table: text}).warnings


def test_a_heading_that_names_another_country_is_a_warning(read):
    activity = """
        year,    nfr, amount, unit
        Austria
        2020,    2C5, 100,    t
    """
    assert '"Austria" was taken for a heading' in read(activity=activity).warnings


@pytest.mark.parametrize(("table", "unit"), [("factors", "g/t"), ("previous", "t")])
def test_confidential_is_refused_where_it_cannot_be_obeyed(read, table, unit):
    text = f"""
        year, nfr, pollutant, value, unit,   confidential
        2020, 2C5, Pb,        2,     {unit}, no
        2020, 2C5, Cd,        3,     {unit}, yes
    """
    assert [(fault.row, fault.column) for fault in read(**{table: text}).faults] == [(3, "confidential")]


def test_a_code_may_have_its_name_behind_it(read):
    allocation = """
        facility_id, pollutant, nfr,                     share
        P1,          Pb,        2C5 Lead production,     0.5
        P1,          Pb,        2.C.6 - Zinc production, 0.5
    """
    previous = """
        year, nfr,                 pollutant, value, unit
        2020, 2C5 Lead production, Pb,        1.5,   t
    """
    result = read(allocation=allocation, previous=previous)
    assert (result.column("allocation", "nfr"), result.column("previous", "nfr")) == (["2C5", "2C6"], ["2C5"])


def test_a_code_with_another_categorys_name_is_refused(read):
    activity = """
        year, nfr,                 amount, unit
        2020, 2C5 Zinc production, 100,    t
    """
    assert "row 2, column nfr" in read(activity=activity).refusal


def test_rows_that_differ_only_in_an_ignored_column_are_a_warning(read):
    national = """
        year, nfr,  pollutant, value, unit, fuel
        2020, 1A1a, Pb,        1,     t,    coal
        2020, 1A1a, Pb,        1,     t,    oil
    """
    assert 'differ only in the column "fuel"' in read(national=national).warnings


@pytest.mark.parametrize(
    ("heading", "cell", "warning"),
    [
        ("proces", "refined", '"proces" was not read. If it is process'),
        ("vertraulich", "ja", '"vertraulich" was not read'),
        ("", "primary", "C (no heading) was not read"),
        ("SCALAR_FACTOR", "thousands", '"SCALAR_FACTOR" was not read'),
    ],
)
def test_a_column_that_is_not_read_is_a_warning(read, heading, cell, warning):
    activity = f"""
        year, nfr, {heading}, amount, unit
        2020, 2C5, {cell},    100,    t
    """
    assert warning in read(activity=activity).warnings


@pytest.mark.parametrize("heading", ["", "2O20", "2020 (estimate)"])
def test_a_year_whose_heading_is_mistyped_is_a_warning(read, heading):
    activity = f"""
        nfr, unit, 2019, {heading}
        2C5, t,    100,  200
    """
    assert "was not read" in read(activity=activity).warnings


def test_empty_columns_remarks_and_the_users_own_are_only_entered_in_the_ledger(read):
    activity = """
        , year, nfr, amount, unit, _amount, Comment, checked,
        , 2019, 2C5, 100,    t,    90,      see May, ,
        , 2020, 2C5, 100,    t,    80,      ,        ,
    """
    result = read(activity=activity)
    ignored = [row["ignored_columns"] for row in result.ledger.values() if row["table"] == "activity"]
    assert (ignored, result.warnings) == (["Comment; _amount; checked"], "")


@pytest.mark.parametrize(("written", "grams"), [("25¹", 25), ("2.5 ᵃ⁾", 2.5), ("5⁻³", None), ("10³", None)])
def test_a_raised_mark_is_no_digit_and_a_power_is_no_mark(read, written, grams):
    result = read(factors=f"nfr, pollutant, value, unit\n2C5, Pb, {written}, g/t")
    assert result.inventory.tables["factors"]["factor_g_per_t"].to_pylist() == ([grams] if grams else [])
    assert bool(result.faults) == (grams is None)


def test_a_mark_behind_a_pollutant_does_not_make_it_another(read):
    factors = """
        nfr, pollutant, value, unit
        2C5, CO²⁾,      1,     g/t
        2C5, SO²,       2,     g/t
    """
    assert read(factors=factors).column("factors", "pollutant") == ["CO", "SOx"]

"""Forms of the compiler's own files that would give a wrong figure without a word. All figures are made up."""

import pytest

from nfr_metals import limits
from nfr_metals.ingest.tables import sample
from nfr_metals.ingest.tables.scales import contradicts
from tests.ingest.folders import Read, save_workbook
from tests.registers import Reading, with_releases
from tests.support import write

HEADER = "year,nfr,process,amount,unit"


def read(folder, *lines, options=""):
    (write(folder, (2019, 2021), options) / "activity.csv").write_text("\n".join([*lines, ""]), "utf-8")
    return Read(folder)


def checks(result):
    assert not result.faults
    return [finding.check for finding in result.inventory.findings]


@pytest.mark.parametrize(
    ("text", "wrong", "right"),
    [
        ("Production (in 1000 t)", "t", "kt"),
        ("Erzeugung in 1.000 t", "Mg", "Gg"),
        ("Pig Iron Production (thousand metric tons)", "t", "kt"),
        ("en milliers de tonnes", "t", "kt"),
        ("miles de toneladas", "t", "kt"),
        ("Tsd. Tonnen", "t", "kt"),
        ("'000 tonnes", "t", "kt"),
        ("Production (000 t)", "t", "kt"),
        ("x1000", "t", "kt"),
        ("ktonnes", "t", "kt"),
        ("10³ t", "t", "kt"),
        ("(x 1000)", "t", "kt"),
        ("in thousands", "t", "kt"),
        ("Metric tons, in thousands", "t", "kt"),
        ("million kg", "kg", "kt"),
        ("Lead 2020 [kt]", "t", "Gg"),
        ("Lead production in t", "kt", "tonnes"),
        ("short tons", "t", "short ton"),
        ("activity_value_kt", "t", "kt"),
        ("totalQuantityKg", "t", "kg"),
        ("Pb (t/a)", "kg", "t"),
        ("Factors in kg/t", "g/t", "kg/Mg"),
        ("Output in Mt", "kt", None),
    ],
)
def test_a_text_that_names_a_unit_or_scale_contradicts_any_other(text, wrong, right):
    assert contradicts(text, wrong)
    assert not (right and contradicts(text, right))


@pytest.mark.parametrize(
    "text",
    [
        "Lead production 1990-2020",
        "Releases above 200 kg",
        "Table 10",
        "Up to 25,000 t",
        "Magnesium (Mg)",
        "Don't edit",
        "e.g. lead",
        "Sheet 1000",
    ],
)
def test_other_words_and_numbers_name_no_unit(text):
    assert not contradicts(text, "kt")
    assert not contradicts(text, "t")


@pytest.mark.parametrize(
    "lines",
    [
        ["Production (in 1000 t)", HEADER, "2020,2C5,,12.4,t"],
        [f"{HEADER},in 1000 t", "2020,2C5,,12.4,t,"],
        [HEADER, ",,,in 1000 t,", "2020,2C5,,12.4,t"],
        [HEADER, "2020,2C5,,12.4,t", "Note: all figures in thousands"],
        [HEADER, '2020,2C5,,"104,900",kt'],
    ],
)
def test_a_figure_that_may_be_a_thousand_times_off_is_a_warning(folder, lines):
    assert checks(read(folder, *lines)) == ["ambiguous-number"]


@pytest.mark.parametrize(
    ("amount", "options", "expected"),
    [
        ("12.400,t", 'decimal = ","', ["ambiguous-number"]),
        ("12.400,t", "", []),
        ('"104,900",t', "", []),
        ('"104,900",kt', 'decimal = "."', []),
        ('"104,900",kt\n2019,2C5,,99.5,kt', "", []),
    ],
)
def test_two_readings_between_commas_are_a_warning_only_where_nothing_settles_them(folder, amount, options, expected):
    assert checks(read(folder, HEADER, f"2020,2C5,,{amount}", options=options)) == expected


def with_amount(folder, write_amount):
    def fill(book, sheet):
        sheet.write_row(0, 0, ["year", "nfr", "unit", "amount"])
        sheet.write_row(1, 0, [2020, "2C5", "t"])
        write_amount(book, sheet)

    save_workbook(write(folder) / "activity.xlsx", data=fill)
    return Read(folder)


@pytest.mark.parametrize(
    ("code", "expected"), [('0.0 "kt"', ["ambiguous-number"]), (r"0\ \k\t", ["ambiguous-number"]), ('0 "t"', [])]
)
def test_a_number_format_that_shows_another_unit_is_a_warning(folder, code, expected):
    assert (
        checks(with_amount(folder, lambda book, sheet: sheet.write("D2", 12, book.add_format({"num_format": code}))))
        == expected
    )


def test_a_formula_that_was_stored_as_0_for_excel_to_calculate_is_refused(folder):
    assert "never calculated" in with_amount(folder, lambda _, sheet: sheet.write_formula("D2", "=5+7")).refusal
    assert with_amount(folder, lambda _, sheet: sheet.write_formula("D2", "=5+7", None, 12)).column(
        "activity", "amount_t"
    ) == [12]


def test_na_is_a_warning_only_between_two_amounts_of_one_series(folder):
    result = read(folder, "nfr,process,unit,2019,2020,2021", "2C5,primary,t,5,NA,7", "2C5,secondary,t,NA,NA,7")
    assert [(one.check, one.year, "primary" in one.message) for one in result.inventory.findings] == [
        ("incomplete", 2020, True)
    ]


def test_na_in_another_spelling_is_a_warning_at_the_end_of_a_series_too(folder):
    assert checks(read(folder, "nfr,unit,2019,2020,2021", "2C5,t,5,7,n.a.")) == ["incomplete"]


def test_content_in_a_single_row_of_a_long_column_is_seen(folder):
    lines = [f"{year},2C7c,own-{number},1,t," for year in (2019, 2020, 2021) for number in range(2000)]
    lines[3001] += "ja"
    assert '"vertraulich" was not read' in read(folder, f"{HEADER},vertraulich", *lines).warnings


def test_the_columns_that_plants_writes_may_stay_in_facilities(folder):
    facilities = (
        "facility_id,name,nfr,process,city,latest_releases,industry\nA,Works,2C5,primary,Bonn,Pb 1 kg,non-ferrous"
    )
    assert (
        Reading(
            with_releases(folder, "year,facility_id,pollutant,amount,unit\n2020,A,Pb,1,kg\n", facilities=facilities)
        ).warnings
        == []
    )


def test_the_codes_of_the_greenhouse_gas_inventory_give_the_process(folder):
    result = read(
        folder,
        HEADER,
        "2020,2.C.1.a Steel,,1,t",
        "2020,2.C.1.b,,2,t",
        "2020,2C1d,sintering,3,t",
        "2019,2.C.1.a,EAF,4,t",
    )
    processes = dict(zip(result.column("activity", "amount_t"), result.column("activity", "process"), strict=True))
    assert processes == {1: "total", 2: "pig-iron", 3: "sinter", 4: "electric-arc"}
    assert "stands for the process pellets" in read(folder, HEADER, "2020,2.C.1.e,sinter,1,t").refusal
    assert "column nfr" in read(folder, HEADER, "2020,2.C.1.a Pig iron,,1,t").refusal


def test_a_header_in_two_rows_is_read(folder):
    result = read(folder, "nfr,process,unit,Production,", ",,,2019,2020", "2C5,primary,t,5,7")
    assert (result.column("activity", "amount_t"), result.warnings) == ([5, 7], "")


@pytest.mark.parametrize(
    "lines",
    [
        ["nfr,process,2019,2020", ",,kt,kt", "2C5,primary,5,7"],
        ["nfr,unit,primary,,secondary,", ",,2019,2020,2019,2020", "2C5,t,1,2,3,4"],
        ["nfr,process,unit,2019,2020", ",,,final,provisional", "2C5,primary,t,5,7"],
    ],
)
def test_a_refusal_names_a_second_row_of_header_as_its_cause(folder, lines):
    assert "If the header runs over two rows" in read(folder, *lines).refusal


def test_processes_in_the_upper_row_of_a_header_are_a_warning(folder):
    assert (
        "(primary, secondary) were not read"
        in read(folder, "nfr,unit,primary,secondary", ",,2019,2020", "2C5,t,1,2").warnings
    )


def test_a_row_of_data_does_not_complete_a_misspelt_header(folder):
    assert "the header lacks" in read(folder, "Jahr,nfr,amount,unit", "2020,2C5,2019,t").refusal


def test_a_legend_under_the_table_is_skipped(folder):
    result = read(folder, "nfr,2019,2020,unit", "2C5,5,7,t", "", "Special value", ":,not available", "e,estimated")
    assert (result.column("activity", "amount_t"), result.warnings) == ([5, 7], "")


def test_in_releases_kept_by_hand_an_unlisted_id_is_a_warning_and_an_error_cell_is_refused(folder):
    plants = "facility_id,name,nfr,process\n00123,Works,2C5,primary"
    table = "facility_id,year,pollutant,amount,unit\n00123,2019,Pb,3,kg\n{},2020,Pb,3,kg\nSource: the plant\n"
    (warning,) = Reading(with_releases(folder, table.format("00132"), facilities=plants)).warnings
    assert "the rows of 00132 (is 00123 meant?) were left out" in warning
    for error in ("#N/A", "#¡REF!", "Err:502"):
        refusal = Read(with_releases(folder, table.format(error), facilities=plants)).refusal
        assert f'row 3, column facility_id: found "{error}"' in refusal


def test_too_many_copies_are_refused_at_once_in_a_text_file_and_in_a_sheet(folder, monkeypatch):
    monkeypatch.setattr(limits, "COPIED_ROWS", 5)
    (fault,) = read(folder, HEADER, "2020,2C5,,1,t", *[",,,,t"] * 7).faults
    assert (fault.row, "filled down" in fault.remedy) == (4, True)
    (folder / "activity.csv").unlink()
    (fault,) = with_amount(folder, lambda _, sheet: sheet.write_column("C3", ["t"] * 7)).faults
    assert "filled down" in fault.remedy


def test_a_large_table_is_refused_from_a_sample_only_where_that_is_full_of_faults(folder, monkeypatch):
    monkeypatch.setattr(limits, "FAULTS_PER_COLUMN", 5)
    monkeypatch.setattr(sample, "_SAMPLE_ROWS", 10)
    monkeypatch.setattr(sample, "_LARGE_ROWS", 50)
    years = [f"{year},2C5,,1,t" for year in range(1950, 2020)]
    assert len(read(folder, HEADER, *years).column("activity", "year")) == 70
    refusal = read(folder, HEADER, *years, *(line.replace("1,t", "2,t") for line in years[40:])).refusal
    assert "row 72: it repeats activity.csv row 42" in refusal
    assert "the others were not checked" in refusal


def test_only_the_first_unlisted_plants_by_id_are_named(folder, monkeypatch):
    monkeypatch.setattr(limits, "NAMED_PLANTS", 2)
    rows = [f"2020,2(e),{plant},Lead,300\n" for plant in "EDACB"]
    result = Reading(
        with_releases(folder, "".join(["Year,EPRTRAnnexIMainActivity,FacilityInspireId,Pollutant,Releases\n", *rows]))
    )
    assert sorted(finding.facility_id for finding in result.found("unlisted-facility")) == ["", "B", "C"]

"""The built-in layouts and the native table. The rows are made up, but for the real exports at the end."""

import shutil

import pytest

from tests.registers import Reading, csv_text, with_releases
from tests.support import Result, near, refusal, sample, write

POUND_G = 453.59237
BROKEN = """countryName,reportingYear,EPRTRAnnexIMainActivity,FacilityInspireId,facilityName,TargetRelease,Pollutant,Releases,confidentialityReason
Germany,2020,2(e)(i),OTHER,"Works B, old",AIR,Lead and compounds (as Pb),250.5,
Germany,20x0,1(c),ODD,"Open quote,AIR,Lead and compounds (as Pb),n/a,
Germany,2020,2(e)(i),a,"Works
A",AIR,Lead and compounds (as Pb),6.5,
Germany,2020,1(c),ODD,too,many,AIR,Lead and compounds (as Pb),-1,,x
Germany,2019,1(c),ODD
France,2018,2(e)(i),FAR,Far,AIR,Lead and compounds (as Pb),900,
"""
TRI = """1. YEAR,2. TRIFD,3. CHEMICAL,4. CAS#,5. FORM TYPE,6. UNIT OF MEASURE,7. 5.1 - FUGITIVE AIR,8. 5.2 - STACK AIR,
"2019","A","LEAD","007439921","R","Pounds","1","2"
"2019","A","LEAD COMPOUNDS","N420","R","Pounds",".5","4"
"2019","A","ARSENIC","007440382","A","Pounds","0","0"
"2019","A","DIOXIN AND DIOXIN-LIKE COMPOUNDS","N150","R","Grams","0",".2"
"""


def test_broken_rows_of_other_plants_stop_nothing_and_swallow_nothing(folder):
    read = Reading(with_releases(folder, BROKEN))
    assert [(row["amount_g"], row["row"]) for row in read.releases] == [(6500, 4)]


def test_a_register_covers_the_years_in_which_it_has_a_row_of_the_country(folder):
    tables = Reading(with_releases(folder, BROKEN)).inventory.tables
    assert tables["register_years"]["year"].to_pylist() == [2019, 2020]


def test_a_years_column_that_holds_only_spaces_is_not_covered(folder):
    tables = Reading(
        with_releases(folder, "FacilityInspireId, Pollutant, 2019, 2020\nB, Lead, , 300\n")
    ).inventory.tables
    assert tables["register_years"]["year"].to_pylist() == [2020]


def test_only_the_countrys_non_ferrous_lead_emitters_are_named_as_unlisted(folder):
    findings = Reading(with_releases(folder, BROKEN)).inventory.findings
    assert [(one.check, one.severity, one.facility_id) for one in findings] == [("unlisted-facility", "info", "OTHER")]


def test_a_listed_plants_fault_is_refused_under_the_registers_own_heading(folder):
    assert 'row 4, column Releases: found "n/a"' in refusal(with_releases(folder, BROKEN.replace("6.5", "n/a")))


def test_a_download_that_is_cut_off_in_a_listed_plants_row_is_refused(folder):
    assert "ends early" in refusal(with_releases(folder, BROKEN + "Germany,2019,2(e),A,Works A,AI"))


def test_the_ledger_has_a_reason_for_every_row_that_changes_no_figure(folder):
    export = """
        countryName | reportingYear | FacilityInspireId | TargetRelease | Pollutant | Releases | confidentialityReason
        Germany     | 2020          | A                 | AIR           | Lead      | 300      |
        Germany     | 2020          | a                 | AIR           | Lead      | 300      |
        Germany     | 2020          | A                 | WATER         | Lead      | 30       |
        Germany     | 2020          | A                 | AIR           | Benzene   | 5000     |
        Germany     | 2010          | A                 | AIR           | Lead      | 400      |
        Germany     | 2019          | A                 | AIR           | Lead      |          |
        Germany     | 2018          | A                 | AIR           | Lead      | 0        | Article 4(2)(d)
        Germany     | 2020          | B                 | AIR           | Lead      | 500      |
        France      | 2020          | C                 | AIR           | Lead      | 600      |
    """
    read = Reading(with_releases(folder, csv_text(export)))
    assert read.skipped() == {
        "the same as another row": [3],
        "not a release to air": [4],
        "not a pollutant of Annex I": [5],
        "outside the inventory's years": [6],
        "no amount": [7],
        "the amount is confidential": [8],
        "the plant is not in facilities": [9],
        "another country": [10],
    }
    assert read.warnings == []


def test_a_row_with_years_across_is_used_while_one_of_its_years_is(folder):
    export = """
        FacilityInspireID | pollutant | 2010 | 2020
        A                 | Lead      | 400  | 300
        A                 | Cadmium   | 20   |
        A                 | Zinc      |      |
    """
    read = Reading(with_releases(folder, csv_text(export)))
    assert read.skipped() == {"outside the inventory's years": [3], "no amount": [4]}


def test_two_amounts_for_one_release_are_refused_under_the_years_heading(folder):
    export = """
        FacilityInspireID | pollutant | 2020
        A                 | Lead      | 300
        A                 | Lead      | 310
    """
    message = refusal(with_releases(folder, csv_text(export)))
    assert 'row 3, column 2020: found "310"; releases/1.csv row 2 has 300 kg' in message


@pytest.mark.parametrize(
    ("content", "years"),
    [
        ("year,facility_id,pollutant,amount,unit\n2020,A,Confidential,,\n", [2020]),
        ("Year,FacilityInspireId,Pollutant,Releases\n2020,A,CONFIDENTIAL,0\n", [2020]),
        ("Year,FacilityInspireId,Pollutant,Releases,confidentialityReason\n2020,A,Heavy metals,7,Art. 4\n", [2020]),
        ("FacilityInspireId,Pollutant,2019,2020\nA,CONFIDENTIAL,,0\n", [2020]),
        ("FacilityInspireId,Pollutant,2019,2020\nA,CONFIDENTIAL,,\n", [2019, 2020]),
    ],
)
def test_a_withheld_pollutant_is_kept_without_an_amount(folder, content, years):
    rows = Reading(with_releases(folder, content)).releases
    assert [(row["year"], row["pollutant"], row["amount_g"]) for row in rows] == [(y, "withheld", None) for y in years]


def test_a_substance_that_eprtr_does_not_have_is_named_in_a_warning(folder):
    (warning,) = Reading(with_releases(folder, "Year,FacilityInspireId,Pollutant,Releases\n2020,A,Laed,5\n")).warnings
    assert "not known, and were left out: Laed" in warning


def test_an_export_without_the_country_is_a_warning(folder):
    export = "countryName,Year,FacilityInspireId,Pollutant,Releases\nFrance,2020,B,Lead,300\n"
    assert "no rows of Germany, only of France" in Reading(with_releases(folder, export)).warnings[0]


def test_native_rows_that_differ_only_in_an_ignored_column_count_once_with_a_warning(folder):
    releases = """
        year | facility_id | kind     | pollutant | amount | unit
        2020 | A           | stack    | Pb        | 12     | kg
        2020 | A           | fugitive | Pb        | 12     | kg
    """
    read = Reading(with_releases(folder, csv_text(releases)))
    assert read.air_kg == {(2020, "Pb"): 12}
    assert 'differ only in the column "kind"' in read.warnings[0]


@pytest.mark.parametrize(("written", "phrase"), [("6100001", "only by leading zeros"), ("6.1E+06", "has rounded ids")])
def test_an_id_that_a_spreadsheet_has_changed_is_a_warning(folder, written, phrase):
    facilities = """
        facility_id, name,  nfr, process
        0006100001,  Works, 2C5, secondary
    """
    export = f"Year,FacilityInspireId,Pollutant,Releases\n2020,{written},Lead,300\n"
    read = Reading(with_releases(folder, export, facilities=facilities))
    assert read.releases == []
    assert phrase in "".join(read.warnings)


def test_tri_sums_stack_fugitive_and_compounds_and_leaves_out_form_a_and_dioxins(folder):
    with Result(with_releases(folder, TRI)) as result:
        assert [result.figure(name, 2019) for name in ("Pb", "As", "PCDD/F")] == [near(7.5 * POUND_G / 1e6), "NE", "NE"]
        assert "I-TEQ" in result.found("facility-unusable", pollutant="PCDD/F")[0]["message"]
        assert not result.rows("register_years")


def test_an_unknown_layout_is_refused_with_its_columns_and_the_known_ones(folder):
    message = refusal(with_releases(folder, "plant;substance;kilos\nA;Pb;1\n"))
    assert all(phrase in message for phrase in ("plant, substance, kilos", "EEA wide export", "US TRI", "[register]"))


@pytest.mark.parametrize(
    ("name", "plant", "year", "pollutant", "kg"),
    [
        ("eea-long-nordics", "SE.CAED/10017763.FACILITY", 2009, "Hg", 12.4),
        ("eea-wide-denmark-cp1252", "DK.CAED/000066394.FACILITY", 2020, "Zn", 2.62),
        ("eea-wide-denmark-utf8", "DK.CAED/000066394.FACILITY", 2020, "Zn", 2.62),
        ("eea-reshaped-austria", "AT.CAED/9008391215400.FACILITY", 2013, "Pb", 296),
        ("syke-finland-releases", "0000013754", 2019, "Ni", 1690),
        ("tri-california-2017", "91745QMTCN720SO", 2017, "Pb", 10.69 * POUND_G / 1e3),
    ],
)
def test_real_exports_as_downloaded(folder, name, plant, year, pollutant, kg):
    write(folder, facilities=f"facility_id, name, nfr, process\n{plant}, Plant, 2C5, secondary")
    shutil.copy(sample(f"prtr/{name}.csv"), folder / "releases.csv")
    read = Reading(folder)
    assert read.air_kg[year, pollutant] == near(kg)
    assert read.warnings == []

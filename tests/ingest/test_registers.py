import shutil

import pytest

from nfr_metals.ingest.inventory import read_inventory
from nfr_metals.routine.plant_list import survey
from tests.support import Result, lead, near, refusal, sample, write

POUND_G = 453.59237
EEA = """countryName,reportingYear,EPRTRAnnexIMainActivity,FacilityInspireId,facilityName,Longitude,Latitude,TargetRelease,Pollutant,Releases,confidentialityReason
Germany,2020,2(e)(i),OLD,"Works A, old",7.1,50.1,AIR,Lead and compounds (as Pb),250.5,
Germany,20x0,1(c),ODD,"Open quote,1,1,AIR,Lead and compounds (as Pb),n/a,
Germany,2020,2(e)(i),a,"Works
A",7.1001,50.1,AIR,Lead and compounds (as Pb),6.5,
Germany,2020,1(c),ODD,too,many,1,1,AIR,Lead and compounds (as Pb),-1,,x
Germany,2020,2(e)(i),A,Works A,7.1001,50.1,AIR,Cadmium and compounds (as Cd),0,Article 4(2)(d)
Germany,2019,1(c),ODD
France,2018,2(e)(i),FAR,Far,1,1,AIR,Lead and compounds (as Pb),900,
"""
TRI = """1. YEAR,2. TRIFD,3. CHEMICAL,4. CAS#,5. FORM TYPE,6. UNIT OF MEASURE,7. 5.1 - FUGITIVE AIR,8. 5.2 - STACK AIR,
"2019","A","LEAD","007439921","R","Pounds","1","2"
"2019","A","LEAD COMPOUNDS","N420","R","Pounds",".5","4"
"2019","A","ARSENIC","007440382","A","Pounds","0","0"
"2019","A","DIOXIN AND DIOXIN-LIKE COMPOUNDS","N150","R","Grams","0",".2"
"""


def with_export(folder, content):
    write(folder, years=(2018, 2020), facilities="A,a,2C5,secondary", options=lead("facilities_complete = true"))
    (folder / "releases.csv").write_text(content, "utf-8")
    return folder


def test_odd_rows_of_other_plants_stop_nothing_and_swallow_nothing(folder):
    inventory = read_inventory(with_export(folder, EEA))
    assert not any(inventory.faults.values())
    rows = [(r["pollutant"], r["amount_g"], r["row"]) for r in inventory.tables["releases"].to_pylist()]
    assert rows == [("Cd", None, 6), ("Pb", 6500, 4)]
    assert inventory.tables["register_years"]["year"].to_pylist() == [2019, 2020]
    assert [(finding.check, finding.facility_id) for finding in inventory.findings] == [("unlisted-facility", "OLD")]


def test_an_odd_row_of_a_listed_plant_is_refused(folder):
    assert 'row 4, column amount: found "n/a"' in refusal(with_export(folder, EEA.replace("6.5", "n/a")))
    assert "ends early" in refusal(with_export(folder, EEA + "Germany,2019,2(e),A,Works A,7"))


def test_tri_sums_stack_fugitive_and_compounds_and_leaves_out_form_a_and_dioxins(folder, out):
    with Result(with_export(folder, TRI), out) as result:
        assert [result.figure(name, 2019) for name in ("Pb", "As", "PCDD/F")] == [near(7.5 * POUND_G / 1e6), "NE", "NE"]
        assert "I-TEQ" in result.found("facility-unusable", pollutant="PCDD/F")[0]["message"]
        assert not result.calculation.rows("register_years")


def test_an_unknown_layout_is_refused_with_its_columns_and_the_known_ones(folder):
    message = refusal(with_export(folder, "plant;substance;kilos\nA;Pb;1\n"))
    assert all(phrase in message for phrase in ("plant, substance, kilos", "EEA wide export", "US TRI"))


def test_the_survey_lists_candidates_and_likely_changes_of_id(folder):
    rows = survey([with_export(folder, EEA) / "releases.csv"], "DE", None).to_pylist()
    assert [(row["facility_id"], row["latest_releases"], row["likely_same_plant"]) for row in rows] == [
        ("a", "Pb 6.5 kg (2020)", "OLD (same place)"),
        ("OLD", "Pb 250 kg (2020)", "a (same place)"),
    ]


@pytest.mark.parametrize(
    ("name", "plant", "year", "pollutant", "grams"),
    [
        ("eea-long-nordics", "SE.CAED/10017763.FACILITY", 2009, "Hg", 12_400),
        ("eea-wide-denmark-cp1252", "DK.CAED/000066394.FACILITY", 2020, "Zn", 2620),
        ("eea-wide-denmark-utf8", "DK.CAED/000066394.FACILITY", 2020, "Zn", 2620),
        ("eea-reshaped-austria", "AT.CAED/9008391215400.FACILITY", 2013, "Pb", 296_000),
        ("syke-finland-releases", "0000013754", 2019, "Ni", 1_690_000),
        ("tri-california-2017", "91745QMTCN720SO", 2017, "Pb", 10.69 * POUND_G),
    ],
)
def test_real_exports_as_downloaded(folder, name, plant, year, pollutant, grams):
    write(folder, facilities=f"{plant},Plant,2C5,")
    shutil.copy(sample(f"prtr/{name}.csv"), folder / "releases.csv")
    rows = read_inventory(folder).tables["releases"].to_pylist()
    own = [r["amount_g"] for r in rows if (r["year"], r["pollutant"], r["medium"]) == (year, pollutant, "air")]
    assert own == [near(grams)]

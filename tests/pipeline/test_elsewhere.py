import pytest

from nfr_metals.faults import Refusal
from nfr_metals.pipeline.elsewhere import diff, review
from tests.support import near, sample, write

# 10,000 t of primary lead by Table 3-3, with Cd in the wrong unit.
SLIPPED = "2020,2C5,Pb,0.041,t / 2020,2C5,SOx,14.5,t / 2020,2C5,TSP,45,kg / 2020,2C5,Hg,3,kg / 2020,2C5,Cd,1,t"


def found(tables, check):
    return [row for row in tables["findings"].to_pylist() if row["check"] == check]


def test_review_infers_activity_and_says_so_unless_it_is_given(folder):
    write(folder, national=SLIPPED, activity="2020,2C5,primary,10000,kt")
    tables = review(folder / "national.csv", None, None, None)
    assert [row["pollutant"] for row in found(tables, "unit-slip")] == ["Cd"]
    assert "primary production, and imply a median of 10,000 t" in found(tables, "gap-filled")[0]["message"]
    tables = review(folder / "national.csv", folder / "activity.csv", None, None)
    assert [row["pollutant"] for row in found(tables, "unit-slip")] == ["SOx", "TSP", "Pb", "Hg"]


def test_review_finds_the_slip_in_greeces_pcb():
    (slip,) = found(review(sample("submissions/eea-clrtap-greece-2021.tsv"), None, "GR", None), "unit-slip")
    assert (slip["pollutant"], slip["year"], slip["last_year"]) == ("PCB", 2003, 2019)
    assert "10⁶" in slip["message"]


@pytest.mark.parametrize("name", ["flanders-2021", "switzerland-2023"])
def test_review_reads_the_real_workbooks(name):
    ranked = review(sample(f"submissions/annex-i-{name}.xlsx"), None, None, None)["key_categories"].to_pylist()
    assert sum(row["level_share"] for row in ranked if row["pollutant"] == "Pb") == near(1)


def test_diff_reads_webdab_with_old_codes_and_asks_for_the_country(folder):
    write(folder, previous="2010,2C5,SOx,0.6,kt / 2010,2C7c,SOx,NE,")
    (folder / "webdab.txt").write_text(
        "# WebDab output\n# Format: ISO2;YEAR;SECTOR;POLLUTANT;UNIT;NUMBER/FLAG\n"
        "GB;2010;N09 2 C 5 b;SOx;Gg;0.5\nGB;2010;N09 2 C 5 e;SOx;Gg;0.1\nFR;2010;N09 2 C 5 b;SOx;Gg;9\n"
    )
    paths = (folder / "webdab.txt", folder / "previous.csv")
    rows = diff(*paths, "GB", None).to_pylist()
    assert [(row["nfr"], row["unattributed"], row["by_scope"]) for row in rows] == [
        ("2C5", near(0.1), 0),
        ("2C7c", 0, -0.1),
    ]
    for country, phrase in ((None, "--country"), ("PL", "no rows of PL")):
        with pytest.raises(Refusal, match=phrase):
            diff(*paths, country, None)

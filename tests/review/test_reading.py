import openpyxl
import pytest

from nfr_metals.faults import Refusal
from nfr_metals.ingest.submissions.figures import read_submission
from nfr_metals.ingest.tables.native import Log
from nfr_metals.ingest.tables.source import File
from nfr_metals.library import nomenclature
from nfr_metals.library.files import factors_folder, read_rows
from nfr_metals.library.vocabulary import annex_rows
from nfr_metals.review.diff import diff
from tests.review.submissions import Reviewed, long_table, rows, text_file
from tests.support import near

WEBDAB = "# WebDab output\n# Format: ISO2;YEAR;SECTOR;POLLUTANT;UNIT;NUMBER/FLAG\n"


def webdab(path, text):
    return text_file(path, WEBDAB + text.strip())


def annex_i(path, lines, country="AT", headings=("Pb", "Cd", "Hg")):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "2020"
    for line in [
        ["COUNTRY:", country],
        ["YEAR:", 2020],
        ["", "", *headings],
        ["GNFR", "NFR Code", *["t"] * len(headings)],
    ]:
        sheet.append(line)
    for line in lines:
        sheet.append(["", *line])
    path.parent.mkdir(exist_ok=True)
    book.save(path)
    return path


def read(path, country="AT"):
    file, log = File(path, path.name), Log()
    submission = read_submission([file], country, log)
    assert not log.faults
    return submission, file.ledger


def kinds(submission):
    return {row["nfr"]: row["kind"] for row in submission.figures.to_pylist()}


def test_nfr09_keeps_its_meaning_in_the_key_categories_of_a_folder(tmp_path):
    """1A2fi is no sum of 1A2fii, 6B is waste water, 2C5 is the sum of its parts, and 7B is the memo item."""
    webdab(
        tmp_path / "SOx.txt",
        """
        ES; 2012; 1 A 1 a;    SOx; Gg; 50
        ES; 2012; 1 A 2 f i;  SOx; Gg; 30
        ES; 2012; 1 A 2 f ii; SOx; Gg; 1
        ES; 2012; 2 C 5;      SOx; Gg; 19
        ES; 2012; 2 C 5 a;    SOx; Gg; 4
        ES; 2012; 2 C 5 b;    SOx; Gg; 15
        ES; 2012; 7 B;        SOx; Gg; 99
        """,
    )
    webdab(tmp_path / "more" / "NH3.txt", "ES;2012;6 B;NH3;Gg;40\nES;2012;4 B 8;NH3;Gg;60")
    (tmp_path / "readme.txt").write_text("Downloaded in May.")
    result = Reviewed(tmp_path)
    assert {row["nfr"]: row["level_share"] for row in result.rows("key_categories")} == near(
        {"1A1a": 0.5, "1A2fi": 0.3, "1A2fii": 0.01, "2C7a": 0.04, "2C5": 0.15, "6B": 0.4, "4B8": 0.6}
    )
    (unread,) = result.warnings("ignored-input")
    assert "readme.txt" in unread["message"]


def test_every_successor_is_a_row_of_todays_template_of_the_same_kind():
    today = {row["nfr"]: row["kind"] for row in annex_rows()}
    old = [row for row in read_rows(factors_folder() / "nfr09.csv") if row["successor"]]
    assert [today[row["successor"]] for row in old] == [row["kind"] for row in old]
    assert len({row["successor"] for row in old}) == len(old)


@pytest.mark.parametrize(
    ("written", "spelling"),
    [
        ("N14 2C7c", "2C7c"),
        ("2.C.5 Lead production", "2C5"),
        ("1 A 3 b iii Road transport", "1A3biii"),
        ("1 A 3 d i (i)", "1A3di(i)"),
        ("1A3bi Passenger cars (fuel used)", "1A3bi(fu)"),
        ("1a2gvii ", "1A2gvii"),
        ("National total for the entire territory", "NATIONAL TOTAL"),
        ("2C5 Zinc production", "2C5 Zinc production"),
    ],
)
def test_a_code_is_known_however_it_is_spelt(written, spelling):
    assert nomenclature.spelling(written) == spelling


def test_a_code_is_understood_or_named_in_a_warning(tmp_path):
    codes = ["1A", "1A1a", "2C55", "6B", "Steel", "ADJUSTMENTS", "2C7c"]
    submission, ledger = read(long_table(tmp_path / "national.csv", *(rows(2020, {"Pb": 1}, code) for code in codes)))
    expected = ["subtotal", "category", "category", "memo", "unknown", "adjustment", "category"]
    assert kinds(submission) == dict(zip(codes, expected, strict=True))
    first, second = (finding.message for finding in ledger.findings)
    assert "code 2C55." in first
    assert "code Steel." in second


def test_years_in_two_nomenclatures_meet_in_todays_codes(tmp_path):
    text = "AT;2010;N09 2 D 1;SOx;Gg;1\nAT;2010;N09 6 B;SOx;Gg;1\nAT;2015;N14 2H1;SOx;Gg;1\nAT;2015;N14 6B;SOx;Gg;1"
    submission, ledger = read(webdab(tmp_path / "national.txt", text))
    assert kinds(submission) == {"2H1": "category", "6B (NFR09)": "category", "6B": "memo"}
    assert "mix NFR09" in ledger.findings[0].message


def test_the_eea_table_of_2026_is_read_and_every_row_is_answered_for(tmp_path):
    lines = [
        "countryCode|country|pollutantName|sectorCode|year|value|unit|notation|parentSectorCode|sectorName",
        "AT|Austria|Pb|2C5|2020|0.5|t||NATIONAL TOTAL|Lead",
        "AT|Austria|Total PAHs|2G |2020||t|iE|NATIONAL TOTAL|Other",
        "AT|Austria|Pb|2C5|2020|0.5|t||NATIONAL TOTAL|Lead",
        "AT|Austria|Pb|2C5|1980|9|t||NATIONAL TOTAL|Lead",
        "AT|Austria|Pb|11B|2020|9|t|||Forest fires",
        "AT|Austria|Cd|2C5|2020||t||NATIONAL TOTAL|Lead",
        "AT|Austria|Liquid Fuels|1A1a|2020|7|TJNCV||NATIONAL TOTAL|Power",
        "DE|Germany|Pb|2C5|2020|4|t||NATIONAL TOTAL|Lead",
        "EEA32|EEA32|Pb|2C5|2020|9|t||NATIONAL TOTAL|Lead",
    ]
    path = tmp_path / "national.csv"
    path.write_text("\n".join(lines).replace("|", "\t"), "utf-8-sig")
    submission, ledger = read(path)
    latest = [row for row in submission.figures.to_pylist() if row["year"] == 2020 and row["kind"] == "category"]
    assert [(row["nfr"], row["value_g"], row["notation"]) for row in latest] == [("2C5", 5e5, ""), ("2G", None, "IE")]
    submission.explain_unused("national", [2020], ["2C5"])
    ledger.close(is_refused=False)
    (account,) = ledger.in_order()
    assert {reason: list(numbers) for reason, numbers in account.skipped.items()} == {
        "the same as another row": [4],
        "outside the inventory's years": [5],
        "a total, a memo item or no category": [6],
        "no value": [7],
        "no pollutant of Annex I": [8],
        "another country": [9],
        "a group of Parties": [10],
    }
    assert (account.entry().rows, account.entry().rows_used, ledger.findings) == (9, 2, [])


def test_a_workbook_names_the_rows_and_columns_that_it_does_not_read(tmp_path):
    lines = [["1A1a", 1, "NE", "0,5", 7], ["", 2], ["1A1a", 3], ["1A3bi", 4], ["1A3bi", 5], ["2C5"]]
    submission, ledger = read(annex_i(tmp_path / "national.xlsx", lines, headings=("Pb", "Cd", "Hg", "Znn")))
    assert [(row["nfr"], row["pollutant"], row["value_g"]) for row in submission.figures.to_pylist()] == [
        ("1A1a", "Cd", None),
        ("1A1a", "Hg", 0.5e6),
        ("1A1a", "Pb", 1e6),
        ("1A3bi", "Pb", 4e6),
        ("1A3bi(fu)", "Pb", 5e6),
    ]
    said = " ".join(finding.message for finding in ledger.findings)
    assert all(phrase in said for phrase in ('"Znn"', "1A1a stands in two rows", "figures but no NFR code"))
    (account,) = ledger.in_order()
    assert (account.entry().rows, account.entry().rows_used) == (10, 3)


def test_one_partys_bad_rows_do_not_stop_the_others(tmp_path):
    bad = ["RO,2020,2C5,Cd,many,t", "RO,2020,2C5,Hg,1,t", "RO,2020,2C5,Hg,2,t", "RO,20x0,2C5,Zn,1,t"]
    parties = [rows(2020, {"Pb": 1}, country=party) for party in ("AT", "Romania", "EU28", "Atlantis")]
    path = long_table(tmp_path / "all.csv", *parties, bad)
    result = Reviewed(path, annex_i(tmp_path / "swiss.xlsx", [["2C5", 1]], "CH"), country="all")
    assert [(party.country, list(party.years[0].grams)) for party in result.result.parties] == [
        ("AT", ["Pb"]),
        ("CH", ["Pb"]),
        ("RO", ["Pb"]),
    ]
    unknown, faults = result.warnings("ignored-input")
    assert "Atlantis" in unknown["message"]
    assert (faults["country"], faults["message"][:8]) == ("RO", "3 faults")
    with pytest.raises(Refusal, match='row 6, column value: found "many"'):
        Reviewed(path, country="RO")
    with pytest.raises(Refusal, match=r"AT, RO; .*--country all"):
        Reviewed(path)


def test_diff_compares_an_old_code_only_with_one_of_the_same_meaning(tmp_path):
    """NFR09's 2A3 is limestone and today's is glass."""
    old = {"2 C 5 a": 1, "2 C 5 b": 2, "2 C 5 c": 3, "2 C 5 d": 4, "2 C 5 f": 5, "2 D 1": 6, "2 A 3": 7}
    webdab(tmp_path / "old" / "SOx.txt", "\n".join(f"AT;2010;{code};SOx;Gg;{kt}" for code, kt in old.items()))
    codes = ["2C7a", "2C5", "2C7b", "2C6", "2C7d", "2H1", "2A3"]
    long_table(tmp_path / "new" / "all.csv", *(rows(2010, {"SOx": 10e9}, code) for code in codes))
    result = diff(tmp_path / "old", tmp_path / "new")
    previous = {row["nfr"]: row["previous"] for row in result.table.to_pylist()}
    assert previous == {"2C7a": 1, "2C5": 2, "2C7b": 3, "2C6": 4, "2C7d": 5, "2H1": 6}
    assert "its 2A3, so those were not compared" in result.warnings[0]


def test_diff_refuses_two_countries(tmp_path):
    austria = annex_i(tmp_path / "austria.xlsx", [["2C5", 1]])
    britain = long_table(tmp_path / "britain.csv", rows(2020, {"Pb": 1}, country="GB"))
    both = long_table(tmp_path / "both.csv", rows(2020, {"Pb": 1}, country="GB"), rows(2020, {"Pb": 3e6}))
    for new, country, phrase in [
        (britain, None, "austria.xlsx is of AT and britain.csv is of GB"),
        (britain, "GB", "no rows of GB, only of AT"),
        (both, None, "--country"),
    ]:
        with pytest.raises(Refusal, match=phrase):
            diff(austria, new, country)
    assert diff(austria, both, "AT").table["difference"].to_pylist() == [2]


def test_a_table_without_one_sound_row_is_refused(tmp_path):
    with pytest.raises(Refusal, match="row 2, column nfr"):
        Reviewed(long_table(tmp_path / "submission.csv", rows(2020, {"Pb": 1}, nfr="")))

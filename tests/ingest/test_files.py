"""Files as people save them give the clean file's rows, or a refusal that names the cause."""

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nfr_metals.faults import Refusal
from nfr_metals.ingest.files import text
from nfr_metals.ingest.inventory import read_inventory
from nfr_metals.ingest.settings import read_settings
from nfr_metals.schemas.inputs import TABLES
from nfr_metals.schemas.settings import this_year
from tests.ingest.folders import save_workbook, start
from tests.support import refusal, write

CLEAN = [(2019, "2C5", "primary", 104_900.0), (2020, "2C5", "primary", 1250.5)]


def amounts(folder):
    inventory = read_inventory(folder)
    assert not [fault for faults in inventory.faults.values() for fault in faults]
    return sorted((r["year"], r["nfr"], r["process"], r["amount_t"]) for r in inventory.tables["activity"].to_pylist())


def workbook(path, *rows, formats=None):
    def fill(book, sheet):
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                code = (formats or {}).get((r, c))
                sheet.write(r, c, cell, book.add_format({"num_format": code}) if code else None)

    save_workbook(path, Cover=[["Lead statistics"]], Data=fill)


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ('year,nfr,process,amount,unit\n2019,2C5,primary,"104,900",t\n2020,2C5,primary,1250.5,Mg', "utf-8-sig"),
        ("Hütte;;\r\n\r\nNFR;Process;Unit;2019;2020*\r\n2.C.5;Primary;t;104.900;1.250,5\r\nQuelle: Amt;;\r\n", "cp1252"),
        (" Year \tNFR\tprocess\tamount\tunit\r2019.0\t2 C 5 b\tPRIMARY \t104.9\tkt\r2020\t2c5\tprimary\t1 250.5\tt\r", "utf-16"),
        ("sep=|\nyear|nfr|process|amount|unit\n2019|2C5|primary|104'900|tonnes\n\n2020|2C5|primary|1.2505E3|t\n", "utf-16-le"),
        ('A "title\nunit, amount, year, nfr, process\nt, "104900", 2019, 2C5, primary,\nt, 1250.5, 2020, 2C5, primary,\nSource: USGS, 2023', "utf-8"),
    ],
)  # fmt: skip
def test_text_files(folder, content, encoding):
    (write(folder) / "Activity.TXT").write_bytes(content.encode(encoding))
    assert amounts(folder) == CLEAN


def test_a_workbook_with_a_cover_a_title_text_numbers_and_a_lock_file(folder):
    header = ["year", "nfr", "process", "amount", "unit", "uncertainty_pct"]
    rows = [
        ["Production"],
        [],
        header,
        ["2019", "2C5", "primary", 104.9, "kt", 0.05],
        [2020, "2C5", "primary", "1250,5", "t"],
    ]
    workbook(write(folder) / "activity.xlsx", *rows, formats={(3, 5): "0%"})
    (folder / "~$activity.xlsx").write_bytes(b"lock")
    assert amounts(folder) == CLEAN
    assert read_inventory(folder).tables["activity"]["uncertainty_pct"].to_pylist() == [5, None]


def test_ids_stored_as_numbers(folder):
    facilities = """
        facility_id, name,  nfr, process
        00123,       North, 2C5, primary
        456,         South, 2C5, primary
    """
    write(start(folder, "activity"), facilities=facilities)
    rows = [
        ["year", "facility_id", "pollutant", "amount", "unit"],
        [2020, 123, "Pb", 1, "kg"],
        [2020, 456, "Pb", 1, "kg"],
    ]
    workbook(folder / "releases.xlsx", *rows, formats={(1, 1): "00000"})
    assert read_inventory(folder).tables["releases"]["facility_id"].to_pylist() == ["00123", "456"]
    workbook(folder / "releases.xlsx", *rows)
    assert "stored as a number" in refusal(folder)


@pytest.mark.parametrize(("cell", "phrase"), [("#DIV/0!", "#DIV/0!"), ("=1+1", "never calculated")])
def test_an_error_or_an_uncalculated_formula_is_no_blank(folder, cell, phrase):
    book = openpyxl.Workbook()
    book.active.append(["year", "nfr", "amount", "unit"])
    book.active.append([2020, "2C5", cell, "t"])
    book.save(write(folder) / "activity.xlsx")
    assert phrase in refusal(folder)


def test_an_ambiguous_number_waits_for_the_setting(folder):
    (write(folder) / "activity.csv").write_text("year;nfr;amount;unit\n2020;2C5;2.050;t\n")
    assert 'row 2, column amount: found "2.050"' in refusal(folder)
    for mark, amount in ((",", 2050), (".", 2.05)):
        assert amounts(write(folder, options=f'decimal = "{mark}"'))[0][3] == amount


@pytest.mark.parametrize(
    ("content", "phrase"),
    [
        ("year,nfr,unit,amount\n2020,2C5,t,1,5\n", "row 2: the row has more cells"),
        ("year,nfr,unit,amount,source\n2020,2C5,t,1,5,\n", "row 2: the row has more cells"),
        ("year;nfr;unit;amount\n2018;2C5;t;1.5\n2019;2C5;t;2.5\n2020;2C5;t;1,5\n", "has a decimal point"),
        ('year,nfr,amount,unit,source\n2019,2C5,1,t,"open\n2020,2C5,1,t,x\n', "row 2: a quotation mark"),
        ('year,nfr,amount,unit,source\n2019,2C5,1,t,"two\nlines"\n2020,2C5,-1,t,x\n', "row 3, column amount"),
        ("year,nfr,amount,amount,unit\n2020,2C5,1,2,t\n", "amount twice"),
        ("year,nfr,amout,unit\n2020,2C5,1,t\n", '"amout" meant'),
        ("year,nfr,amount,unit\n2020,2C5,10³,t\n", "expected a number"),
        ("year,nfr,amount,unit\n2020,2C5,1e999,t\n", "expected a size"),
        ("year,nfr,amount,unit\n2020,2C5,1,\n", "give the unit"),
        ("year,nfr,amount,unit\nSum of all,,1,t\n", "column year"),
    ],
)
def test_what_cannot_be_read_safely_is_refused(folder, content, phrase):
    (write(folder) / "activity.csv").write_text(content, "utf-8")
    assert phrase in refusal(folder)


def test_settings_as_people_save_them(folder):
    content = 'Country = “de”\r\nsubmission = "auto"\r\nfirst_year = "1990"\r\nlast_year = "Auto"\r\n[category.2.C.5]\r\ntier = 1'
    (write(folder) / "inventory.toml").write_bytes(content.encode("utf-16"))
    read = read_settings(folder)
    assert (read.country, read.years, read.of("2C5").tier) == ("DE", range(1990, this_year() - 1), 1)


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ("[category.2C5]\nguidbook = 2009", "row 6: category.2C5.guidbook: unknown key"),
        ("[category.2C5]\nguidebook = 2019", "expected 2009 or 2023"),
        ('[ghg]\nversion = "v2"', "belongs at the top"),
        ('version = "../v1"', "expected a version"),
        ('schedule = "61 6 15 1 *"', "expected minute"),
        ("[uncertainty]\ndraws = 1000001", "1000000"),
    ],
)
def test_bad_settings_are_refused_with_the_tables_faults(folder, options, phrase):
    activity = """
        year, nfr, amount, unit
        2020, 2C5, -1,     t
    """
    message = refusal(write(folder, options=options, activity=activity))
    assert phrase in message
    assert "activity.csv, row 2" in message


def test_a_table_with_only_its_header_is_the_same_as_an_absent_one(folder):
    absent = read_inventory(start(folder, "activity")).tables
    names = sorted(set(TABLES) - {"activity"})
    for name in names:
        (folder / f"{name}.csv").write_text(",".join(column.name for column in TABLES[name].columns))
    empty = read_inventory(folder).tables
    assert [name for name in names if not empty[name].equals(absent[name])] == []


@settings(max_examples=25)
@given(st.lists(st.text('ab,"\n ;', max_size=8).map(str.strip), min_size=1, max_size=12), st.integers(5, 60))
def test_quoted_cells_survive_any_cut_into_blocks(folder, monkeypatch, sources, block):
    monkeypatch.setattr(text, "_BLOCK_CHARACTERS", block)
    quoted = ['"{}"'.format(source.replace('"', '""')) for source in sources]
    lines = ["year,nfr,amount,unit,source", *(f"{2000 + n},2C5,1,t,{cell}" for n, cell in enumerate(quoted))]
    (write(folder) / "activity.csv").write_text("\n".join(lines), "utf-8")
    rows = read_inventory(folder).tables["activity"].to_pylist()
    assert [(row["row"], row["source"]) for row in rows] == list(enumerate(sources, 2))


def test_a_missing_folder_is_refused(tmp_path):
    with pytest.raises(Refusal, match="no such folder"):
        read_settings(tmp_path / "absent")


@pytest.mark.parametrize(
    ("separator", "setting", "other", "tonnes", "is_doubted"),
    [
        pytest.param(",", "", "7", 104_900, False, id="between commas, a comma marks thousands"),
        pytest.param(",", 'decimal = ","', "7", 104.9, True, id="unless the setting says otherwise"),
        pytest.param(",", "", "98,25", 104.9, False, id="a number with one reading decides"),
        pytest.param(";", 'decimal = ","', "7", 104.9, False, id="elsewhere the setting decides"),
        pytest.param(";", 'decimal = ","', "2.5", 104_900, True, id="other numbers overrule the setting"),
    ],
)
def test_the_decimal_rule(folder, separator, setting, other, tonnes, is_doubted):
    text = f'year|nfr|amount|unit\n2019|2C5|"104,900"|t\n2020|2C5|"{other}"|t\n'
    (write(folder, options=setting) / "activity.csv").write_text(text.replace("|", separator))
    assert amounts(folder)[0][3] == tonnes
    doubts = [finding.message for finding in read_inventory(folder).findings if finding.check == "ambiguous-number"]
    assert ["104.9" in message and "104900" in message for message in doubts] == [True] * is_doubted

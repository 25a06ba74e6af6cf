"""Files as people save them give the clean file's rows, or a refusal that names the cause."""

import zipfile

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from nfr_metals import limits
from nfr_metals.faults import Refusal
from nfr_metals.ingest.files import text
from nfr_metals.ingest.inventory import read_inventory
from nfr_metals.ingest.settings import read_settings
from nfr_metals.schemas.inputs import TABLES
from nfr_metals.schemas.settings import this_year
from tests.support import refusal, write

CLEAN = [(2019, "2C5", "primary", 104_900.0), (2020, "2C5", "primary", 1250.5)]


def amounts(folder):
    inventory = read_inventory(folder)
    assert not [fault for faults in inventory.faults.values() for fault in faults]
    return sorted((r["year"], r["nfr"], r["process"], r["amount_t"]) for r in inventory.tables["activity"].to_pylist())


def workbook(path, *rows, formats=None):
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("Cover").write(0, 0, "Lead statistics")
        sheet = book.add_worksheet()
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                code = (formats or {}).get((r, c))
                sheet.write(r, c, cell, book.add_format({"num_format": code}) if code else None)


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
    write(folder, activity="2020,2C5,,1,t", facilities="00123,a,2C5, / 456,b,2C5,")
    rows = [
        ["year", "facility_id", "pollutant", "amount", "unit"],
        [2020, 123, "Pb", 1, "kg"],
        [2020, 456, "Pb", 1, "kg"],
    ]
    workbook(folder / "releases.xlsx", *rows, formats={(1, 1): "00000"})
    assert read_inventory(folder).tables["releases"]["facility_id"].to_pylist() == ["00123", "456"]
    workbook(folder / "releases.xlsx", *rows)
    assert "stored as a number" in refusal(folder)


@pytest.mark.parametrize(("cell", "phrase"), [("#DIV/0!", "#DIV/0!"), ("=1+1", "without a stored result")])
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
        ("year,nfr,amount,unit\n2020,2C5,1²,t\n", "expected a number"),
        ("year,nfr,amount,unit\n2020,2C5,1e999,t\n", "expected a size"),
        ("year,nfr,amount,unit\n2020,2C5,1,\n", "give the unit"),
        ("year,nfr,amount,unit\nSum of all,,1,t\n", "column year"),
    ],
)
def test_what_cannot_be_read_safely_is_refused(folder, content, phrase):
    (write(folder) / "activity.csv").write_text(content, "utf-8")
    assert phrase in refusal(folder)


def test_stray_files_are_named(folder):
    write(folder, activity="2020,2C5,,1,t")
    (folder / "factor.csv").touch()
    (folder / "notes.csv").write_bytes("nfr,topic,text\n2C5,activity,Свинец\n".encode("cp1251"))
    assert [finding.message.split()[0] for finding in read_inventory(folder).findings] == ["notes.csv", "factor.csv"]
    write(folder, options='encoding = "cp1251"')
    assert read_inventory(folder).tables["notes"]["text"].to_pylist() == ["Свинец"]
    (folder / "activity.xlsx").touch()
    (folder / "factors.xls").touch()
    assert "keep one of the two" in refusal(folder)
    assert "factors.xls" in refusal(folder)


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
    message = refusal(write(folder, options=options, activity="2020,2C5,,-1,t"))
    assert phrase in message
    assert "activity.csv, row 2" in message


def test_an_absent_table_has_the_columns_of_an_empty_one(folder):
    write(folder, activity="2020,2C5,,1,t")
    names = set(TABLES) - {"releases", "activity"}
    for name in names:
        (folder / f"{name}.csv").write_text(",".join(column.name for column in TABLES[name].columns))
    tables = read_inventory(folder).tables
    for name in names | {"activity"}:
        own, blank = (
            {field.name: str(field.type).removeprefix("large_") for field in table.schema}
            for table in (tables[name], tables[name])
        )
        assert own == blank, name


def test_limits(folder, monkeypatch):
    assert "limit of 150 years" in refusal(write(folder, years=(1900, 2100)))
    with (write(folder) / "activity.csv").open("wb") as file:
        file.truncate(limits.TABLE_BYTES + 1)
    assert "limit of 200 MB" in refusal(folder)
    monkeypatch.setattr(limits, "TABLE_ROWS", 1)
    assert "limit of 1 rows" in refusal(write(folder, activity="2019,2C5,,1,t / 2020,2C5,,1,t"))
    (folder / "activity.csv").unlink()
    with xlsxwriter.Workbook(folder / "activity.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "year")
        sheet.write("XFD1048576", 1)
    assert "reaches past the limit" in refusal(folder)
    with zipfile.ZipFile(folder / "activity.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(2 * limits.MB))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MB)
    assert "unpacks to more" in refusal(folder)


@settings(max_examples=25)
@given(st.lists(st.text('ab,"\n ;', max_size=8).map(str.strip), min_size=1, max_size=12), st.integers(5, 60))
def test_quoted_cells_survive_any_cut_into_blocks(folder, monkeypatch, sources, block):
    monkeypatch.setattr(text, "_BLOCK_CHARACTERS", block)
    quoted = ['"{}"'.format(source.replace('"', '""')) for source in sources]
    write(folder, activity=" / ".join(["+source", *(f"{2000 + n},2C5,,1,t,{cell}" for n, cell in enumerate(quoted))]))
    rows = read_inventory(folder).tables["activity"].to_pylist()
    assert [(row["row"], row["source"]) for row in rows] == list(enumerate(sources, 2))


def test_a_missing_folder_is_refused(tmp_path):
    with pytest.raises(Refusal, match="no such folder"):
        read_settings(tmp_path / "absent")

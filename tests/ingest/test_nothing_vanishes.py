"""Law 6 on generated folders: rows in = rows used + rows explained. NFR_METALS_FUZZ raises the number of folders."""

import os
import random
from dataclasses import dataclass

import pytest

from nfr_metals.ingest.tables.ledger import UNEXPLAINED, Ledger
from nfr_metals.schemas import inputs
from tests.ingest.folders import TABLES, Read, grid, save, save_workbook, start

FOLDERS = int(os.environ.get("NFR_METALS_FUZZ", "3"))
TITLES = ["Lead industry", "Table 3: as of May"]
FOOTNOTES = ["Source: the yearbook", "* provisional", "1) Without scrap", "Rounded figures"]
FREE_TEXT = ("name", "id", "text", "reason", "device")


@dataclass
class Saved:
    table: str
    rows: list[list[str]]
    data: list[int]
    """The numbers of the rows that belong to the inventory."""


def untidy(table, header, body, chance):
    """The same rows among titles, footnotes, empty rows, repeated headers, and rows of another country."""
    foreign = []
    if chance.random() < 0.4:
        foreign = [[*chance.choice(body), name] for name in ("AT", "Poland")]
        header, body = [*header, "country"], [[*row, chance.choice(["DE", "Germany"])] for row in body]
    remark = ["checked by"] * (chance.random() < 0.5)
    order = chance.sample(range(len(header)), len(header))
    header, *rows = ([row[column] for column in order] for row in [header, *body, *foreign])
    header += remark
    others = [*rows[len(body) :], [], [""] * len(header), header, *([[*[""] * len(order), "see May"]] * len(remark))]
    if header[0] not in ("text", "country"):
        others += [[text] for text in FOOTNOTES]
    lines = [(row, True) for row in rows[: len(body)]]
    for row in chance.choices(others, k=chance.randint(0, 4)):
        lines.insert(chance.randint(0, len(lines)), (row, False))
    above = [*([title] for title in TITLES[: chance.randint(0, 2)]), header]
    data = [number for number, (_, is_data) in enumerate(lines, len(above) + 1) if is_data]
    return Saved(table, [*above, *(row for row, _ in lines)], data)


def generated(chance):
    """By file and sheet."""
    saved = {}
    for table, text in TABLES.items():
        header, *body = grid(text)
        suffix = chance.choice([".csv", ".txt", ".xlsx"])
        sheet = "data" if suffix == ".xlsx" else ""
        places = chance.choice(
            [
                {(f"{table}{suffix}", sheet): body},
                {("inventory.xlsx", table): body},
                {(f"{table}/a{suffix}", sheet): body[:1], (f"{table}/b.csv", ""): body[1:]},
            ]
        )
        saved |= {place: untidy(table, header, rows, chance) for place, rows in places.items()}
    return saved


def read_saved(folder, saved):
    start(folder, options='decimal = ","')
    sheets = {sheet: one.rows for (file, sheet), one in saved.items() if file == "inventory.xlsx"}
    save_workbook(folder / "inventory.xlsx", **sheets, Sums=[["all", "7"]])
    for (file, _), one in saved.items():
        if file != "inventory.xlsx":
            save(folder / file, one.rows)
    save(folder / "old" / "factors 2019.csv", grid(TABLES["factors"]))
    return Read(folder)


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return Read(start(tmp_path_factory.mktemp("clean"), *TABLES))


def test_the_generator_covers_every_table(clean):
    assert set(TABLES) == {*inputs.TABLES, *inputs.SUBMISSIONS}
    assert (clean.refusal, clean.warnings) == ("", "")
    assert {name: len(clean.content(name)) for name in TABLES} == {
        name: len(grid(text)) - 1 for name, text in TABLES.items()
    }


@pytest.mark.parametrize("seed", range(FOLDERS))
def test_every_row_is_used_or_explained(folder, clean, seed):
    saved = generated(random.Random(seed))
    read = read_saved(folder, saved)
    assert read.refusal == ""
    assert set(read.ledger) == {*saved, ("inventory.xlsx", "Sums"), ("old/factors 2019.csv", "")}
    for place, one in saved.items():
        entry = read.ledger[place]
        explained = sum(int(reason.rpartition(": ")[2]) for reason in entry["not_used"].split("; ") if reason)
        rows_in = sum(map(any, one.rows)) - 1
        assert (entry["table"], entry["rows"], entry["rows_used"]) == (one.table, rows_in, len(one.data)), place
        assert rows_in == entry["rows_used"] + explained, place
        assert UNEXPLAINED not in entry["not_used"], place
    assert {name: read.content(name) for name in TABLES} == {name: clean.content(name) for name in TABLES}


@pytest.mark.parametrize("seed", range(FOLDERS))
def test_a_mistyped_cell_in_any_table_is_named(tmp_path, seed):
    chance = random.Random(seed)
    for number, names in enumerate([["facilities"], sorted(set(TABLES) - {"facilities"})]):
        # A refused list of plants would excuse the ids of the other tables.
        saved, typos = generated(chance), {}
        for (file, _), one in saved.items():
            header = next(row for row in one.rows if len(row) > 1)
            free = (*FREE_TEXT, "country", "checked by", *["facility_id"] * (one.table == "facilities"))
            if one.table in names and one.table not in typos:
                row = chance.choice(one.data)
                column = chance.choice([column for column, name in enumerate(header) if name not in free])
                one.rows[row - 1][column] = typo = f"qq zz{len(typos)}q"
                typos[one.table] = (file, row, typo)
        read = read_saved(tmp_path / str(number), saved)
        for table, (file, row, typo) in typos.items():
            places = [(fault.file.split(",")[0], fault.row) for fault in read.faults if fault.value == typo]
            assert places == [(file, row)] or typo in read.warnings, table


def test_a_row_that_no_reader_answers_for_is_a_warning():
    ledger = Ledger()
    account = ledger.account("later.csv", table="later")
    account.see([2, 3, 4])
    account.use([2])
    account.skip([3], "another country")
    ledger.close(is_refused=False)
    assert list(account.skipped[UNEXPLAINED]) == [4]
    assert ["later.csv" in finding.message for finding in ledger.findings] == [True]

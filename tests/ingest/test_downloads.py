"""`[[download]]`, for statistics and registers. All figures are made up."""

import itertools
import random

import pytest

from nfr_metals.faults import Refusal
from nfr_metals.ingest.downloads.sums import has_a_total
from nfr_metals.ingest.settings import read_register_settings, read_settings
from nfr_metals.tasks.plant_list import survey
from tests.ingest.folders import Read, save_workbook
from tests.registers import PLANT_A, Reading, csv_text
from tests.support import write

LEAD = 'values = { nfr = "2C5", unit = "t" }'
RELEASES = 'columns = { year = "Jahr", facility_id = "Nr", pollutant = "Stoff", amount = "Menge" }\nunit = "kg"'


def download(*settings, files="activity/*"):
    return "\n".join(["[[download]]", f'files = "{files}"', *settings, ""])


def saved(folder, settings, **files):
    """A file is given as table__name, and its cells are aligned with |."""
    write(folder, (2019, 2020), settings, facilities=PLANT_A)
    if not any(name.startswith(("activity", "releases")) for name in files):
        write(folder, (2019, 2020), settings, activity="year,nfr,amount,unit\n2020,2C5,1,t")
    for name, table in files.items():
        path = folder / f"{name.replace('__', '/')}.csv"
        path.parent.mkdir(exist_ok=True)
        path.write_text(csv_text(table, ";"), "utf-8")
    return folder


def produced(read):
    columns = (read.column("activity", name) for name in ("year", "process", "amount_t"))
    return {(year, process): tonnes for year, process, tonnes in zip(*columns, strict=True) if tonnes is not None}


def test_a_column_for_each_product_gives_each_its_own_values_and_a_fault_its_heading(folder):
    amounts = 'amounts = { "Ore (kt)" = { process = "primary", unit = "kt" }, Scrap = { process = "secondary" } }'
    table = "Jahr | Ore (kt) | Scrap\n2020 | 1,5 | 700\nQuelle: Jahrbuch"
    settings = download(LEAD, amounts, 'columns = { year = "Jahr" }')
    read = Read(saved(folder, settings, activity__a=table))
    assert (produced(read), read.warnings) == ({(2020, "primary"): 1500, (2020, "secondary"): 700}, "")
    assert (
        'row 2, column Scrap: found "x"' in Read(saved(folder, settings, activity__a=table.replace("700", "x"))).refusal
    )


def test_only_chooses_rows_while_the_others_still_decide_the_decimal_mark(folder):
    table = """
        Land     | Jahr | Menge
        Germany¹ | 2020 | 1.250
        Spain    | 2020 | 3,5
    """
    settings = download(LEAD, 'columns = { year = "Jahr", amount = "Menge" }', 'only = { LAND = ["germany", "DE"] }')
    read = Read(saved(folder, settings, activity__a=table))
    assert (produced(read), read.warnings) == ({(2020, "total"): 1250}, "")
    assert read.ledger["activity/a.csv", ""]["not_used"] == "left out by only: 1"


@pytest.mark.parametrize(
    ("rows", "phrase"),
    [
        ("Spain | 5", 'leaves no row. The column "Land" holds such as Spain'),
        ("Germany | 5\n | 7", "is blank in that column, and follows a chosen row"),
    ],
)
def test_only_warns_where_it_may_have_left_out_too_much(folder, rows, phrase):
    settings = download(LEAD, 'only = { Land = "Germany" }')
    assert phrase in Read(saved(folder, settings, activity__a=f"Land | 2020\n{rows}")).warnings


def test_a_word_in_a_chosen_row_is_refused_and_is_no_footnote(folder):
    settings = download(LEAD, 'only = { Land = "Germany" }')
    refusal = Read(saved(folder, settings, activity__a="Land | 2020\nGermany | withheld")).refusal
    assert 'found "withheld"' in refusal
    assert "names under [[download]]" in refusal


def test_a_row_of_figures_does_not_pass_for_a_header_of_years(folder):
    assert (
        "lacks year"
        in Read(saved(folder, download(LEAD), activity__a="Jahr | Menge\n2019 | 100\n2020 | 2000,5")).refusal
    )


def test_numbers_that_are_not_read_are_a_warning_only_in_the_countrys_rows(folder):
    table = """
        Country | 2019 | 2020 (p) | Share | Remark | Region
        Germany | 5    | 6        |       | 1      | Europe
        Spain   | 7    | 8        | 3     |        | Europe
    """
    assert (
        'were not read: "2020 (p) x".'
        in Read(saved(folder, download(LEAD), activity__a=table.replace("(p)", "(p) x"))).warnings
    )
    read = Read(
        saved(
            folder,
            download(LEAD, 'amounts = { "2020 (p) x" = { year = 2020 } }'),
            activity__a=table.replace("(p)", "(p) x"),
        )
    )
    assert (produced(read), read.warnings) == ({(2019, "total"): 5, (2020, "total"): 6}, "")


def test_a_column_that_names_a_scale_is_a_warning(folder):
    table = "year | amount | SCALAR_FACTOR\n2020 | 12 | thousands"
    assert '"SCALAR_FACTOR" holds "thousands"' in Read(saved(folder, download(LEAD), activity__a=table)).warnings


def test_a_heading_that_names_another_unit_is_a_warning(folder):
    settings = download(LEAD, 'columns = { amount = "Output (1000 t)" }')
    read = Read(saved(folder, settings, activity__a="year | Output (1000 t)\n2020 | 12"))
    assert [finding.check for finding in read.inventory.findings] == ["ambiguous-number"]


def test_a_pattern_in_ignore_does_not_switch_off_a_column_of_ours(folder):
    table = "year | amount | confidential\n2020 | 12 | yes"
    assert Read(saved(folder, download(LEAD, 'ignore = ["*"]'), activity__a=table)).column(
        "activity", "confidential"
    ) == [True]


@pytest.mark.parametrize(
    ("cells", "outcome"),
    [
        ("1,5 | 2", 3.5),
        ("NO | 2", 2),
        ("NO | NO", 0),
        ("C | 2", '"C + 2"'),
        ("5 | -2", 'column B: found "-2"'),
        ("x | 2", "column A"),
    ],
)
def test_a_list_of_columns_is_added_up_unless_a_part_is_no_amount(folder, cells, outcome):
    settings = download(LEAD, 'columns = { amount = ["A", "B"] }')
    read = Read(saved(folder, settings, activity__a=f"year | A | B\n2020 | {cells}"))
    assert outcome in read.refusal if isinstance(outcome, str) else produced(read) == {(2020, "total"): outcome}


@pytest.mark.parametrize(
    ("cells", "phrase"), [("1 | | 4", "a part of some sums is blank"), ("1 | 2 | 3", '"C" is the sum')]
)
def test_a_sum_of_columns_that_may_be_wrong_is_a_warning(folder, cells, phrase):
    settings = download(LEAD, 'columns = { amount = ["A", "B", "C"] }')
    assert phrase in Read(saved(folder, settings, activity__a=f"year | A | B | C\n2020 | {cells}")).warnings


def test_add_rows_adds_up_a_statistic_and_keeps_its_rows_and_its_secret(folder):
    table = """
        Region | confidential | 2020
        North  | no           | 10
        South  | yes          | 25
    """
    assert "choose one with only, or set add_rows" in Read(saved(folder, download(LEAD), activity__a=table)).refusal
    read = Read(saved(folder, download(LEAD, "add_rows = true"), activity__a=table))
    (row,) = read.inventory.tables["activity"].to_pylist()
    assert (row["amount_t"], row["confidential"], row["origin"]) == (10 + 25, True, "activity/a.csv row 2+3")
    assert (read.ledger["activity/a.csv", ""]["rows_used"], read.warnings) == (2, "")
    assert (
        "one is the sum of others"
        in Read(saved(folder, download(LEAD, "add_rows = true"), activity__a=f"{table}All | | 35")).warnings
    )


def test_a_total_is_found_exactly_where_some_choice_of_two_or_more_others_gives_it():
    chance = random.Random(0)
    for _ in range(200):
        amounts = [chance.randint(0, 30) for _ in range(chance.randint(1, 5))]
        filled = [amount for amount in amounts if amount]
        choices = (choice for size in range(2, 5) for choice in itertools.combinations(filled, size))
        assert has_a_total(amounts) == any(sum(choice) in filled for choice in choices), amounts


def test_two_mappings_may_read_one_file(folder):
    table = "Item | 2020\nLead from ore | 10\nLead from scrap | 25\nTin | 1"
    settings = [
        download(f'values = {{ nfr = "2C5", unit = "t", process = "{process}" }}', f'only = {{ Item = "*{word}" }}')
        for process, word in (("primary", "ore"), ("secondary", "scrap"))
    ]
    read = Read(saved(folder, "".join(settings), activity__a=table))
    assert (produced(read), read.warnings) == ({(2020, "primary"): 10, (2020, "secondary"): 25}, "")


def test_a_table_of_eurostat_is_read_with_its_two_rows_of_header_its_flags_and_its_legend(folder):
    settings = download('values = { nfr = "2C5", unit = "kt" }', 'columns = { country = "GEO (Labels)" }')
    saved(folder, f'{settings}sheet = "Sheet 1"\nnames = {{ ":" = "", e = "" }}', activity__a="")
    (folder / "activity" / "a.csv").unlink()
    rows = [["Unit of measure", "", "Thousand tonnes"], [], ["TIME", "2018", "", "2019", "2020"], ["GEO (Labels)"]]
    rows += [["Germany", ":", "", "12.5", "13 e"], ["Spain", "1", "p", "2", "3"], [], ["Special value"]]
    rows += [[":", "not available"], ["Available flags:"], ["e", "estimated"], ["de", "definition differs, estimated"]]
    save_workbook(folder / "activity" / "eurostat.xlsx", Summary=[["Contents", "Unit"]], **{"Sheet 1": rows})
    read = Read(folder)
    assert (produced(read), read.warnings) == ({(2019, "total"): 12_500, (2020, "total"): 13_000}, "")


@pytest.mark.parametrize(
    ("table", "values", "column", "expected"),
    [
        ("surrogates", 'nfr = "2C5"', "value", 2),
        ("facility_production", 'facility_id = "A", unit = "kt"', "amount_t", 2000),
        ("estimates", 'nfr = "2C5", pollutant = "Pb", unit = "kg"', "value_g", 2000),
    ],
)
def test_the_other_statistics_are_mapped_the_same_way(folder, table, values, column, expected):
    settings = download(f"values = {{ {values} }}", 'columns = { amount = "Wert" }', files=f"{table}/of_{{year}}.csv")
    read = Read(saved(folder, settings, **{f"{table}__OF_2020": "Wert\n2"}))
    assert (read.column(table, "year"), read.column(table, column), read.warnings) == ([2020], [expected], "")


@pytest.mark.parametrize(
    ("settings", "phrase"),
    [
        (download(files="downloads/*.csv"), "the folder of one of the tables"),
        (download(files="activity/{jahr}.csv"), "{year} and {pollutant}"),
        (download('colums = { year = "A" }'), "did you mean columns?"),
        (download('columns = { medium = "A" }'), "medium is none of our columns of activity"),
        (download('columns = { year = ["A", "B"] }'), "only amount takes a list"),
        (download('columns = { amount = "A" }', "amounts = { B = {} }"), "is given twice"),
        (download('amounts = { A = { unit = "t" }, B = { unit = "t" } }'), "set add_rows = true"),
        (download('values = { nfr = "?" }'), 'replace the "?" of nfr'),
        (download('holds = "plants"'), "in the folder releases"),
        ("".join(download(f"thresholds_kg = {{ Pb = {kg} }}", files="releases") for kg in (5, 6)), "both 5 and 6"),
    ],
)
def test_a_mapping_that_cannot_be_meant_is_refused(folder, settings, phrase):
    with pytest.raises(Refusal) as refusal:
        read_settings(write(folder, options=settings))
    assert phrase in str(refusal.value)


def test_a_fault_in_the_second_download_has_its_own_row_and_no_sequels(folder):
    settings = download(LEAD, 'decimal = "."') + download(LEAD, 'decimal = ";"')
    (fault,) = Read(saved(folder, settings, activity__a="Land | 2020\nDE | 1")).faults
    assert fault.row == 4 + 4 + 4


def test_a_wrong_mapping_is_refused_with_the_files_columns_even_where_the_file_fits_our_own_layout(folder):
    table = "year | nfr | amount | unit | Land\n2020 | 2C5 | 1 | t | DE"
    refusal = Read(saved(folder, download('only = { Lnad = "DE" }'), activity__a=table)).refusal
    assert 'has only = "Lnad", and the file has no such column (is "Land" meant?)' in refusal
    assert "year, nfr, amount, unit, Land" in refusal


def test_a_mapping_without_a_file_is_a_warning(folder):
    assert 'files = "estimates/*", and no file has' in Read(saved(folder, download(files="estimates/*"))).warnings


def test_the_mapping_that_a_refusal_proposes_reads_the_file(folder):
    table = """
        Nr | Jahr | Ort  | Stoff     | Wohin | Menge | Einheit
        A  | 2020 | Bonn | Blei (Pb) | air   | 3,5   | kg
        A  | 2020 | Bonn | Blei (Pb) | water | 9     | kg
    """
    (fault,) = Read(saved(folder, "", releases__a=table)).faults
    assert "\n    [[download]]\n" in str(fault)
    assert Reading(saved(folder, "\n".join(fault.example), releases__a=table)).air_kg == {(2020, "Pb"): 3.5}


def test_a_register_reads_0_as_none_and_a_withheld_part_spoils_the_sum(folder):
    table = """
        Nr | Jahr | Stoff | Kamin | Diffus
        A  | 2020 | Pb    | 0,00  | 0
        A  | 2020 | Cd    | 0     | 2
        A  | 2020 | Zn    | C     | 2
    """
    settings = download(RELEASES.replace('"Menge"', '["Kamin", "Diffus"]'), 'names = { "0" = "" }', files="releases")
    read = Reading(saved(folder, settings, releases__a=table))
    assert read.air_kg == {(2020, "Cd"): 2}
    assert read.skipped("releases/a.csv") == {"no amount": [2], "the amount is confidential": [4]}


def test_a_title_that_names_another_pollutant_than_the_files_name_is_a_warning(folder):
    settings = download('unit = "kg"', files="releases/{pollutant}.csv")
    table = "Kadmium (Cd)\nfacility_id | 2020\nA | 3"
    (warning,) = Reading(saved(folder, settings, releases__Pb=table)).warnings
    assert "names Cd, but the amounts were taken for Pb" in warning
    capped = Reading(saved(folder, f"[category.2C5]\ncap_at_threshold = true\n{settings}", releases__Pb=table))
    assert "the register's files hold only Pb" in capped.warnings[0]


def test_a_file_of_releases_does_not_pass_for_a_list_of_plants(folder):
    settings = download(RELEASES, files="releases") + download(
        'holds = "plants"\ncolumns = { facility_id = "Nr" }', files="releases"
    )
    table = "Nr | Jahr | Stoff | Menge\nA | 2020 | Pb | 3"
    refusal = Read(saved(folder, settings, releases__a=table, releases__b=table.replace("Menge", "Fracht"))).refusal
    assert refusal.startswith('releases/b.csv, row 1: [[download]] no. 1 has amount = "Menge"')


def test_each_file_without_a_listed_plant_is_a_warning(folder):
    files = {"releases__new": "Nr | Jahr | Stoff | Menge\nA | 2020 | Pb | 3"}
    files |= {"releases__old": "Nr | Jahr | Stoff | Menge\nB | 2019 | Pb | 3"}
    files |= {"releases__eea": "Year | FacilityInspireId | Pollutant | Releases\n2019 | C | Lead | 5"}
    warnings = Reading(saved(folder, download(RELEASES, files="releases"), **files)).warnings
    assert [warning.partition(": no id of facilities")[0] for warning in warnings] == [
        "releases/eea.csv",
        "releases/old.csv",
    ]


def test_plants_refuses_what_check_refuses_and_says_why_it_found_nothing(folder):
    def surveyed(rows):
        saved(folder, download(RELEASES, files="releases/*.csv"), releases__a=f"Nr | Jahr | Stoff | Menge\n{rows}")
        return survey([folder / "releases"], read_register_settings(folder / "inventory.toml"))

    with pytest.raises(Refusal, match="set add_rows = true"):
        surveyed("A | 2020 | Pb | 0\nA | 2020 | Pb | 3993")
    unknown, none = surveyed("A | 2020 | Plomo | 3993").warnings
    assert "not known, and were left out: Plomo" in unknown
    assert "a.csv has 1 plant. None releases a metal to air" in none


def test_a_row_of_units_under_the_header_is_held_against_the_mapping(folder):
    read = Read(saved(folder, download(LEAD, 'only = { iso = "deu" }'), activity__a="iso | 2020\n | 1000 t\ndeu | 5"))
    assert 'the heading "1000 t" names another unit' in read.warnings


def test_an_unmapped_column_of_other_countries_is_a_warning(folder):
    assert (
        'Add country = "Land"' in Read(saved(folder, download(LEAD), activity__a="Land | 2020\nAustria | 5")).warnings
    )


def test_add_rows_says_which_unread_column_told_its_parts_apart(folder):
    table = "Nr | Jahr | Stoff | Menge | Pfad\nA | 2020 | Pb | 3 | L\nA | 2020 | Pb | 4 | W"
    read = Reading(saved(folder, download(RELEASES, "add_rows = true", files="releases"), releases__a=table))
    assert ['the column "Pfad"' in finding.message for finding in read.found("ignored-input")] == [True]


def test_the_file_of_one_plant_takes_its_id_from_values_and_may_have_a_footnote(folder):
    settings = download('values = { facility_id = "A", pollutant = "Pb", unit = "kg" }', files="releases")
    read = Reading(saved(folder, settings, releases__a="year | amount\n2020 | 4\nSource: the plant"))
    assert (read.air_kg, read.warnings) == ({(2020, "Pb"): 4}, [])


def test_a_published_table_of_plants_production_may_hold_other_plants(folder):
    settings = download('unit = "t"', files="facility_production")
    read = Read(saved(folder, settings, facility_production__a="facility_id | 2020\nA | 12\nB | 4"))
    assert (read.column("facility_production", "amount_t"), read.warnings) == ([12], "")
    assert (
        "no id of facilities"
        in Read(saved(folder, settings, facility_production__a="facility_id | 2020\nB | 4")).warnings
    )

"""A national register, read by `[register]`. The rows are made up, in the manner of the French one."""

import pytest
import xlsxwriter

from nfr_metals.ingest.registers.substances import pollutant_in
from tests.registers import Reading, csv_text, with_releases
from tests.support import Result, near, refusal, sample

COLUMNS = 'year = "Annee", facility_id = "Id", pollutant = "Polluant", amount = "Quantite"'
TWO_PARTS = """
    Id | Annee | Source   | Polluant   | Quantite
    A  | 2020  | cheminée | Plomb (Pb) | 310,5
    A  | 2020  | diffus   | Plomb (Pb) | 40
"""
TWO_MEDIA = """
    Id | Annee | Milieu | Polluant   | Quantite
    A  | 2020  | Air    | Plomb (Pb) | 310
    A  | 2020  | Eau    | Plomb (Pb) | 25
"""


def mapping(*settings, more="", columns=COLUMNS, unit='unit = "kg"'):
    return "\n".join(["[register]", f"columns = {{ {columns}{more and ', '}{more} }}", unit, *settings])


def register(folder, table, options, **others):
    return with_releases(folder, csv_text(table, ";"), options=options, **others)


@pytest.mark.parametrize(
    ("name", "pollutant"),
    [
        ("Plomb et ses composés (Pb)", "Pb"),
        ("Blei und Verbindungen (als Pb)", "Pb"),
        ("ARSEN (AS AS)", "As"),
        ("Plomb et composés (exprimés en tant que Pb)", "Pb"),
        ("Plomo y compuestos (expresados como Pb)", "Pb"),
        ("Ołów (w przeliczeniu na Pb)", "Pb"),
        ("Métaux (autres que Hg)", None),
        ("Metals (not counted as Hg)", None),
        ("Somme (Cd + Tl, exprimée en Cd)", None),
        ("Métaux (Sb, As, Pb)", None),
        ("Ołów [Pb]", "Pb"),
        ("Oxydes de soufre (SOx/SO2)", "SOx"),
        ("Oxydes d'azote (NOx - NO + NO2) (en eq. NO2)", "NOx"),
        ("Dioxines (PCDD/F)", "PCDD/F"),
        ("Particules (PM2,5)", "PM2.5"),
        ("Benzo(a)pyrène", "BaP"),
        ("Monoxyde de carbone (CO)", "CO"),
        ("Cobalt et ses composés (Co)", None),
        ("COBALT (CO)", None),
        ("Dioxyde de carbone (CO2)", None),
        ("Fluorures (as total F)", None),
        ("Chrome hexavalent (Cr VI)", None),
        ("Métaux (sans Hg)", None),
        ("Somme (Cd + Hg)", None),
        ("Cadmium (Cd) et mercure (Hg)", None),
        ("Cadmium (Cd) et thallium (Tl)", None),
    ],
)
def test_a_symbol_in_brackets_names_the_pollutant_only_where_it_is_the_one_substance(name, pollutant):
    assert pollutant_in(name) == pollutant


def test_add_rows_sums_the_parts_of_a_release(folder):
    read = Reading(register(folder, TWO_PARTS, mapping("add_rows = true")))
    assert read.air_kg == {(2020, "Pb"): 310.5 + 40}
    assert (read.warnings, read.skipped()) == ([], {})


def test_without_add_rows_two_amounts_are_refused_with_that_setting_named(folder):
    message = refusal(register(folder, TWO_PARTS, mapping()))
    assert all(phrase in message for phrase in ("row 3, column Quantite", "310.5 kg", "add_rows = true"))


def test_without_add_rows_equal_amounts_count_once_with_a_warning(folder):
    read = Reading(register(folder, TWO_PARTS.replace("310,5", "40"), mapping()))
    assert read.air_kg == {(2020, "Pb"): 40}
    assert "add_rows = true" in read.warnings[0]


def test_add_rows_counts_a_release_in_two_files_or_under_two_ids_once(folder):
    facilities = """
        facility_id, name,    nfr, process,   aliases
        A,           Works A, 2C5, secondary, OLD
    """
    both_ids = csv_text(TWO_PARTS + "OLD | 2020 | total | Plomb (Pb) | 350,5", ";")
    options = mapping("add_rows = true")
    read = Reading(with_releases(folder, both_ids, csv_text(TWO_PARTS, ";"), options=options, facilities=facilities))
    assert [row["amount_g"] for row in read.releases] == [350_500]


@pytest.mark.parametrize(
    ("second", "phrase"),
    [("Plomb (Pb) | 310", "alike in every column"), ("Plomb organique (Pb) | 3", "If one holds the other")],
)
def test_add_rows_warns_of_what_may_be_no_part(folder, second, phrase):
    table = f"""
        Id | Annee | Polluant   | Quantite
        A  | 2020  | Plomb (Pb) | 310
        A  | 2020  | {second}
    """
    assert phrase in Reading(register(folder, table, mapping("add_rows = true"))).warnings[0]


def test_a_confidential_part_makes_the_whole_release_unusable(folder):
    table = """
        Id | Annee | Polluant   | Quantite | Secret
        A  | 2020  | Plomb (Pb) | 310      | non
        A  | 2020  | Plomb (Pb) | 40       | oui
        A  | 2019  | Plomb (Pb) | 300      | non
    """
    read = Reading(register(folder, table, mapping("add_rows = true", more='confidential = "Secret"')))
    assert read.air_kg == {(2019, "Pb"): 300}
    assert read.skipped() == {"another part of the release is not usable": [2], "the amount is confidential": [3]}


def test_names_translate_each_column_and_leave_the_same_word_in_others_alone(folder):
    table = """
        Id | Annee | Milieu | Polluant      | Quantite | Unite
        A  | 2020  | 1      | PLOMB         | 2        | KG/AN
        A  | 2020  | 2      | Plomb         | 1        | kg/an
        A  | 2020  | 1      | Zinc          | < seuil  | kg/an
        A  | 2020  | 1      | Cuivre (Cu)   | traces   | kg/an
        A  | 2020  | 1      | Solvants (COV)| 1,5      | Mg/an
        A  | 2020  | 1      | Mercure (Hg)  | 7        | mg/an
        A  | 2019  | 1      | Secret        |          |
    """
    names = """names = { 1 = "air", 2 = "water", Plomb = "Pb", COV = "NMVOC", Secret = "CONFIDENTIAL", "< seuil" = "", \
        traces = "0.125", "kg/an" = "kg", "Mg/an" = "t", "mg/an" = "mg" }"""
    read = Reading(register(folder, table, mapping(names, more='medium = "Milieu", unit = "Unite"', unit="")))
    assert read.air_kg == {(2020, "Pb"): 2, (2020, "Cu"): 0.125, (2020, "NMVOC"): 1500, (2020, "Hg"): near(7e-6)}
    assert [row["year"] for row in read.releases if row["pollutant"] == "withheld"] == [2019]


def test_a_word_without_a_meaning_is_refused_and_a_blank_does_not_make_it_air(folder):
    message = refusal(register(folder, TWO_MEDIA, mapping('names = { Eau = "" }', more='medium = "Milieu"')))
    assert 'row 3, column Milieu: found "Eau"' in message
    assert "names under [register]" in message


def test_other_substances_are_listed_and_an_unknown_one_is_a_warning(folder):
    table = """
        Id | Annee | Polluant       | Quantite | Unite
        A  | 2020  | Antimoine (Sb) | 12       | kg
        A  | 2020  | Plomb          | 310      | kg
        A  | 2020  | Tritium        | 5        | Bq
        A  | 2020  | Méthane (CH4)  | 5        | m3
    """
    read = Reading(register(folder, table, mapping('names = { Tritium = "" }', more='unit = "Unite"')))
    assert read.skipped() == {
        "not a pollutant of Annex I (Antimoine (Sb))": [2],
        "not a pollutant of Annex I (Plomb)": [3],
        "left out by names in the settings": [4],
        "not a pollutant of Annex I (Méthane (CH4))": [5],
    }
    messages = {finding.severity: finding.message for finding in read.found("ignored-input")}
    assert "left out: Plomb." in messages["warning"]
    assert "left out: Antimoine (Sb); Méthane (CH4)." in messages["info"]


def test_names_translate_an_id_too(folder):
    table = TWO_PARTS.replace("A  |", "Usine 1 |")
    read = Reading(register(folder, table, mapping("add_rows = true", 'names = { "usine 1" = "A" }')))
    assert read.air_kg == {(2020, "Pb"): 350.5}


def test_years_may_run_across_the_columns(folder):
    table = """
        Id | Polluant   | 2019 | 2020
        A  | Plomb (Pb) | 300  | 310
    """
    read = Reading(register(folder, table, mapping(columns='facility_id = "Id", pollutant = "Polluant"')))
    assert read.air_kg == {(2019, "Pb"): 300, (2020, "Pb"): 310}


def test_another_countrys_plant_of_the_same_id_is_left_out(folder):
    table = """
        Pays      | Id | Annee | Polluant   | Quantite
        Allemagne | A  | 2020  | Plomb (Pb) | 310
        France    | A  | 2019  | Plomb (Pb) | 900
    """
    assert 'found "Allemagne"' in refusal(register(folder, table, mapping(more='country = "Pays"')))
    read = Reading(register(folder, table, mapping('names = { Allemagne = "DE" }', more='country = "Pays"')))
    assert (read.air_kg, read.skipped()) == ({(2020, "Pb"): 310}, {"another country": [3]})


def test_the_built_in_layouts_are_still_read_beside_it(folder):
    own = "year,facility_id,pollutant,amount,unit\n2019,A,Pb,1,t\n"
    export = "Year,FacilityInspireId,Pollutant,Releases\n2018,A,Lead,5\n"
    read = Reading(with_releases(folder, csv_text(TWO_PARTS, ";"), own, export, options=mapping("add_rows = true")))
    assert read.air_kg == {(2020, "Pb"): 350.5, (2019, "Pb"): 1000, (2018, "Pb"): 5}


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        (
            mapping(more='medium = "Millieu"'),
            'medium = "Millieu", and the file has no such column (is "Milieu" meant?)',
        ),
        (mapping(columns=COLUMNS.replace(', amount = "Quantite"', "")), "lacks amount"),
        (mapping(unit=""), 'set unit = "kg"'),
        (mapping(columns=COLUMNS.replace("Annee", "Milieu")), "expected a year"),
    ],
)
def test_a_wrong_mapping_is_refused_with_the_files_own_columns(folder, options, phrase):
    message = refusal(register(folder, TWO_MEDIA, options))
    assert phrase in message
    assert "Id, Annee, Milieu, Polluant, Quantite" in message


def test_a_mapping_that_misses_does_not_fall_back_on_the_native_table(folder):
    table = "year,facility_id,pollutant,amount,unit,Milieu\n2020,A,Pb,25,kg,Eau\n"
    assert "no such column" in refusal(with_releases(folder, table, options=mapping(columns='medium = "Millieu"')))


def test_a_mapping_that_is_meant_for_a_built_in_layout_and_misses_is_refused(folder):
    export = "Year,FacilityInspireId,Pollutant,Releases\n2018,A,Lead,5\n"
    options = mapping(columns='facility_id = "FacilityInspireId", amount = "Release", year = "Year"')
    assert 'is "Releases" meant?' in refusal(with_releases(folder, export, options=options))


def test_a_mapping_that_fits_no_file_is_a_warning(folder):
    export = "Year,FacilityInspireId,Pollutant,Releases\n2018,A,Lead,5\n"
    (warning,) = Reading(with_releases(folder, export, options=mapping())).warnings
    assert "[register] fits no file" in warning


def test_the_real_finnish_export_reads_the_same_by_a_mapping(folder):
    facilities = """
        facility_id, name,  nfr,  process
        0000013754,  North, 2C7c, refining
        0000002110,  South, 2C7c, refining
    """
    export = sample("prtr/syke-finland-releases.csv").read_text("utf-8")
    columns = 'year = "reportingYear", facility_id = "facilityId", pollutant = "pollutantName"'
    more = 'amount = "totalPollutantQuantityKg", method = "methodCode"'
    built_in, mapped = (
        Reading(with_releases(folder, export, options=options, facilities=facilities))
        for options in ("", mapping('ignore = ["Accidental*"]', columns=columns, more=more))
    )
    assert mapped.releases == built_in.releases
    assert len(mapped.releases) == export.count(";0000013754") + export.count(";0000002110")
    assert mapped.warnings == []


def test_a_workbook_is_mapped_like_a_text_file(folder):
    with_releases(folder, options=mapping('names = { 1 = "air", 2 = "water" }', more='medium = "Milieu"'))
    with xlsxwriter.Workbook(folder / "releases" / "export.xlsx") as book:
        sheet = book.add_worksheet("Export")
        sheet.write_row(0, 0, ["Registre des émissions"])
        sheet.write_row(2, 0, ["Id", "Annee", "Milieu", "Polluant", "Quantite"])
        sheet.write_row(3, 0, ["A", 2020, 1, "Plomb (Pb)", 1.125])
        sheet.write_row(4, 0, ["A", 2020, 2, "Plomb (Pb)", 2])
    assert Reading(folder).air_kg == {(2020, "Pb"): 1.125}


def test_one_heading_for_two_of_our_columns_is_refused(folder):
    message = refusal(register(folder, TWO_MEDIA, mapping(columns=COLUMNS.replace("Quantite", "Annee"))))
    assert "for both year and amount" in message


def test_an_unmapped_column_of_media_is_a_warning(folder):
    (warning,) = Reading(register(folder, TWO_MEDIA, mapping("add_rows = true"))).warnings
    assert 'Add medium = "Milieu"' in warning


def test_an_unmapped_column_of_other_units_is_a_warning(folder):
    table = """
        Id | Annee | Polluant   | Quantite | Mesure
        A  | 2020  | Plomb (Pb) | 0,31     | t
    """
    (warning,) = Reading(register(folder, table, mapping())).warnings
    assert 'Add unit = "Mesure"' in warning


def test_a_column_of_ids_that_holds_no_listed_plant_is_a_warning(folder):
    (warning,) = Reading(register(folder, TWO_MEDIA, mapping(columns=COLUMNS.replace('"Id"', '"Milieu"')))).warnings
    assert 'no id of facilities stands under "Milieu"' in warning


def test_an_empty_column_of_amounts_is_a_warning(folder):
    table = """
        Id | Annee | Polluant   | Quantite | Total
        A  | 2020  | Plomb (Pb) |          | 310
    """
    empty, unread = Reading(register(folder, table, mapping())).warnings
    assert 'nothing under "Quantite"' in empty
    assert 'hold numbers, and were not read: "Total"' in unread


def test_names_match_however_accents_and_apostrophes_are_stored(folder):
    table = """
        Id | Annee | Polluant                 | Quantite
        A  | 2020  | Compose\u0301s d’arsenic | 31
    """
    read = Reading(register(folder, table, mapping("""names = { "Composés d’arsenic" = "As" }""")))
    assert read.air_kg == {(2020, "As"): 31}


def test_amounts_without_an_id_are_a_warning(folder):
    read = Reading(register(folder, TWO_PARTS.replace("A  | 2020  | diffus", "| 2020 | diffus"), mapping()))
    assert read.skipped() == {"no plant is named": [3]}
    assert 'nothing under "Id"' in read.warnings[0]


def test_coordinates_with_a_point_do_not_outvote_the_amounts_comma(folder):
    table = """
        Id | Annee | Polluant   | Quantite | X       | Y
        A  | 2019  | Plomb (Pb) | 0,5      | 7.10001 | 50.10001
        A  | 2020  | Plomb (Pb) | 1,250    | 7.10001 | 50.10001
    """
    read = Reading(register(folder, table, mapping(more='longitude = "X", latitude = "Y"')))
    assert read.air_kg == {(2019, "Pb"): 0.5, (2020, "Pb"): 1.25}


def test_a_silent_plant_is_capped_at_the_registers_own_threshold(folder):
    table = """
        Id | Annee | Polluant  | Quantite
        A  | 2020  | Zinc (Zn) | 310
    """
    register(folder, table, "cap_at_threshold = true\n" + mapping("thresholds_kg = { Pb = 5 }"))
    (folder / "activity.csv").write_text("year,nfr,process,amount,unit\n2020,2C5,secondary,50000,t\n")
    with Result(folder) as result:
        # The estimate, 50,000 t at 1.1 g/t, is 55 kg.
        assert result.figure("Pb") == near(5 / 1e3)

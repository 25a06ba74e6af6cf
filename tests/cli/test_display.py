from nfr_metals.cli import display
from nfr_metals.library.editions import editions
from nfr_metals.schemas.records import to_table
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.findings import FindingRow


def printed_lines(capsys, tonnes):
    """`tonnes` has each category's Pb; None is not estimated."""
    figures = [
        Emission(2020, nfr, "Pb", value, "t", "NE" * (value is None), value and 1, "", "", "")
        for nfr, value in tonnes.items()
    ]
    display.emissions("Austria, emissions in 2020", figures)
    return [line.rstrip() for line in capsys.readouterr().out.strip().splitlines()]


def test_two_categories_stand_side_by_side(capsys):
    assert printed_lines(capsys, {"2C5": 1.5, "2C7c": None})[-1].split() == ["Pb", "t", "1.5", "1", "NE"]


def test_ten_categories_are_summed_within_eighty_columns(capsys):
    lines = printed_lines(capsys, dict.fromkeys(editions()) | {"2C1": 5, "2C5": 10, "2C6": 4, "2C7a": 1})
    # Of 5 + 10 + 4 + 1 = 20 t; the six other categories are not estimated.
    assert " ".join(lines[-1].split()) == "Pb t 20 2C5 50 %, 2C1 25 %, 2C6 20 % 6"
    assert max(map(len, lines[1:])) <= 80


def warning(check, **more):
    return FindingRow(check, "warning", 2020, None, "2C5", "", "", "Look.", "", **more)


def test_a_flood_from_one_check_does_not_hide_another_and_inherited_warnings_come_last(capsys):
    rows = [*[warning("ignored-input")] * 9, warning("unit-slip"), warning("dust-order", status="inherited")]
    display.findings(to_table(FindingRow, rows), 3)
    assert capsys.readouterr().out.splitlines() == [
        "11 findings: 11 warnings (11 without an explanation: 10 new and 1 inherited), 0 for information.",
        *["- ignored-input 2C5 2020: Look."] * 2,
        "- unit-slip 2C5 2020: Look.",
        "- and 8 more: ignored-input (7) and dust-order (1)",
    ]

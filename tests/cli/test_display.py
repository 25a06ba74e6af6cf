from nfr_metals.cli import display
from nfr_metals.library.editions import editions
from nfr_metals.schemas.tables.emissions import Emission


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

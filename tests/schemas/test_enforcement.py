"""Every stored table is held to its declaration, whatever the environment says."""

import math
import os
from dataclasses import replace

import pytest

from nfr_metals.schemas.enforcement import BrokenTableError, checked
from nfr_metals.schemas.records import to_table
from nfr_metals.schemas.tables.emissions import Emission
from tests.support import command, write

SOUND = Emission(2020, "2C5", "Pb", 1.0, "t", notation="", tier=1, included_in="", reason="", key_origin="")


def test_a_sound_table_passes_unchanged():
    table = to_table(Emission, [SOUND, replace(SOUND, pollutant="Cd", value=None, tier=None, notation="NE")])
    assert checked("emissions", table) == table


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"value": -1.0}, "value"),
        ({"value": math.nan}, "value"),
        ({"value": math.inf}, "value"),
        ({"tier": 4}, "tier"),
        ({"notation": "XX"}, "notation"),
        ({"year": None}, "year"),
        ({"pollutant": "Pb"}, "not unique"),
    ],
)
def test_a_broken_rule_is_named(change, named):
    table = to_table(Emission, [SOUND, replace(SOUND, **{"pollutant": "Cd"} | change)])
    with pytest.raises(BrokenTableError, match=named):
        checked("emissions", table)


def test_a_missing_column_and_a_wrong_type_are_named():
    table = to_table(Emission, [SOUND])
    with pytest.raises(BrokenTableError, match="lacks the columns tier"):
        checked("emissions", table.drop_columns("tier"))
    with pytest.raises(BrokenTableError, match="value"):
        checked("emissions", table.drop_columns("value").append_column("value", [["1"]]))


def test_no_variable_lets_a_negative_amount_through(folder):
    variables = {
        "PANDERA_VALIDATION_ENABLED": "False",
        "PANDERA_VALIDATION_DEPTH": "SCHEMA_ONLY",
        "PANDERA_USE_NARWHALS_BACKEND": "True",
    }
    write(folder, activity="year, nfr, amount, unit\n2020, 2C5, -50000, t")
    done = command("check", folder, env=os.environ | variables)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False), done.stderr
    assert "Refused: 1 fault." in done.stderr
    assert "-50000" in done.stderr


def test_stored_tables_are_validated_where_pandera_is_switched_off():
    from pandera.config import config_context

    with config_context(validation_enabled=False), pytest.raises(BrokenTableError):
        checked("emissions", to_table(Emission, [replace(SOUND, value=-1.0)]))

"""The names within a query."""

import re

from nfr_metals.compute.engine import steps
from nfr_metals.library.files import SQL
from nfr_metals.schemas.records import DECLARED


def test_no_alias_or_step_of_a_query_has_the_name_of_another_table():
    misleading = {}
    for path in SQL.glob("*/*.sql"):
        code = re.sub(r"--.*", "", path.read_text("utf-8"))
        aliases = re.findall(r"(?:from|join)\s+\w+(?:\([^)]*\))?\s+as\s+(\w+)", code)
        if taken := {*aliases, *re.findall(r"(\w+) as \(\n", code)} & {*steps(), *DECLARED}:
            misleading[path.name] = taken
    assert misleading == {}

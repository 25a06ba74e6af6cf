"""The reference part of docs/tables.md, from the tables' declarations. `python -m tests.manual_tables` rewrites it."""

from collections import Counter

from nfr_metals.schemas.inputs import LONG_TABLE, TABLES
from tests.support import ROOT

PAGE = ROOT / "docs" / "tables.md"
FIRST_HEADING = "## Columns that many tables have"
TABLES_THAT_SHARE = 3


def shared_meanings():
    """By a column's name, its most usual meaning."""
    counts = Counter((column.name, column.description) for table in TABLES.values() for column in table.columns)
    return dict(pair for pair, count in reversed(counts.most_common()) if count >= TABLES_THAT_SHARE)


def listed(meanings):
    return "\n".join(f"- `{name}`: {meaning}" for name, meaning in meanings.items())


def section(heading, table, shared):
    names = ", ".join(f"[`{column.name}`]" if column.optional else f"`{column.name}`" for column in table.columns)
    own = {column.name: column.description for column in table.columns if shared.get(column.name) != column.description}
    return f"## {heading}\n\n{table.description}\n\nColumns: {names}.\n\n{listed(own)}"


def page_text():
    shared = shared_meanings()
    introduction = PAGE.read_text("utf-8").partition(FIRST_HEADING)[0]
    sections = [
        FIRST_HEADING,
        "They have these meanings unless a table gives its own.",
        listed(dict(sorted(shared.items()))),
        *(section(f"`{name}`", table, shared) for name, table in TABLES.items()),
        section("A long table, for `national` and `previous`", LONG_TABLE, shared),
    ]
    return introduction + "\n\n".join(sections) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page_text(), "utf-8")

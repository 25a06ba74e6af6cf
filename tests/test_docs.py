"""The reference pages name all that the product has."""

from nfr_metals.cli.commands import app
from nfr_metals.schemas import settings
from nfr_metals.schemas.findings import CHECKS
from nfr_metals.schemas.inputs import TABLES
from nfr_metals.schemas.outputs import OUTPUTS
from tests.support import ROOT


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


def test_every_column_is_described_as_its_schema_declares_it():
    for table in TABLES.values():
        section = page("tables").split(f"## `{table.name}`")[1].split("\n## ")[0]
        for column in table.columns:
            assert f"`{column.name}`{']' * column.optional} | {column.description} |" in section


def test_every_check_setting_table_and_command_is_listed():
    assert [name for name in CHECKS if f"| `{name}` |" not in page("checks")] == []
    assert [name for name in OUTPUTS if f"`{name}.csv`" not in page("outputs")] == []
    commands = [command.callback.__name__ for command in app.registered_commands]
    assert [name for name in commands if f"| `{name} " not in page("routine")] == []
    sections = {
        "inputs": settings.Category,
        "methods": settings.Uncertainty,
        "checks": settings.Checks,
        "ghg": settings.Ghg,
    }
    assert [key for name, keys in sections.items() for key in keys.model_fields if f"`{key}`" not in page(name)] == []

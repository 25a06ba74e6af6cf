"""The reference pages name all that the product has, and their examples give what they say."""

import re

import openpyxl

from nfr_metals.cli.commands import app
from nfr_metals.schemas import settings
from nfr_metals.schemas.findings import CHECKS
from nfr_metals.schemas.outputs import OUTPUTS
from nfr_metals.tasks.new_inventory import start
from tests import manual_tables
from tests.support import ROOT, Result, near, write


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


def test_the_page_of_tables_is_what_their_declarations_give():
    assert page("tables") == manual_tables.page_text(), "run: python -m tests.manual_tables"


def test_every_check_setting_table_and_command_is_listed():
    assert [name for name in CHECKS if f"| `{name}` |" not in page("checks")] == []
    assert [name for name in OUTPUTS if f"`{name}.csv`" not in page("outputs")] == []
    commands = [command.name or command.callback.__name__ for command in app.registered_commands]
    assert [name for name in commands if f"| `{name} " not in page("year")] == []
    sections = {
        "inputs": settings.Category,
        "uncertainty": settings.Uncertainty,
        "downloads": settings.RegisterMapping,
        "checks": settings.Checks,
        "ghg": settings.Ghg,
    }
    assert [key for name, keys in sections.items() for key in keys.model_fields if f"`{key}`" not in page(name)] == []


def anchors(text):
    headings = re.findall(r"(?m)^#+ (.*)", text)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_page_and_heading_and_the_readme_lists_every_page():
    pages = sorted((ROOT / "docs").glob("*.md"))
    broken = []
    for source in [ROOT / "README.md", *pages, *ROOT.glob("inputs/*/README.md")]:
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", source.read_text("utf-8")):
            target = source.parent / name if name else source
            if not target.exists() or (anchor and anchor not in anchors(target.read_text("utf-8"))):
                broken.append((source.name, name, anchor))
    assert broken == []
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [path.name for path in pages if f"](docs/{path.name}) |" not in readme] == []


def test_the_three_measures_against_sox_give_the_factors_that_the_page_works_out(tmp_path):
    activity = """
        year, nfr, process,   amount, unit
        2020, 2C5, primary,   1000,   t
        2020, 2C5, secondary, 2000,   t
    """
    write(tmp_path, activity=activity)
    for name, text in re.findall(r"(?s)`(\w+\.csv)`:\n\n```csv\n(.*?)```", page("methods")):
        (tmp_path / name).write_text(text, "utf-8")
    with Result(tmp_path) as result:
        assert result.figure("SOx") == near((1000 * 0.6 + 2000 * 3.1) / 1e6)


def test_the_worked_path_gives_its_figure_without_a_warning(tmp_path):
    start(tmp_path, "AT", excel=True)
    text = (tmp_path / "inventory.toml").read_text("utf-8")
    text = text.replace("first_year = 1990", "first_year = 2022").replace('last_year = "auto"', "last_year = 2024")
    (tmp_path / "inventory.toml").write_text(text, "utf-8")
    book = openpyxl.load_workbook(tmp_path / "inventory.xlsx")
    for number, line in enumerate(re.findall(r"\| (20\d\d \|.*) \|", page("start")), 2):
        for column, cell in enumerate(line.split(" | "), 1):
            book["activity"].cell(number, column, int(cell) if cell.isdigit() else cell)
    book.save(tmp_path / "inventory.xlsx")
    with Result(tmp_path) as result:
        assert result.figure("Pb", 2023) == near(25_000 * 1.1 / 1e6)
        assert result.rows("findings", severity="warning") == []

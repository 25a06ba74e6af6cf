"""An edition is a folder of files, and the command that shows them."""

import csv
import io
import os
import shutil

import pytest
from typer.testing import CliRunner

from nfr_metals.cli.commands import app
from nfr_metals.faults import Refusal
from nfr_metals.library.edition_files import read_edition
from tests.support import ROOT, command, near, read, write

MADE_UP = {
    "edition.toml": """
nfr = "2C6"
guidebook = 2099
name = "Zinc production"
activity = "Zinc produced"
citation = "Made up"
processes = ["primary", "secondary"]
processes_add_up = true
combustion_pollutants = ["CO"]
""",
    "tables.csv": """table,process,technology,is_default,takes_abatement,title,not_applicable,not_estimated,erratum
1,total,,yes,no,Tier 1,HCB,,
""",
    "factors.csv": """table,pollutant,value,unit,lower,upper,reference,interval_used,erratum
1,Zn,7,g/Mg,3,14,Made up,,
""",
}


def made_up_edition(folder, name="", old="", new=""):
    folder.mkdir()
    for file, text in MADE_UP.items():
        (folder / file).write_text(text.replace(old, new) if file == name else text, "utf-8")
    return folder


def factors(*options):
    done = CliRunner().invoke(app, ["factors", *options])
    assert done.exit_code == 0, done.output
    return done.output


@pytest.mark.slow
def test_a_new_edition_is_data_alone(tmp_path, folder, out):
    library = shutil.copytree(ROOT / "factors", tmp_path / "factors")
    made_up_edition(library / "2C6-2099")
    (library / "unit_words.csv").unlink()  # as in a copy that was made from the first release
    write(
        folder,
        activity="""
            year, nfr,   process, amount, unit
            2020, 2.C.6, total,   50,     kt
        """,
    )
    done = command("run", folder, "--out", out, env=os.environ | {"NFR_METALS_FACTORS": str(library)})
    assert done.returncode == 0, done.stderr
    figures = {row["pollutant"]: row["value"] or row["notation"] for row in read(out, "emissions")}
    assert (float(figures["Zn"]), figures["HCB"], figures["Pb"]) == (near(50_000 * 7 / 1e6), "NA", "NE")


@pytest.mark.parametrize(
    ("name", "old", "new", "phrase"),
    [
        ("edition.toml", "citation", "citaton", "citation: field required"),
        ("edition.toml", "= true", '= "yes"', "processes_add_up"),
        ("factors.csv", "g/Mg", "g/mg", "factors.csv, row 2"),
        ("factors.csv", "reference", "source", "the column 'reference' is missing"),
        ("factors.csv", "1,Zn", "2,Zn", "the table 2 is not in tables.csv"),
        ("factors.csv", "1,Zn,7", "1,Zn,8,g/Mg,,,Twice,,\n1,Zn,7", "Zn stands twice in the table 1"),
        ("tables.csv", "total", "tertiary", "the process tertiary is not in edition.toml"),
        ("tables.csv", "yes,no", "no,no", "the process total needs one default table"),
    ],
)
def test_a_faulty_edition_is_refused_with_its_fault(tmp_path, name, old, new, phrase):
    with pytest.raises(Refusal, match=phrase):
        read_edition(made_up_edition(tmp_path / "edition", name, old, new))


def test_factors_says_which_were_not_checked_against_print():
    assert "not checked against the printed chapter" in factors("--nfr", "2C6")
    assert "not checked" not in factors("--nfr", "2C5")
    rows = csv.DictReader(io.StringIO(factors("--csv")))
    assert {row["nfr"] for row in rows if row["checked_against_print"] == "yes"} == {"2C5", "2C7c"}


def test_factors_ends_with_the_names_that_an_inventory_may_use():
    _, names = factors("--nfr", "2C3").split("Processes and their technologies")
    assert "primary: prebaked (Table 3-2), soderberg (Table 3-3)" in names
    assert "Devices, which act on your own factors: multicyclone" in names

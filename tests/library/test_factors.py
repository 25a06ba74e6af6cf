import os
import shutil

import pytest

from nfr_metals.library import vocabulary
from nfr_metals.library.editions import editions
from nfr_metals.library.files import read_rows
from tests.support import ROOT, command, near, read, sample, write


def factors(guidebook, table, nfr="2C5"):
    return {row["pollutant"]: row for row in editions()[nfr][guidebook].factors if row["table"] == table}


def passing(guidebook, device):
    return {row["target"]: row["passing"] for row in editions()["2C5"][guidebook].abatement if row["device"] == device}


def test_the_library_agrees_with_the_eea_database():
    """The database has PCB of Table 3-4 in g/Mg and rounds some bounds otherwise; there the Guidebook wins."""
    classes = {"particle > 10 μm": "coarse", "10 μm > particle > 2.5 μm": "medium", "2.5 μm > particle": "fine"}
    theirs = read_rows(sample("eea-factor-database.csv"))
    assert len(theirs) == 108
    for row in theirs:
        table = row["Table"].removeprefix("Table_")
        if row["Abatement"]:
            (own,) = [
                own
                for own in editions()["2C5"][2023].abatement
                if own["name"].lower().startswith(row["Abatement"].lower().removesuffix("s"))
                and own["target"] == classes.get(row["Pollutant"], row["Pollutant"])
            ]
            ours, scale = [own["efficiency_pct"], own["lower_pct"], own["upper_pct"]], 100
        else:
            own = (factors(2023, table) if row["NFR"] == "2.C.5" else factors(2016, "3.1", "2C7c"))[row["Pollutant"]]
            assert (own["unit"] == row["Unit"]) != ((table, row["Pollutant"]) == ("3-4", "PCB"))
            ours, scale = [own["value"], own["lower"], own["upper"]], 1
        assert float(ours[0].lstrip(">")) == near(float(row["Value"]) * scale), row
        for bound, other in zip(ours[1:], (row["CI_lower"], row["CI_upper"]), strict=True):
            if bound:
                assert float(bound.lstrip(">")) == near(float(other) * scale, 0.02), row


@pytest.mark.parametrize(
    ("device", "unabated", "abated", "pollutants"),
    [
        ("dry-esp", "3-2", "3.4", "Pb Cd Hg As"),
        ("state-of-the-art-fabric-filter", "3-2", "3.5", "Pb Cd Hg As"),
        ("carbon-injection", "3-2", "3.6", "Pb Cd Hg As"),
        ("dry-esp", "3-4", "3.11", "Pb Cd As"),
        ("state-of-the-art-fabric-filter", "3-4", "3.12", "Pb Cd As"),
    ],
)
def test_the_2023_efficiencies_give_the_abated_tables_of_2009(device, unabated, abated, pollutants):
    for name in pollutants.split():
        computed = factors(2023, unabated)[name]["factor_g_per_t"] * passing(2023, device)[name]
        assert float(f"{computed:.2g}") == near(factors(2009, abated)[name]["factor_g_per_t"])


def test_the_errata_are_applied_and_the_printed_values_kept():
    cadmium, zinc, dust = factors(2023, "3-4")["Cd"], factors(2023, "3-1")["Zn"], factors(2009, "3.13")["PM2.5"]
    assert (cadmium["value"], cadmium["lower"], cadmium["lower_g_per_t"]) == ("15", "20", None)
    assert (zinc["upper"], zinc["upper_g_per_t"]) == ("", 1.2)
    assert (dust["upper"], dust["upper_g_per_t"]) == ("29", near(2900))
    assert passing(2009, "bat-plant") == {"coarse": 0.012, "medium": 0.038, "fine": 0.1}


def test_every_factor_has_a_reference_and_lies_in_its_interval():
    rows = [row for by_year in editions().values() for edition in by_year.values() for row in edition.factors]
    assert len(rows) == 51 + 119 + 2
    for row in rows:
        assert row["reference"]
        assert row["lower_g_per_t"] is None or row["lower_g_per_t"] <= row["factor_g_per_t"] <= row["upper_g_per_t"]


@pytest.mark.parametrize(
    ("unit", "g_per_t"),
    [("g/Mg", 1), ("mg/t", 1e-3), ("Mg/kt", 1e3), ("μg I-TEQ/Mg lead", 1e-6), ("kg per tonne", 1e3), ("t CO₂/t", 1e6)],
)
def test_factor_units(unit, g_per_t):
    assert vocabulary.factor_unit_g_per_t(unit) == near(g_per_t)


@pytest.mark.parametrize("unit", ["g/mg", "MG/t", "g/Mt", "g/ton", "t C/t", "g"])
def test_a_unit_in_doubt_is_refused(unit):
    with pytest.raises(ValueError, match="expected"):
        vocabulary.factor_unit_g_per_t(unit)


def test_a_new_category_is_data_alone(tmp_path, folder, out):
    zinc = shutil.copytree(ROOT / "factors", tmp_path / "factors") / "2C6-2023"
    zinc.mkdir()
    (zinc / "edition.toml").write_text(
        'nfr = "2C6"\nguidebook = 2023\nname = "Zinc production"\nactivity = "Zinc produced"\ncitation = "Made up"\n'
        'processes = ["primary", "secondary"]\nprocesses_add_up = true\ncombustion_pollutants = ["CO"]\n'
    )
    (zinc / "tables.csv").write_text(
        "table,process,technology,is_default,takes_abatement,title,not_applicable,not_estimated,erratum\n"
        "1,total,,yes,no,Tier 1,HCB,,\n"
    )
    (zinc / "factors.csv").write_text(
        "table,pollutant,value,unit,lower,upper,reference,interval_used,erratum\n1,Zn,7,g/Mg,3,14,Made up,,\n"
    )
    write(folder, activity="2020,2.C.6,total,50,kt")
    done = command("run", folder, "--out", out, env=os.environ | {"NFR_METALS_FACTORS": str(zinc.parent)})
    assert done.returncode == 0, done.stderr
    figures = {row["pollutant"]: row["value"] or row["notation"] for row in read(out, "emissions")}
    assert (float(figures["Zn"]), figures["HCB"], figures["Pb"]) == (near(50_000 * 7 / 1e6), "NA", "NE")
    assert "# 2.C.6 Zinc production" in (out / "reports/iir/2C6.md").read_text("utf-8")

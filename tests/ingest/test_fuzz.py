"""Any input ends in a result or a refusal. NFR_METALS_FUZZ raises the number of tries."""

import io
import os
import random
import zipfile
from contextlib import suppress

import pytest

from nfr_metals.faults import Refusal
from tests.checks.test_checks import CLEAN
from tests.ingest.test_files import workbook
from tests.ingest.test_registers import EEA, TRI
from tests.support import Result, write

TRIES = int(os.environ.get("NFR_METALS_FUZZ", "8"))
PIECES = [
    b"",
    b'"',
    b",",
    b";",
    b"\n",
    b"\r",
    b"\0",
    b"\xff\xfe",
    b"-",
    b"9" * 30,
    b"1e308",
    b"0",
    b"%",
    b"NO",
    b"NE",
    b" ",
]
PIECES += ["²".encode(), "٣".encode(), "\ue000".encode(), b"=", b"[", b"<", b"'", b".", b"+", b"|", b"#N/A", b"2C7c"]


def mutated(content, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(content) + 1)
        piece = chance.choice([*PIECES, content[chance.randrange(len(content) + 1) :][:20]])
        content = content[:start] + piece + content[start + chance.choice([0, 1, 1, 2, 4, 30]) :]
    return content


def mutated_workbook(content, chance):
    if chance.random() < 0.3:
        return mutated(content, chance)
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(buffer, "w") as new:
        victim = chance.choice([name for name in old.namelist() if name.startswith("xl/") and "theme" not in name])
        for name in old.namelist():
            new.writestr(name, mutated(old.read(name), chance) if name == victim else old.read(name))
    return buffer.getvalue()


@pytest.mark.parametrize("kind", ["tables", "exports", "workbooks"])
def test_damaged_files(folder, out, kind):
    write(folder, **CLEAN, factors="+year / 2C5,,Pb,1.5,g/t,2019", technologies="2019,2C5,secondary,unabated,dry-esp,1")
    targets = sorted(folder.iterdir())
    if kind == "exports":
        (folder / "releases.csv").unlink()
        (folder / "releases").mkdir()
        targets = [folder / "releases" / name for name in ("eea.csv", "tri.csv")]
        for path, content in zip(targets, (EEA, TRI), strict=True):
            path.write_text(content, "utf-8")
    if kind == "workbooks":
        with Result(folder, out) as first:
            (folder / "national.xlsx").write_bytes(first.annex_i[0])
        targets = [folder / "activity.xlsx", folder / "national.xlsx"]
        workbook(targets[0], ["year", "nfr", "amount", "unit"], [2020, "2C5", 9000, "t"], formats={(1, 2): "00000"})
        for path in targets:
            path.with_suffix(".csv").unlink()
    with Result(folder, out) as sound_run:
        sound_run.validate()
    refused = 0
    for seed in range(TRIES):
        chance = random.Random(seed)
        path = chance.choice(targets)
        sound = path.read_bytes()
        path.write_bytes((mutated_workbook if kind == "workbooks" else mutated)(sound, chance))
        refused += 1
        with suppress(Refusal), Result(folder, out) as result:
            assert all(row["value"] >= 0 for row in result.rows("emissions", notation="")), seed
            assert result.findings is not None and result.table("uncertainty") is not None
            refused -= 1
        path.write_bytes(sound)
    assert 0 < refused < TRIES

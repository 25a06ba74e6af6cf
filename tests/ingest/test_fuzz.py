"""Any input ends in a result or a refusal. NFR_METALS_FUZZ raises the number of tries."""

import io
import os
import random
import zipfile
from contextlib import suppress

import pytest

from nfr_metals.faults import Refusal
from tests.ingest.folders import TABLES, grid, save, start
from tests.support import Result

TRIES = int(os.environ.get("NFR_METALS_FUZZ", "4"))
PIECES = [b"", b"\xff\xfe", b"9" * 30, b"1e308", b"NO", b"NE", b"#N/A", b"2C7c"]
PIECES += [sign.encode() for sign in "\",;\n\r\0-0% ²٣\ue000=[<'.+|"]
EXPORT = """\
countryName,reportingYear,EPRTRAnnexIMainActivity,FacilityInspireId,facilityName,TargetRelease,Pollutant,Releases
Germany,2020,2(e)(i),P2,"South Works, Ltd",AIR,Lead and compounds (as Pb),310.5
Germany,2019,2(e)(i),P9,Other Works,AIR,Lead and compounds (as Pb),250
"""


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
@pytest.mark.slow
def test_damaged_files(folder, out, kind):
    if kind == "tables":
        targets = sorted(start(folder, *TABLES).iterdir())
    elif kind == "exports":
        targets = [start(folder, "activity", "facilities", "facility_production") / "releases.csv"]
        targets[0].write_text(EXPORT, "utf-8")
    else:
        targets = [start(folder) / "activity.xlsx", folder / "national.xlsx"]
        save(targets[0], grid(TABLES["activity"]))
        with Result(folder, out) as first:
            targets[1].write_bytes(first.annex_i[0])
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
            assert len(result.table("uncertainty")), seed
            refused -= 1
        path.write_bytes(sound)
    assert refused, "the damage never reached the reader"

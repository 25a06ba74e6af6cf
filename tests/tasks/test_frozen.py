"""Finding and checking frozen submissions. The one of format version 1 stands in for any."""

import json
import shutil

import pytest
from filelock import FileLock

from nfr_metals.faults import Refusal
from nfr_metals.schemas.settings import Settings
from nfr_metals.stages.workspace import open_workspace
from nfr_metals.storage import freezing, frozen
from nfr_metals.storage.outputs import json_bytes
from tests.support import ROOT

RELEASED = ROOT / "tests/data/format-1/submissions/2025/v1.0"
SETTINGS = Settings(country="DE", submission=2026, first_year=2019, last_year=2020)


def put(place, **changes):
    """A copy of the released submission, sealed anew with other entries in its index."""
    shutil.copytree(RELEASED, place)
    if changes:
        index = json.loads((place / frozen.INDEX).read_bytes())
        (place / frozen.INDEX).write_bytes(json_bytes(frozen.sealed(index | changes)))
    return place


def to_windows_line_ends(place):
    for path in place.rglob("*"):
        if path.suffix in (".csv", ".toml", ".json", ".md", ".html"):
            path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))


@pytest.mark.parametrize("name", ["submissions/2025/final", "submissions/2025 sent/v1.0", "submissions/2031", "old/x"])
def test_a_submission_is_known_by_its_index_whatever_its_folder_is_called(folder, name):
    put(folder / name)
    assert frozen.find_previous(folder, SETTINGS).label == "2025 (v1.0)"
    with pytest.raises(Refusal, match="frozen already"):
        freezing.refuse_existing(folder, SETTINGS.model_copy(update={"submission": 2025}))


def test_the_previous_one_is_the_highest_version_of_the_newest_earlier_year_by_the_indexes(folder):
    for name, year, version in [("a", 2026, "v1.0"), ("b", 2025, "v1.10"), ("c", 2025, "v1.9"), ("d", 2024, "v3.0")]:
        put(folder / "submissions" / name, submission=year, version=version)
    assert frozen.find_previous(folder, SETTINGS).label == "2025 (v1.10)"


def test_the_users_own_folders_beside_it_are_left_alone(folder):
    put(folder / "submissions/2025/v1.0")
    put(folder / "_backup/newer", version="v2.0")
    for name in ("2025/2025-02-15 letters", "2025/v2.0", "2026/v1.0"):
        (folder / "submissions" / name).mkdir(parents=True)
        (folder / "submissions" / name / "submission.json").write_text('{"sent": true}')
    assert frozen.find_previous(folder, SETTINGS).label == "2025 (v1.0)"
    with pytest.raises(Refusal, match="the name is taken"):
        freezing.refuse_existing(folder, SETTINGS)


def test_an_edited_copy_is_passed_over_for_the_intact_one(folder):
    (put(folder / "submissions/2025/copy of v1.0") / "tables/emissions.csv").write_text("edited")
    intact = put(folder / "submissions/2025/v1.0")
    assert frozen.find_previous(folder, SETTINGS).folder == intact


def test_two_different_submissions_under_one_version_are_refused(folder):
    files = json.loads((put(folder / "submissions/one") / frozen.INDEX).read_bytes())["files"]
    other = put(folder / "submissions/two", files=files | {"tables/emissions.csv": files["tables/ghg.csv"]})
    shutil.copy(other / "tables/ghg.csv", other / "tables/emissions.csv")
    with pytest.raises(Refusal, match="with other figures"):
        frozen.find_previous(folder, SETTINGS)


@pytest.mark.parametrize("name", ["2025/v1.0", "renamed"])
def test_a_submission_that_has_lost_its_index_is_damaged_and_not_skipped(folder, name):
    put(folder / "submissions/2024/v1.0", submission=2024)
    (put(folder / "submissions" / name) / frozen.INDEX).unlink()
    with pytest.raises(Refusal, match="is damaged"):
        frozen.find_previous(folder, SETTINGS)


def test_damage_to_an_older_submission_stops_no_later_year(folder):
    (put(folder / "submissions/2019/v1.0") / frozen.INDEX).write_text("{")
    put(folder / "submissions/2025/v1.0")
    assert frozen.find_previous(folder, SETTINGS).label == "2025 (v1.0)"


def test_with_windows_line_ends_it_gives_the_same_tables_and_says_so(folder):
    to_windows_line_ends(put(folder))
    intact, changed = frozen.open_frozen(RELEASED), frozen.open_frozen(folder)
    assert (changed.tables(), changed.fingerprint) == (intact.tables(), intact.fingerprint)
    assert intact.findings == [] and "only the line ends differ" in changed.findings[0].message


def test_a_changed_figure_is_refused_whatever_the_line_ends(folder):
    to_windows_line_ends(put(folder))
    path = folder / "tables/emissions.csv"
    path.write_bytes(path.read_bytes().replace(b"0.0116", b"0.0117"))
    with pytest.raises(Refusal, match=r"emissions\.csv: it is missing or does not match"):
        frozen.open_frozen(folder)


def test_the_copy_of_a_killed_submit_is_removed_and_that_of_a_working_one_is_not(folder, out):
    for name in ("killed", "working"):
        put(folder / f".submitting-{name}" / "submission")
    with FileLock(folder / ".submitting-working" / "lock"), open_workspace(folder, out):
        assert [path.name for path in folder.iterdir()] == [".submitting-working"]

"""Publishing leaves all the old files or all the new ones, and nobody else's file is touched."""

import errno
import itertools
import multiprocessing
import os
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from nfr_metals.faults import Refusal
from nfr_metals.storage import swap
from nfr_metals.storage.outputs import Outputs
from tests.support import contents

OLD = {"tables/a.csv": b"old", "tables/b.csv": b"old", "reports/gone.xlsx": b"old"}
NEW = {"tables/a.csv": b"new", "tables/b.csv": b"new", "reports/c.md": b"new"}
needs_fork = pytest.mark.skipif(sys.platform != "linux", reason="it kills a forked process")


def put(out, files):
    outputs = Outputs(out)
    with outputs.locked():
        outputs.publish(files, {})
    return outputs


def state(out):
    return {name: content for name, content in contents(out).items() if name.startswith(("tables", "reports"))}


def is_killed(work, at_call):
    """Runs `work` in a process that dies without clean-up at its n-th operation on a file."""

    def child():
        calls = itertools.count()
        events = ("open", "os.rename", "os.remove", "os.mkdir", "os.rmdir")
        sys.addaudithook(lambda event, _: event in events and next(calls) == at_call and os._exit(9))
        work()

    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    process.join()
    assert process.exitcode in (0, 9)
    return process.exitcode == 9


@needs_fork
@pytest.mark.parametrize("has_foreign_file", [False, True])
@pytest.mark.slow
def test_a_kill_at_any_moment_leaves_one_whole_set(tmp_path, has_foreign_file):
    seen = set()
    for moment in itertools.count():
        out = tmp_path / str(moment)
        put(out, OLD)
        if has_foreign_file:
            (out / "mine.txt").write_text("mine")
        killed = is_killed(lambda out=out: put(out, NEW), moment)
        # File by file, a part of one set can be left, until the next command completes it.
        assert len(set(state(out).values())) <= 1 if has_foreign_file else state(out) in (OLD, NEW)
        with Outputs(out).locked():
            assert state(out) in (OLD, NEW)
        seen.add(state(out)["tables/a.csv"] if killed else b"whole")
        put(out, NEW)
        assert (state(out), (out / "mine.txt").exists()) == (NEW, has_foreign_file)
        if not killed:
            break
    assert seen == {b"old", b"new", b"whole"}


def test_a_full_disk_leaves_the_old_set(out):
    def fill(path):
        raise OSError(errno.ENOSPC, "No space left on device", str(path))

    put(out, OLD)
    with pytest.raises(Refusal, match="disk is full"):
        put(out, NEW | {"last": fill})
    assert state(out) == OLD
    put(out, NEW)
    assert state(out) == NEW


def test_a_file_open_in_excel_is_named_and_the_old_set_stays(out, monkeypatch):
    """As on Windows: no exchange of folders, and an open file cannot be moved."""
    put(out, OLD)
    deny_renames(monkeypatch, lambda _, target: target.match("old/tables/b.csv"))
    with pytest.raises(Refusal, match=r"out.tables.b\.csv.*open in Excel"):
        put(out, NEW)
    assert state(out) == OLD
    assert Outputs(out).manifest()


def test_other_peoples_files_are_never_replaced_and_edits_are_kept(out):
    put(out, OLD)
    (out / "reports/c.md").write_text("mine")
    with pytest.raises(Refusal, match="did not write"):
        put(out, NEW)
    (out / "reports/c.md").rename(out / "reports/d.md")
    (out / "tables/a.csv").write_text("edited")
    (rescued,) = put(out, NEW).rescued
    assert (state(out), rescued.read_text()) == (NEW | {"reports/d.md": b"mine"}, "edited")


@pytest.mark.parametrize("place", [".", "releases", "submissions/2026"])
def test_the_outputs_stay_out_of_the_inputs(folder, place):
    with pytest.raises(Refusal, match="a folder of its own"):
        Outputs(folder / place, folder)


def test_publishers_at_once_do_not_mix(out):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda files: put(out, files), [OLD, NEW] * 10))
    assert state(out) in (OLD, NEW)


@pytest.mark.parametrize("protected", [".", "tables", "tables/a.csv"])
def test_a_read_only_output_is_named_and_the_next_run_works(out, protected):
    put(out, OLD)
    mode = (out / protected).stat().st_mode
    (out / protected).chmod(0o555)
    with pytest.raises(Refusal, match="read-only; give yourself permission") as caught:
        put(out, NEW)
    assert (caught.value.faults[0].file, state(out)) == (str(out / protected), OLD)
    (out / protected).chmod(mode)
    put(out, NEW)
    assert state(out) == NEW


@needs_fork
def test_read_only_leftovers_of_an_earlier_run_are_cleared():
    def as_ordinary_user():
        if os.geteuid() == 0:
            os.setuid(65534)
        left = put(out, OLD).work / "new/tables"
        left.mkdir(parents=True)
        (left / "a.csv").touch()
        left.chmod(0o555)
        put(out, NEW)

    with tempfile.TemporaryDirectory() as place:
        Path(place).chmod(0o777)
        out = Path(place) / "out"
        assert not is_killed(as_ordinary_user, at_call=-1)
        assert state(out) == NEW


def test_a_run_that_must_wait_for_another_is_told(out):
    told = threading.Event()

    def second_run():
        with Outputs(out).locked(told.set):
            return "ran"

    with ThreadPoolExecutor(1) as pool:
        with Outputs(out).locked(lambda: pytest.fail("the first run need not wait")):
            second = pool.submit(second_run)
            assert told.wait(60)
            assert not second.done()
        assert second.result() == "ran"


def test_one_folder_has_one_lock_wherever_it_is_seen_from(out, monkeypatch):
    """The second sees it as a computer does that has mounted only this folder, after the first has published."""
    first = Outputs(out)
    with first.locked():
        first.publish(OLD, {})
        first.publish(NEW, {})
        monkeypatch.setattr(os.path, "ismount", lambda _: True)
        monkeypatch.setattr(swap, "CAN_EXCHANGE", False)

        def must_wait():
            raise TimeoutError

        moved = out.rename(out.with_name("another-name"))
        with pytest.raises(Refusal) as caught, Outputs(moved).locked(must_wait):
            pytest.fail("both hold the lock")
    assert isinstance(caught.value.__cause__, TimeoutError)
    assert [path.name for path in out.parent.iterdir()] == ["another-name"]


def deny_renames(monkeypatch, is_denied):
    """As on Windows. `is_denied` takes the number of the attempt and its target."""
    replace, attempts = Path.replace, itertools.count()

    def perhaps(source, target):
        if is_denied(next(attempts), target):
            raise PermissionError(errno.EACCES, "in use", str(source), None, str(target))
        return replace(source, target)

    monkeypatch.setattr(swap, "CAN_EXCHANGE", False)
    monkeypatch.setattr(swap, "PAUSES_S", (0, 0))
    monkeypatch.setattr(Path, "replace", perhaps)


RENAMES = range(9)
"""The journal, then three files and the manifest out, and as many in."""


@pytest.mark.parametrize("moment", RENAMES)
def test_a_rename_that_is_denied_for_a_moment_is_tried_again(out, monkeypatch, moment):
    put(out, OLD)
    deny_renames(monkeypatch, lambda attempt, _: attempt in (moment, moment + 1))
    put(out, NEW)
    assert state(out) == NEW


@pytest.mark.parametrize("moment", RENAMES)
def test_a_rename_that_stays_denied_brings_the_old_set_back(out, monkeypatch, moment):
    before = put(out, OLD).manifest()
    deny_renames(monkeypatch, lambda attempt, _: moment <= attempt < moment + 3)
    with pytest.raises(Refusal) as caught:
        put(out, NEW)
    assert (state(out), Outputs(out).manifest()) == (OLD, before)
    assert caught.value.as_list().startswith("Refused: 1 fault. The published files are as they were.")


def test_a_folder_that_is_left_half_published_says_so_and_is_completed_later(out, monkeypatch):
    put(out, OLD)
    with monkeypatch.context() as patch, pytest.raises(Refusal) as caught:
        deny_renames(patch, lambda attempt, _: attempt >= 6)
        put(out, NEW)
    assert "The output folder is incomplete" in caught.value.as_list()
    with pytest.raises(Refusal) as later, Outputs(out).locked():
        raise Refusal
    assert (state(out), later.value.outcome) == (NEW, "The published files have been renewed.")


def test_a_publishing_that_an_earlier_release_began_beside_the_folder_is_completed(out):
    put(out, OLD)
    beside = out.with_name(f".{out.name}.nfr-metals")
    for name, content in NEW.items():
        swap.write_durably(beside / "new" / name, content)
    swap.begin(beside, list(OLD), list(NEW))
    with Outputs(out).locked():
        assert (state(out), beside.exists()) == (NEW, False)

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
    replace = Path.replace

    def refuse(source, target):
        if source == out / "tables/b.csv":
            raise PermissionError(errno.EACCES, "in use", str(source))
        return replace(source, target)

    monkeypatch.setattr(swap, "exchange", lambda *_: False)
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(Refusal, match=r"b\.csv.*open in Excel"):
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

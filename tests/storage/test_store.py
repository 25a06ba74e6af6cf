"""The store holds one version of each asset, whole, inside the output folder."""

import itertools

import pyarrow as pa
import pytest

from nfr_metals.faults import Refusal
from nfr_metals.storage.outputs import Outputs
from nfr_metals.storage.store import Content, Entry, Store, as_files, sha256
from tests.storage.test_outputs import NEW, deny_renames, is_killed, needs_fork, put
from tests.support import contents


def prepared(value):
    files = as_files(Content({"figures": pa.table({"year": [2019, 2020], "value": [value] * 2})}), by_year="figures")
    entry = Entry("code", {}, {name: sha256(data) for name, data in files.items()})
    return dict.fromkeys(("first", "second"), (entry, files))


def store(out, assets):
    with Outputs(out).locked():
        Store(Outputs(out)).put(assets)


def values(out):
    own = Store(Outputs(out))
    return {value for asset in ("first", "second") for value in own.table(asset, "figures")["value"].to_pylist()}


@needs_fork
def test_a_kill_at_any_moment_leaves_all_the_old_assets_or_all_the_new(out):
    old, new, seen = prepared(1), prepared(2), set()
    for moment in itertools.count():
        store(out, old)
        killed = is_killed(lambda: store(out, new), moment)
        (value,) = values(out)
        if not killed:
            break
        seen.add(value)
    assert seen == {1, 2}


def test_it_does_not_grow(out):
    store(out, prepared(1))
    count = len(contents(out))
    store(out, prepared(2))
    assert (len(contents(out)), values(out)) == (count, {2})


@pytest.mark.parametrize("has_foreign_file", [False, True])
def test_it_lies_in_the_output_folder_and_outlasts_publishing(out, has_foreign_file):
    store(out, prepared(1))
    if has_foreign_file:
        (out / "mine.txt").touch()
    put(out, NEW)
    assert values(out) == {1}
    assert all(path.is_relative_to(out / ".assets") for path in out.parent.rglob("*.parquet"))


def test_an_index_that_is_held_open_is_named_without_a_word_of_excel(out, monkeypatch):
    store(out, prepared(1))
    deny_renames(monkeypatch, lambda _, target: target.name == "index.json")
    with pytest.raises(Refusal, match=r"index\.json: .*virus scanner") as caught:
        store(out, prepared(2))
    assert "Excel" not in str(caught.value)
    assert values(out) == {1}

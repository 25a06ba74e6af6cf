"""The stages read only what is stored, and only parts that belong together are published."""

import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from nfr_metals.faults import Refusal
from nfr_metals.stages import graph, versions
from nfr_metals.stages.stored import UndeclaredReadError
from nfr_metals.stages.workspace import open_workspace
from tests.lead_series import pb_from, published_pb, write_lead
from tests.support import ROOT, Result, publish, run_stages

COMPUTING = ("methods", "emissions", "analysis", "workbooks", "review")


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    place = tmp_path_factory.mktemp("first")
    publish(write_lead(place / "inventory", 1), place / "out")
    return place


@pytest.fixture
def published(first_run, tmp_path):
    """`folder` with 1 kt a year, published in `out`."""
    shutil.copytree(first_run, tmp_path, dirs_exist_ok=True)


@pytest.mark.slow
def test_only_the_first_stage_reads_the_folder(folder, out):
    with open_workspace(write_lead(folder, 1), out) as workspace:
        run_stages(workspace, "inputs")
    shutil.rmtree(folder)
    with open_workspace(folder, out) as workspace:
        run_stages(workspace, *COMPUTING, "chapter")
        workspace.publish()
    assert published_pb(out) == {2019: pb_from(1), 2020: pb_from(1)}


@pytest.mark.parametrize("example", ["austria", "epa-2006"])
@pytest.mark.slow
def test_tables_that_pass_through_the_store_are_those_of_one_calculation(out, example):
    folder = ROOT / "inputs" / example
    with Result(folder) as direct:
        published = publish(folder, out).tables
        assert [name for name, table in published.items() if table != direct.table(name)] == []
        assert [name for name in direct.tables.keys() - published.keys() if len(direct.table(name))] == []


@pytest.mark.usefixtures("published")
def test_parts_from_different_inputs_are_refused_with_the_remedy(folder, out):
    with open_workspace(write_lead(folder, 2), out) as workspace:
        run_stages(workspace, "inputs")
        with pytest.raises(Refusal, match=r"national_production.*different inputs: activity changed.*materialise"):
            run_stages(workspace, "emissions")
        run_stages(workspace, "methods", "emissions")
        with pytest.raises(Refusal, match=r"time_series.*different inputs"):
            workspace.publish()
    assert published_pb(out) == {2019: pb_from(1), 2020: pb_from(1)}


@pytest.mark.usefixtures("published")
def test_parts_from_other_code_are_refused(folder, out, monkeypatch):
    monkeypatch.setattr(versions, "code_version", lambda: "another")
    with open_workspace(folder, out) as workspace, pytest.raises(Refusal, match="another version"):
        workspace.publish()


def test_the_code_version_follows_the_factor_library(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "factors", tmp_path / "factors")
    monkeypatch.setenv("NFR_METALS_FACTORS", str(tmp_path / "factors"))
    uncached = versions.code_version.__wrapped__
    assert uncached() == versions.code_version()
    (tmp_path / "factors/countries.csv").write_text("")
    assert uncached() != versions.code_version()


@pytest.mark.usefixtures("published")
def test_a_data_version_changes_only_with_the_content(folder, out):
    def versions_after_reading():
        with open_workspace(folder, out) as workspace:
            run_stages(workspace, "inputs")
            return {asset: workspace.store.entries[asset].data_version for asset in graph.stages()["inputs"]}

    first = versions_after_reading()
    write_lead(folder, 1)
    assert versions_after_reading() == first
    write_lead(folder, 2)
    assert {asset for asset, version in versions_after_reading().items() if version != first[asset]} == {
        "activity",
        "inputs",
    }


@pytest.mark.usefixtures("published")
def test_a_stage_cannot_read_what_its_assets_are_not_made_from(folder, out):
    with open_workspace(folder, out) as workspace, pytest.raises(UndeclaredReadError):
        workspace.parents_of(["national_production"]).table("reductants")


@pytest.mark.usefixtures("published")
@pytest.mark.slow
def test_kept_years_stay_kept_when_an_asset_without_partitions_is_made_again(folder, out):
    publish(write_lead(folder, 2), out, years={2020})
    with open_workspace(folder, out, frozenset()) as workspace:
        workspace.run_stage("emissions", ["production"])
        assert workspace.store.table("production", "production")["amount_t"].to_pylist() == [1000, 2000]
        assert workspace.publish().tables["emissions"].num_rows == 2 * 26


@pytest.mark.usefixtures("published")
def test_a_damaged_store_is_refused_and_the_next_run_mends_it(folder, out):
    with open_workspace(folder, out) as workspace:
        (workspace.store.folder("emissions") / "tables/emissions/2019.parquet").write_bytes(b"")
        with pytest.raises(Refusal, match="damaged; run the whole series again"):
            workspace.publish()
    # The kept year then comes from the published files.
    publish(write_lead(folder, 2), out, years={2020})
    assert published_pb(out) == {2019: pb_from(1), 2020: pb_from(2)}


def test_nothing_is_published_from_an_empty_store(folder, out):
    said = r"settings, like \d+ other assets: it is not stored yet; run the whole series"
    with open_workspace(write_lead(folder, 1), out) as workspace, pytest.raises(Refusal, match=said):
        workspace.publish()


@pytest.mark.usefixtures("published")
@pytest.mark.slow
def test_two_runs_at_once_take_turns(folder, out, tmp_path):
    folders = [write_lead(folder, 2), write_lead(tmp_path / "other", 3)]
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(lambda own: publish(own, out), folders))
    assert [result.figure("Pb") for result in results] == [pb_from(2), pb_from(3)]
    assert published_pb(out) in [dict.fromkeys((2019, 2020), pb_from(kilotonnes)) for kilotonnes in (2, 3)]


@pytest.mark.parametrize("library", ["duckdb", "numpy", "matplotlib"])
def test_the_code_version_follows_the_libraries_that_shape_a_result(library, monkeypatch):
    before, installed = versions.code_version(), versions.metadata.version
    monkeypatch.setattr(versions.metadata, "version", lambda name: "99" if name == library else installed(name))
    assert versions.code_version.__wrapped__() != before

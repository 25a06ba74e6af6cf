import pytest

from tests.deployment import POSTGRES, daemon
from tests.lead_series import pb_from, published_pb, write_lead
from tests.support import wait_for, write


@pytest.mark.services
@pytest.mark.skipif(not POSTGRES, reason="Debian's PostgreSQL server is not installed")
def test_the_daemon_runs_the_schedule_of_several_inventories_on_postgresql(tmp_path):
    pytest.importorskip(
        "dagster_postgres", reason="the extra `postgres` is not installed", exc_type=ModuleNotFoundError
    )
    for name, kilotonnes in (("north", 1), ("south", 2)):
        write_lead(tmp_path / "inventories" / name, kilotonnes, (2020, 2020), options='schedule = "* * * * *"')
    write(tmp_path / "inventories" / "refused", options="unknown = 1")
    with daemon(tmp_path) as instance:
        assert "Postgres" in type(instance.run_storage).__name__
        runs = wait_for(lambda: len(done := [run for run in instance.get_runs() if run.is_finished]) > 1 and done)
        assert {run.tags["dagster/schedule_name"] for run in runs if run.is_success} == {"north_yearly", "south_yearly"}
    assert [published_pb(tmp_path / "outputs" / name) for name in ("north", "south")] == [
        {2020: pb_from(1)},
        {2020: pb_from(2)},
    ]

import re
import shutil
import subprocess

import pytest
from playwright.sync_api import expect, sync_playwright

import nfr_metals
from nfr_metals.defs.home import LOCATION
from tests.lead_series import pb_from, published_pb, write_lead
from tests.support import COMMAND, free_port, wait_for

CHROMIUM = shutil.which("chromium")
OFFLINE = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
YEARS = (2017, 2020)
STALE = """{
    assetNodes { assetKey { path } staleStatus }
    years: assetNodeOrError(assetKey: {path: ["inventory", "emissions"]}) { ... on AssetNode { staleStatusByPartition } }
}"""


@pytest.mark.services
@pytest.mark.skipif(not CHROMIUM, reason="chromium is not on PATH")
def test_a_backfill_from_the_browser_leaves_only_the_kept_years_stale(folder, out):
    nfr_metals.run(write_lead(folder, 1, YEARS), out)
    write_lead(folder, 2, YEARS)
    port = free_port()
    address = f"http://127.0.0.1:{port}"
    words = [*COMMAND, "ui", folder, "--out", out, "--port", str(port)]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as ui, sync_playwright() as playwright:
        try:
            assert any(address in line for line in ui.stdout)
            page = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE).new_page()
            page.set_default_timeout(120_000)

            def ask(query):
                return page.request.post(f"{address}/graphql", data={"query": query}).json()["data"]

            def staleness():
                answer = ask(STALE)
                others = {
                    node["assetKey"]["path"][-1] for node in answer["assetNodes"] if node["staleStatus"] != "FRESH"
                }
                return others, answer["years"]["staleStatusByPartition"]

            def ended_runs():
                runs = ask("{ runsOrError { ... on Runs { results { status } } } }")["runsOrError"]["results"]
                return [run["status"] for run in runs if run["status"] in ("SUCCESS", "FAILURE")]

            page.goto(f"{address}/locations/{LOCATION}/jobs/inventory_chosen_years")
            page.get_by_role("button", name="Materialize all").click()
            expect(page.get_by_text(re.compile(r"Launch runs to materialize \d+ assets"))).to_be_visible(
                timeout=120_000
            )
            assert staleness() == (set(), ["FRESH"] * 4)
            page.get_by_text("Select a partition or create one").click()
            for year in ("2018", "2019"):
                page.get_by_text(year).filter(visible=True).first.click()
            page.get_by_text("Launch runs to").click()
            page.get_by_role("button", name=re.compile("Launch")).click()
            backfills = "{ partitionBackfillsOrError { ... on PartitionBackfills { results { status } } } }"
            wait_for(lambda: ask(backfills)["partitionBackfillsOrError"]["results"])
            page.goto("about:blank")
            wait_for(lambda: len(ended_runs()) > 1)
            assert ended_runs() == ["SUCCESS"] * 2
            assert published_pb(out) == {2017: pb_from(1), 2018: pb_from(2), 2019: pb_from(2), 2020: pb_from(1)}
            assert staleness() == (set(), ["STALE", "FRESH", "FRESH", "STALE"])

            write_lead(folder, 2, (2017, 2021))
            wait_for(lambda: "2021" in str(ask("{ assetNodes { partitionKeys } }")))
        finally:
            ui.terminate()
    assert ui.returncode == 0

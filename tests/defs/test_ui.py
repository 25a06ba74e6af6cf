import re
import shutil
import subprocess

import pytest
from playwright.sync_api import expect, sync_playwright

from nfr_metals.defs.home import LOCATION
from tests.defs.test_definitions import activity, lead_by_year
from tests.support import COMMAND, free_port, near, publish, wait_for, write

CHROMIUM = shutil.which("chromium")
OFFLINE = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


@pytest.mark.skipif(not CHROMIUM, reason="chromium is not on PATH")
def test_a_backfill_of_two_years_from_the_browser(folder, out):
    publish(write(folder, years=(2017, 2020), activity=activity(1)), out)
    write(folder, years=(2017, 2020), activity=activity(2))
    port = free_port()
    address = f"http://127.0.0.1:{port}"
    words = [*COMMAND, "ui", folder, "--out", out, "--port", str(port)]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as ui, sync_playwright() as playwright:
        try:
            assert any(address in line for line in ui.stdout)
            page = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE).new_page()
            page.set_default_timeout(120_000)

            def ask(query):
                return page.request.post(f"{address}/graphql", data={"query": query}).text()

            page.goto(f"{address}/locations/{LOCATION}/jobs/inventory_chosen_years")
            expect(page.get_by_text("settings").filter(visible=True).last).to_be_visible(timeout=120_000)
            page.get_by_role("button", name="Materialize all").click()
            expect(page.get_by_text("Launch runs to materialize 41 assets")).to_be_visible(timeout=120_000)
            page.get_by_text("Select a partition or create one").click()
            for year in ("2018", "2019"):
                page.get_by_text(year).filter(visible=True).first.click()
            page.get_by_text("Launch runs to").click()
            page.get_by_role("button", name=re.compile("Launch")).click()
            wait_for(
                lambda: (
                    "status"
                    in ask("{ partitionBackfillsOrError { ... on PartitionBackfills { results { status } } } }")
                )
            )
            page.goto("about:blank")
            wait_for(
                lambda: re.search("SUCCESS|FAILURE", ask("{ runsOrError { ... on Runs { results { status } } } }"))
            )
            page.goto(f"{address}/assets/inventory/published")
            expect(page.get_by_text("tables/emissions.csv").first).to_be_visible(timeout=120_000)
            assert lead_by_year(out) == {2017: near(0.0018), 2018: near(0.0036), 2019: near(0.0036), 2020: near(0.0018)}

            page.goto("about:blank")
            write(folder, years=(2017, 2021))
            wait_for(lambda: '"2021"' in ask("{ assetNodes { partitionKeys } }"))
        finally:
            ui.terminate()
    assert ui.returncode == 0

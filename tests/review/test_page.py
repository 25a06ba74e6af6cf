import shutil

import pytest
from playwright.sync_api import expect, sync_playwright
from typer.testing import CliRunner

from nfr_metals.cli.commands import app
from tests.review.submissions import LEAD_PRIMARY, LEAD_TIER_1, long_table, on, rows
from tests.support import read

CHROMIUM = shutil.which("chromium")
OFFLINE = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
MARKUP = "</script><b id=injected>{{ 7 * 7 }}</b>"


@pytest.fixture
def printed(tmp_path, out):
    path = long_table(
        tmp_path / "<i>parties.csv",
        *(rows(year, on(17_203_700, LEAD_TIER_1)) for year in (2019, 2020)),
        rows(2019, on(1000, LEAD_PRIMARY), country="RO"),
        rows(2020, on(1000, LEAD_PRIMARY, Cd=1000), country="RO"),
        rows(2020, {"Pb": 1}, MARKUP, "RO"),
        rows(2020, {"Pb": 1}, country="\x1b[2JAtlantis"),
    )
    result = CliRunner().invoke(
        app, ["review", str(path), "--country", "all", "--out", str(out), "--strict"], color=True
    )
    assert result.exit_code == 1
    return result.output


def test_the_command_shows_progress_and_publishes_every_partys_tables(printed, out):
    assert "Reading ... 100%" in printed
    assert "[2JAtlantis" in printed
    assert "\x1b" not in printed
    assert "unit-slip RO 2C5 Cd 2020" in printed
    methods = {(row["country"], row["tables"], row["differ"]) for row in read(out, "methods")}
    assert methods == {("AT", "3-1", ""), ("RO", "3-3", ""), ("RO", "3-3", "Cd 1000")}


@pytest.mark.skipif(not CHROMIUM, reason="chromium is not on PATH")
@pytest.mark.usefixtures("printed")
def test_a_party_opens_to_its_questions_a_cell_to_its_series_and_text_stays_text(out):
    address = (out / "reports" / "review.html").as_uri()
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE).new_page()
        page.set_default_timeout(60_000)
        requests, errors = [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(address)
        austria, romania = (page.get_by_label(f"{name} 2C5") for name in ("Austria", "Romania"))
        colours = {cell.evaluate("cell => getComputedStyle(cell).backgroundColor") for cell in (austria, romania)}
        assert len(colours) == 2
        expect(austria.locator(".badge")).to_have_count(0)
        expect(romania.locator(".badge")).to_have_count(1)
        expect(page.get_by_text(MARKUP)).to_be_visible()
        expect(page.get_by_text("<i>parties.csv").first).to_be_visible()
        expect(page.locator("#injected, i")).to_have_count(0)

        romania.click()
        detail = page.locator("#detail")
        expect(detail.get_by_role("heading", name="Romania: 2C5 Lead production")).to_be_visible(timeout=60_000)
        expect(detail.get_by_text("3-3 (Primary lead, average technology")).to_be_visible()
        expect(detail.get_by_label("Cd by year").locator("circle")).to_have_count(2)
        expect(detail.get_by_text("times too high")).to_be_visible()
        page.get_by_text("All questions to Romania").click()
        expect(detail.get_by_role("heading", name="Romania", exact=True)).to_be_visible(timeout=60_000)
        expect(detail.get_by_text("times too high")).to_be_visible()
        page.get_by_text("All Parties").click()
        page.get_by_role("link", name="Austria", exact=True).click()
        expect(detail.get_by_role("heading", name="Austria", exact=True)).to_be_visible(timeout=60_000)
        expect(detail.get_by_text("times too high")).to_have_count(0)

        detail.get_by_role("link", name="2C5").first.click()
        label = detail.get_by_label("Implied production by year").get_by_text("17,203,700", exact=True)
        assert label.evaluate("label => label.getBBox().x") >= 0, "the axis cuts a digit off"
        assert (requests, errors) == ([address], [])

"""The Guidebook's defaults alone raise no warning, but for those that are about the choice of defaults."""

from nfr_metals.library.edition import TOTAL
from nfr_metals.library.editions import editions, newest
from tests.support import lead

LAST_YEAR = 2010


def mixes(edition):
    """Each process alone, and all of them together."""
    processes = edition.processes or ["own-name"]
    found = [*([process] for process in processes), processes]
    return [{process: 1000 * (process in mix) for process in processes} for mix in found]


def activity(*chosen):
    """A mix in every second year, with nothing between them, so that no two are one series. Last, the total."""
    lines = ["year, nfr, process, amount, unit"]
    for edition in chosen:
        made = dict(zip(range(1990, LAST_YEAR, 2), mixes(edition), strict=False))
        assert len(made) == len(mixes(edition))
        for year in range(1990, LAST_YEAR):
            amounts = made.get(year) or dict.fromkeys(made[1990], 0)
            lines += [f"{year}, {edition.nfr}, {process}, {amount}, t" for process, amount in amounts.items()]
        beside_total = [process for process in made[1990] if edition.total_covers_all and not edition.adds_up(process)]
        amounts = dict.fromkeys(beside_total, 0) | {edition.blank_process: 1000}
        lines += [f"{LAST_YEAR}, {edition.nfr}, {process}, {amount}, t" for process, amount in amounts.items()]
    return "\n".join(lines)


def warnings(result):
    rows = result.rows("findings", severity="warning")
    return [(row["check"], row["nfr"], row["year"]) for row in rows if row["check"] != "incomplete"]


def left_out(result):
    return [(row["nfr"], row["pollutant"]) for row in result.found("incomplete", severity="warning")]


def test_every_category_passes_but_for_a_total_outside_its_tables_scope(compute):
    result = compute(years=(1990, LAST_YEAR), activity=activity(*map(newest, editions())))
    assert {row["nfr"] for row in result.rows("contributions", process=TOTAL)} == set(editions()) - {"2C4", "2C7d"}
    assert warnings(result) == [("factor-scope", "2C3", LAST_YEAR), ("factor-scope", "2C7c", LAST_YEAR)]
    # Pig iron's default table lacks these two, which Tables 3-9 to 3-12 have. In 1998, converters have no pig iron.
    assert {("2C1", "Cd"), ("2C1", "As")} <= set(left_out(result))
    assert {nfr for nfr, _ in left_out(result)} == {"2C1"}


def test_the_older_edition_passes_but_for_being_older(compute):
    assert {nfr: sorted(years) for nfr, years in editions().items() if len(years) > 1} == {"2C5": [2009, 2023]}
    result = compute(
        years=(1990, LAST_YEAR), activity=activity(editions()["2C5"][2009]), options=lead("guidebook = 2009")
    )
    assert warnings(result) == [("outdated-guidebook", "2C5", None)]

"""Reports and figures that are too large to be believed, whatever the Guidebook's factors are."""

from collections.abc import Iterator, Mapping, Sequence

import pyarrow.compute as pc

from nfr_metals.checks.judgements import above
from nfr_metals.checks.plants import Plants
from nfr_metals.checks.registry import check
from nfr_metals.library.vocabulary import pollutants, unit_g
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.readers import Rows
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.analysis import NationalShare
from nfr_metals.schemas.tables.plants import SiteRelease
from nfr_metals.wording import figure

_MEASURED_BY = {"dust": "PM10", "pah": "PAH4"}
"""The register has one threshold for each of these kinds of pollutant."""


def _threshold_of(name: str, thresholds_kg: Mapping[str, float | None]) -> tuple[str, float | None]:
    """The pollutant whose threshold holds, and that threshold."""
    if thresholds_kg.get(name) is None and name in pollutants():
        name = _MEASURED_BY.get(pollutants()[name].kind, name)
    return name, thresholds_kg.get(name)


@check
def report_far_above_threshold(plants: Plants, releases: Rows[SiteRelease], settings: Settings) -> Iterator[Finding]:
    thresholds_kg = {name: pollutant.threshold_kg for name, pollutant in pollutants().items()} | settings.thresholds_kg
    is_wanted = (pc.field("medium") == "air") & pc.field("year").isin(list(settings.years))
    for release in releases.where(is_wanted):
        name, threshold_kg = _threshold_of(release.pollutant, thresholds_kg)
        amount_kg = (release.amount_g or 0) / 1e3
        if threshold_kg and above(times := amount_kg / threshold_kg, settings.checks.implausible_factor):
            message = (
                f"It reports {figure(amount_kg)} kg in {release.year}, {figure(times)} times the register's threshold "
                f"of {figure(threshold_kg)} kg of {name}. Check the unit with the plant, and mend it in corrections."
            )
            nfr = plants.homes[release.facility_id]
            yield Finding("implausible", message, release.year, nfr, release.pollutant, release.facility_id, size=times)


@check
def figure_above_rest_of_nation(shares: Sequence[NationalShare]) -> Iterator[Finding]:
    for row in shares:
        if above(row.share, 0.5):
            unit = pollutants()[row.pollutant].unit
            others = row.other_categories_g / unit_g(unit)
            message = (
                f"It exceeds all other categories together, which are {figure(others)} {unit} in {row.year}. "
                "Check the units, and that national holds every category."
            )
            yield Finding.about(row, "implausible", message, cause="national", size=row.share)

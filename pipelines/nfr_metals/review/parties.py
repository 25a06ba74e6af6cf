"""`review`: from the files to the reviews of one Party or of all."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals import wording
from nfr_metals.checks.findings_table import finding_rows
from nfr_metals.compute.engine import Calculation
from nfr_metals.compute.refusals import joined_faults
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.inventory import read_tables
from nfr_metals.ingest.submissions.figures import parties_of, party_submission
from nfr_metals.ingest.tables.source import File
from nfr_metals.library import editions
from nfr_metals.review.category_years import GivenProduction
from nfr_metals.review.inputs import Inputs, Progress, no_progress, open_inputs
from nfr_metals.review.party import PartyReview, review_party
from nfr_metals.review.questions import PartyFinding, weightiest_first
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.settings import Settings, stand_in_settings, this_year
from nfr_metals.schemas.tables.production import NationalProduction

ALL = "all"
_FAULTS_SHOWN = 3


@dataclass(frozen=True)
class Review:
    files: list[str]
    parties: list[PartyReview]
    findings: list[PartyFinding]
    """Of all Parties and of the files, the weightiest first."""


def _given_production(file: File, figures: pa.Table, settings: Settings) -> tuple[GivenProduction, list[Finding]]:
    """An `activity` table, with its gaps filled as in a run."""
    if not file.path.is_file():
        raise Refusal(Fault(str(file.path), "there is no such file"))
    years = {"first_year": pc.min(figures["year"]).as_py(), "last_year": pc.max(figures["year"]).as_py()}
    settings = settings.model_copy(update=years)
    inventory = read_tables(settings, {"activity": [file]})
    production: dict[tuple[int, str], dict[str, float]] = {}
    with closing(Calculation(settings, inventory.tables)) as calculation:
        if faults := inventory.faults["activity"] + joined_faults(calculation, set()).get("activity", []):
            raise Refusal(*faults)
        for row in calculation.records(NationalProduction):
            if row.amount_t is not None:
                production.setdefault((row.year, row.nfr), {})[row.process] = row.amount_t
    return production, inventory.findings + file.ledger.findings


def _without_projections(figures: pa.Table, faults: list[Fault]) -> pa.Table:
    is_future = pc.field("year") > this_year()
    for row in figures.filter(is_future).group_by("file").aggregate([("year", "distinct")]).to_pylist():
        remedy = "these years have not begun, so their figures are projections; remove their rows"
        faults.append(Fault(row["file"], remedy, value=wording.spans(row["year_distinct"])))
    return figures.filter(~is_future)


def _bad_rows(faults: list[Fault]) -> Finding:
    listed = Refusal(*faults).faults
    shown = " ".join(f"{fault}." for fault in listed[:_FAULTS_SHOWN])
    message = (
        f"{wording.counted(len(listed), 'fault')} in the rows of this Party, which is reviewed without those "
        f"figures. {shown} A review of this Party alone lists every fault."
    )
    return Finding("ignored-input", message)


def _unranked(country: str, findings: list[Finding]) -> Iterator[PartyFinding]:
    return (PartyFinding(country, row) for row in finding_rows(findings))


def _chosen(inputs: Inputs, country: str | None) -> dict[str, set[str]]:
    """For each Party, the names that its rows stand under. Rows without one are the Party's, if it is the only one."""
    named = sorted(parties_of(inputs.files))
    if country == ALL and len(named) > 1:
        return {party: {party} for party in [*named, ""]}
    party = inputs.one_party(None if country == ALL else country, "choose one with --country, or give --country all")
    return {party: {party, ""}}


def review(
    paths: Sequence[Path],
    activity: Path | None = None,
    country: str | None = None,
    decimal: str | None = None,
    progress: Progress = no_progress,
) -> Review:
    """Faults in the rows refuse the review of one Party. Among several, they are a warning of the Party's own."""
    inputs = open_inputs(paths, None if country == ALL else country, decimal, progress, goes_on=country == ALL)
    chosen, settings = _chosen(inputs, country), stand_in_settings()
    if activity and len(chosen) > 1:
        raise Refusal(Fault("--activity", "it is one Party's production; choose that Party with --country"))
    parties: list[PartyReview] = []
    findings: list[PartyFinding] = []
    all_faults: list[Fault] = []
    for done, (party, names) in enumerate(chosen.items()):
        progress("Reviewing", done / len(chosen))
        faults: list[Fault] = []
        figures = _without_projections(party_submission(inputs.files, names, faults).figures, faults)
        if faults and len(chosen) == 1:
            raise Refusal(*faults)
        all_faults += faults
        notes = [_bad_rows(faults)] if faults else []
        given: GivenProduction = {}
        if activity and len(figures):
            given, notes = _given_production(
                File(activity, activity.name, decimal, country=party or None), figures, settings
            )
        if len(figures):
            parties.append(review_party(party, figures, given, settings))
            findings += parties[-1].findings
        findings += _unranked(party, notes)
    progress("Reviewing", 1)
    files = [one.file.name for one in inputs.files]
    if not any(party.years for party in parties):
        remedy = f"it has no figures of {', '.join(editions.editions())}"
        raise Refusal(
            *all_faults
            or [
                Fault(
                    ", ".join(files)[:300], " ".join([f"{remedy}.", *(one.message for one in inputs.ledger.findings)])
                )
            ]
        )
    findings += _unranked(next(iter(chosen)) if len(chosen) == 1 else "", inputs.ledger.findings)
    return Review(files, parties, weightiest_first(findings))

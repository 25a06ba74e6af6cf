"""The published table of assumptions: the runs of years that SQL found, in words."""

from dataclasses import dataclass

import pyarrow as pa

from nfr_metals import wording
from nfr_metals.compute.engine import step
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.schemas.records import to_records, to_table
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.assumptions import KINDS, Assumption


@dataclass(frozen=True)
class _Run:
    """A row of `assumption_runs`."""

    kind: str
    nfr: str
    year: int
    last_year: int
    pollutants: list[str]
    share: float
    is_confidential: bool


def _message(run: _Run) -> str:
    kind, share = KINDS[run.kind], wording.percent(run.share)
    weight = (
        f"That lowers a figure by up to {share}" if run.kind == "capped" else f"Up to {share} of a figure rests on it"
    )
    return f"{kind.taken}. {weight}. To replace it, give {kind.remedy}."


@step("assumption_runs")
def assumptions(tables: Tables) -> pa.Table:
    rows = [
        Assumption(
            kind=run.kind,
            nfr=run.nfr,
            year=run.year,
            last_year=run.last_year,
            pollutants=", ".join(name for name in (*pollutants(), "CO2") if name in run.pollutants),
            share=run.share,
            message=_message(run),
            is_confidential=run.is_confidential,
        )
        for run in to_records(_Run, tables.table("assumption_runs"))
    ]
    return to_table(Assumption, rows)

"""The findings, as they are published, and what a run reads of the previous submission's sign-off."""

from typing import Annotated

from nfr_metals.schemas.findings import CHECKS
from nfr_metals.schemas.records import PUBLIC, Public, Rule, stored_table

NEW, INHERITED = "new", "inherited"


@stored_table("findings", published=True)
class FindingRow:
    """One row per finding, new warnings first. A run of years is one row, and so are pollutants with one cause."""

    check: Annotated[str, PUBLIC, Rule(allowed=tuple(CHECKS)), "The check that raised it."]
    severity: Annotated[str, PUBLIC, Rule(allowed=("info", "warning")), "A warning, or for information."]
    year: Annotated[int | None, PUBLIC, "Its first year."]
    last_year: Annotated[int | None, PUBLIC, "Its last year, where it has several."]
    nfr: Annotated[str, PUBLIC, "NFR category."]
    pollutant: Annotated[str, PUBLIC, "Blank where it is about several pollutants, or none."]
    facility_id: Annotated[str, PUBLIC, "The plant's id."]
    message: Annotated[str, PUBLIC, "What was found, and what to do."]
    explanation: Annotated[str, PUBLIC, "The compiler's note."]
    national_share: Annotated[float | None, PUBLIC, "Its figure's largest share of the national total (0 to 1)."] = None
    is_significant: Annotated[bool, PUBLIC, "That share reaches significance_pct."] = False
    status: Annotated[
        str, PUBLIC, Rule(allowed=(NEW, INHERITED)), "New, or inherited from the previous submission."
    ] = NEW
    is_open: Annotated[bool, PUBLIC, "A warning that still needs a note, so that --strict fails on it."] = False
    by: Annotated[str, PUBLIC, "Who wrote the note."] = ""
    date: Annotated[str, PUBLIC, "When the note was written."] = ""
    facility_name: Annotated[str, PUBLIC, "The plant's name."] = ""
    pollutants: Annotated[str, PUBLIC, "All pollutants that it is about, joined by +, where they are several."] = ""
    kind: Annotated[str, PUBLIC, "Which of the check's rules raised it."] = ""

    @property
    def years(self) -> range:
        return range(self.year, (self.last_year or self.year) + 1) if self.year else range(0)


@stored_table("previous_findings", asset="previous")
class PreviousFinding:
    """The findings of the previous frozen submission. A column that older ones lack has a default."""

    check: str
    year: int | None
    last_year: int | None
    nfr: str
    pollutant: str
    facility_id: str
    message: str
    explanation: str
    pollutants: str = ""
    kind: str = ""
    status: str = ""
    """Blank in a submission that was frozen before findings had a status and a kind."""


@stored_table("old_notes", asset="notes")
class OldNote:
    """One row per note that already stood in the previous frozen submission."""

    note_file: Public[str]
    note_row: Public[int]

"""One cause is one finding: the words of a row that several pollutants share."""

from collections.abc import Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.schemas.findings import Finding

POLLUTANTS = "{pollutants}"
_MOST_DETAILS = 3


@dataclass(frozen=True)
class SharedFinding(Finding):
    """It shares a row with those of the same kind, category and years. Its `message` is for a row of its own."""

    opening: str = ""
    """A sentence on the cause."""
    heading: str = ""
    """A sentence in which POLLUTANTS stands for the names."""
    detail: str = ""
    """What follows its pollutant's name, in brackets."""
    advice: tuple[str, ...] = ()
    closing: str = ""


def shared_message(findings: Sequence[SharedFinding]) -> str:
    """`findings` has the weightiest first. Only the first few get their details, and each sentence stands once."""
    named = [finding for finding in findings if finding.pollutant]
    names = [
        f"{finding.pollutant} ({finding.detail})" if finding.detail and place < _MOST_DETAILS else finding.pollutant
        for place, finding in enumerate(named)
    ]
    sentences = [
        *(finding.opening for finding in findings),
        *(finding.heading.replace(POLLUTANTS, wording.listed(names)) for finding in named[:1]),
        *(sentence for finding in findings for sentence in finding.advice),
        findings[0].closing,
    ]
    return " ".join(dict.fromkeys(filter(None, sentences)))

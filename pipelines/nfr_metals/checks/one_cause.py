"""One cause is one finding: the words of a row that several pollutants share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from nfr_metals import wording
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by

POLLUTANTS = "{pollutants}"
POLLUTANT_PLACES = {name: place for place, name in enumerate(["", *pollutants(), "CO2"])}
_MOST_DETAILS = 3


def in_annex_order(names: Iterable[str]) -> list[str]:
    return sorted(set(names) - {""}, key=POLLUTANT_PLACES.__getitem__)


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

    @classmethod
    def of(cls, check: str, year: int, nfr: str, pollutant: str, words: str, *advice: str) -> "SharedFinding":
        """One whose words fit one pollutant as well as several. They hold POLLUTANTS, unless it has no pollutant."""
        message = " ".join([words.replace(POLLUTANTS, pollutant), *advice])
        opening, heading = ("", words) if pollutant else (words, "")
        return cls(check, message, year, nfr, pollutant, cause=words, opening=opening, heading=heading, advice=advice)


def _names(findings: Sequence[SharedFinding]) -> str:
    return wording.listed(
        f"{finding.pollutant} ({finding.detail})" if finding.detail and place < _MOST_DETAILS else finding.pollutant
        for place, finding in enumerate(findings)
    )


def shared_message(findings: Sequence[SharedFinding]) -> str:
    """`findings` has the weightiest first. Only the first few get their details, and each sentence stands once."""
    by_heading = group_by(findings, lambda finding: finding.heading)
    sentences = [
        *(finding.opening for finding in findings),
        *(heading.replace(POLLUTANTS, _names(own)) for heading, own in by_heading.items()),
        *(sentence for finding in findings for sentence in finding.advice),
        findings[0].closing,
    ]
    return " ".join(dict.fromkeys(filter(None, sentences)))

"""A finding, and the checks that can raise one."""

from dataclasses import dataclass
from typing import Literal, Protocol

Severity = Literal["warning", "info"]


class OfFigure(Protocol):
    """Any record that belongs to one figure."""

    @property
    def year(self) -> int: ...

    @property
    def nfr(self) -> str: ...

    @property
    def pollutant(self) -> str: ...


@dataclass(frozen=True)
class Finding:
    check: str
    message: str
    year: int | None = None
    nfr: str = ""
    pollutant: str = ""
    facility_id: str = ""
    severity: Severity = "warning"
    cause: str = ""
    """Consecutive years with the same cause become one row."""
    size: float = 0
    """The row of a run of years shows the message of its largest size."""
    remedy: str = ""
    """What to do, where it stands apart from the message so that `review` can put its question there."""
    kind: str = ""
    """Which of the check's rules raised it. It is the name of the check's function unless that gives another."""
    pollutants: str = ""
    """All whose figures it is about, joined by +, where that is not just `pollutant`."""
    last_year: int | None = None
    """Only for a finding that stands for all years from `year` on as one, and is never split."""
    is_step: bool = False
    """It is about the change from the year before."""

    @property
    def years(self) -> range:
        return range(self.year - self.is_step, (self.last_year or self.year) + 1) if self.year else range(0)

    @classmethod
    def about(
        cls,
        figure: OfFigure,
        check: str,
        message: str,
        *,
        facility_id: str = "",
        severity: Severity = "warning",
        cause: str = "",
        size: float = 0,
        remedy: str = "",
    ) -> "Finding":
        """A finding on the year, category and pollutant of a record."""
        year, nfr, pollutant = figure.year, figure.nfr, figure.pollutant
        return cls(check, message, year, nfr, pollutant, facility_id, severity, cause, size, remedy)


@dataclass(frozen=True)
class CheckWords:
    fault: str
    """What a finding means. The chapter prints it, since a finding's own message may hold confidential figures."""
    must_hold: str
    """What is so where the check passes."""


# Worst first.
CHECK_WORDS = {
    "stale-year": CheckWords(
        "A kept year would change with today's inputs", "Every kept year is what today's inputs would give."
    ),
    "implausible": CheckWords(
        "A report or figure is too large to be believed",
        "No report is far beyond the register's threshold, and no figure exceeds the rest of the nation.",
    ),
    "unit-slip": CheckWords(
        "A factor is off by about a power of 1,000",
        "No own or implied factor is about a power of 1,000 from the default.",
    ),
    "double-counting": CheckWords("An emission may be counted twice", "Each emission is counted in one category only."),
    "facilities-exceed-total": CheckWords(
        "The plants' reports exceed the category's figure",
        "The plants' reports add up to no more than the category's figure.",
    ),
    "dust-order": CheckWords(
        "The dust fractions or the PAHs do not fit together",
        "BC ≤ PM2.5 ≤ PM10 ≤ TSP, PAH4 fits its parts, and the dust factors come from one source.",
    ),
    "metals-exceed-dust": CheckWords(
        "The metals add up to more than the dust", "The metals but Hg add up to no more than TSP."
    ),
    "included-elsewhere": CheckWords(
        "The category that should include the emission has no figure",
        "Where a figure is IE, the category that includes it has a number.",
    ),
    "ignored-input": CheckWords(
        "A file, column or row of the inputs was not used",
        "Every file, sheet, column and factor of the inputs is used.",
    ),
    "ambiguous-number": CheckWords(
        "A number in the inputs has two readings", "Every number in the inputs has one reading."
    ),
    "facility-renumbered": CheckWords(
        "A listed plant seems to have another id in the register",
        "Every listed plant has the id that the register gives it.",
    ),
    "unallocated": CheckWords(
        "A part of a plant's release goes to no category", "The shares of each release in allocation sum to 1."
    ),
    "annex-i": CheckWords(
        "The Annex I or Annex IV workbook needs attention",
        "The Annex I and Annex IV workbooks are filled, and their totals are up to date.",
    ),
    "annex-vi": CheckWords(
        "The Annex VI workbook needs attention", "Every large point source has what Annex VI asks for."
    ),
    "outside-grid": CheckWords(
        "A place lies outside the EMEP grid", "Every plant and proxy lies within the EMEP domain."
    ),
    "projection-ratio": CheckWords(
        "A ratio of the projections is doubtful or missing",
        "The ratios of the projections are plausible, and reach the estimates too.",
    ),
    "frozen-submission": CheckWords(
        "The line ends of a frozen submission were changed",
        "The previous submission is byte for byte as it was frozen.",
    ),
    "confidential-derivable": CheckWords(
        "Confidential production can be worked out from published figures",
        "No confidential amount can be worked out from published figures.",
    ),
    "incomplete": CheckWords("Part of the production is not estimated", "All production is known and has a factor."),
    "assumed": CheckWords(
        "A large part of a figure rests on an assumption", "No large part of a figure rests on an assumption."
    ),
    "factor-outside-interval": CheckWords(
        "The implied factor is outside the Guidebook's interval",
        "Every implied factor is inside the 95 % interval of the Guidebook's default.",
    ),
    "factor-scope": CheckWords(
        "A factor was made for other production than the category has",
        "Each factor is applied to what it was made for, and reaches all that it seems to.",
    ),
    "facility-unusable": CheckWords(
        "A plant's report could not be used", "Every report of a listed plant can enter its figure."
    ),
    "facility-outlier": CheckWords(
        "A plant's report is far from its other years", "Every report is in line with the plant's other years."
    ),
    "unreported-above-threshold": CheckWords(
        "The estimate for a silent plant is above the register's threshold",
        "The estimate for a silent plant is under the register's threshold.",
    ),
    "low-coverage": CheckWords(
        "An implied factor rests on under half of production", "An implied factor rests on at least half of production."
    ),
    "remainder-fallback": CheckWords(
        "The chosen factor for the remainder could not be used",
        "The remainder takes the factor that the settings choose.",
    ),
    "ghg-plausibility": CheckWords(
        "A greenhouse gas figure is implausible",
        "Carbon contents and CO2 are in line with the defaults, the monitors and the year before.",
    ),
    "series-jump": CheckWords(
        "A figure jumps from one year to the next", "No figure doubles or halves from one year to the next."
    ),
    "method-break": CheckWords(
        "The implied factor moves with a change of method",
        "A change of method between two years leaves the implied factor about where it was.",
    ),
    "key-category-tier-1": CheckWords(
        "A key category is estimated at Tier 1", "Every key category is estimated above Tier 1."
    ),
    "recalculation": CheckWords(
        "A figure moved since the previous submission", "No figure moved far since the previous submission."
    ),
    "outdated-guidebook": CheckWords(
        "A newer edition of the Guidebook exists", "The newest edition of the Guidebook is in use."
    ),
    "unmatched-note": CheckWords("A note explains no finding", "Every note on a check explains a finding."),
    "unlisted-facility": CheckWords(
        "A non-ferrous plant that releases lead is not listed",
        "Every non-ferrous plant of the register that releases lead is listed.",
    ),
    "gap-filled": CheckWords("A missing value was filled", "Every value is given, or is named as filled."),
}
CHECKS = {name: words.fault for name, words in CHECK_WORDS.items()}

"""A finding, and the checks that can raise one."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    check: str
    message: str
    year: int | None = None
    nfr: str = ""
    pollutant: str = ""
    facility_id: str = ""
    severity: str = "warning"
    cause: str = ""
    """Consecutive years with the same cause become one row."""
    size: float = 0
    """The row of a run of years shows the message of its largest size."""


# Worst first. The chapter prints these words, since a finding's own message may hold confidential figures.
CHECKS = {
    "stale-year": "A kept year would change with today's inputs",
    "implausible": "A report or figure is too large to be believed",
    "unit-slip": "The implied factor is off by about a power of 1,000",
    "double-counting": "An emission may be counted twice",
    "facilities-exceed-total": "The plants' reports exceed the category's figure",
    "dust-order": "The dust fractions are out of order",
    "metals-exceed-dust": "The metals add up to more than the dust",
    "included-elsewhere": "The category that should include the emission has no figure",
    "ignored-input": "A file, column or row of the inputs was not used",
    "ambiguous-number": "A number in the inputs has two readings",
    "facility-renumbered": "A listed plant seems to have another id in the register",
    "unallocated": "A part of a plant's release goes to no category",
    "annex-i": "The Annex I workbook needs attention",
    "annex-vi": "The Annex VI workbook needs attention",
    "confidential-derivable": "Confidential production can be worked out from published figures",
    "incomplete": "Part of the production is not estimated",
    "factor-outside-interval": "The implied factor is outside the Guidebook's interval",
    "factor-scope": "A default factor is applied outside its scope",
    "facility-unusable": "A plant's report could not be used",
    "facility-outlier": "A plant's report is far from its other years",
    "unreported-above-threshold": "The estimate for a silent plant is above the register's threshold",
    "low-coverage": "An implied factor rests on under half of production",
    "remainder-fallback": "The chosen factor for the remainder could not be used",
    "ghg-plausibility": "A greenhouse gas figure is implausible",
    "series-jump": "A figure jumps from one year to the next",
    "method-break": "The implied factor moves with a change of tier",
    "key-category-tier-1": "A key category is estimated at Tier 1",
    "recalculation": "A figure moved since the previous submission",
    "outdated-guidebook": "A newer edition of the Guidebook exists",
    "unmatched-note": "A note explains no finding",
    "unlisted-facility": "A non-ferrous plant that releases lead is not listed",
    "gap-filled": "A missing value was filled",
}

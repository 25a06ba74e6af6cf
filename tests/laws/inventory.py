"""A made-up inventory as typed rows. The generator makes it, the model reads it, and `write` gives it to the product."""

import csv
import json
from dataclasses import asdict, dataclass, field, fields, replace
from pathlib import Path

from nfr_metals.library.editions import Edition, editions, newest

Amount = float | str
"""A number, a notation key, or "" for a blank cell."""


@dataclass(frozen=True)
class Options:
    """A category's settings, with the defaults of the manual."""

    guidebook: int | None = None
    tier: int = 3
    remainder: str = "auto"
    facilities_complete: bool = False
    cap_at_threshold: bool = False
    splice: str = "none"
    extrapolate: str = "none"
    trend_years: int = 5
    split_total: str = "none"
    splice_years: tuple[int, ...] = ()
    own_processes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Span:
    first_year: int | None = None
    last_year: int | None = None

    def holds(self, year: int) -> bool:
        return (self.first_year or year) <= year <= (self.last_year or year)


@dataclass(frozen=True)
class Activity:
    year: int
    nfr: str
    process: str
    amount: Amount
    unit: str = "t"
    route: str = ""
    uncertainty_pct: float | None = None
    confidential: str = ""


@dataclass(frozen=True)
class Surrogate:
    year: int
    nfr: str
    process: str
    value: float


@dataclass(frozen=True)
class TechnologyShare:
    year: int
    nfr: str
    process: str
    technology: str
    abatement: str
    share: float


@dataclass(frozen=True)
class OwnFactor:
    year: int | None
    nfr: str
    process: str
    technology: str
    pollutant: str
    value: float
    unit: str = "g/t"
    lower: float | None = None
    upper: float | None = None
    source: str = ""
    facility_id: str = ""


@dataclass(frozen=True)
class Estimate:
    year: int
    nfr: str
    pollutant: str
    value: float
    covers: str
    tier: int | None
    unit: str = "kg"


@dataclass(frozen=True)
class OwnEfficiency:
    nfr: str
    device: str
    pollutant: str
    efficiency: float
    lower: float | None = None
    upper: float | None = None


@dataclass(frozen=True)
class NotationKey(Span):
    nfr: str
    pollutant: str
    notation: str


@dataclass(frozen=True)
class Facility(Span):
    facility_id: str
    name: str
    nfr: str
    process: str
    capacity_t: float | None = None
    technology: str = ""
    abatement: str = ""
    route: str = ""
    confidential: str = ""


@dataclass(frozen=True)
class FacilityProduction:
    year: int
    facility_id: str
    nfr: str
    process: str
    amount: Amount
    unit: str = "t"


@dataclass(frozen=True)
class Release:
    year: int
    facility_id: str
    pollutant: str
    amount: Amount
    unit: str = "kg"
    medium: str = "air"


@dataclass(frozen=True)
class Correction:
    year: int
    facility_id: str
    pollutant: str
    reported: float
    corrected: Amount
    unit: str = "kg"
    reason: str = "The operator's letter"


@dataclass(frozen=True)
class Allocation(Span):
    facility_id: str
    pollutant: str
    nfr: str
    share: float


@dataclass
class Inventory:
    """Each list is the input table of its name. `dataclasses.replace` makes a variant."""

    years: range
    options: dict[str, Options]
    more_settings: str = "[uncertainty]\ndraws = 100\n[ghg]"
    activity: list[Activity] = field(default_factory=list)
    surrogates: list[Surrogate] = field(default_factory=list)
    technologies: list[TechnologyShare] = field(default_factory=list)
    factors: list[OwnFactor] = field(default_factory=list)
    estimates: list[Estimate] = field(default_factory=list)
    efficiencies: list[OwnEfficiency] = field(default_factory=list)
    notation_keys: list[NotationKey] = field(default_factory=list)
    facilities: list[Facility] = field(default_factory=list)
    facility_production: list[FacilityProduction] = field(default_factory=list)
    releases: list[Release] = field(default_factory=list)
    corrections: list[Correction] = field(default_factory=list)
    allocation: list[Allocation] = field(default_factory=list)

    def air_kg(self) -> dict[tuple[int, str, str], Amount]:
        """By year, plant and pollutant, once corrected. A confidential or withdrawn release is text."""
        amounts = {
            (row.year, row.facility_id, row.pollutant): row.amount for row in self.releases if row.medium == "air"
        }
        return amounts | {(row.year, row.facility_id, row.pollutant): row.corrected for row in self.corrections}

    def edition(self, nfr: str) -> Edition:
        guidebook = self.options[nfr].guidebook
        edition = editions()[nfr][guidebook] if guidebook else newest(nfr)
        return replace(edition, declared_processes=self.options[nfr].own_processes)

    def tables(self) -> dict[str, list]:
        values = {column.name: getattr(self, column.name) for column in fields(self)}
        return {name: rows for name, rows in values.items() if isinstance(rows, list) and rows}

    def write(self, folder: Path) -> Path:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "inventory.toml").write_text(self._settings(), "utf-8")
        for name, rows in self.tables().items():
            with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, [column.name for column in fields(rows[0])], lineterminator="\n")
                writer.writeheader()
                writer.writerows(vars(row) for row in rows)
        return folder

    def _settings(self) -> str:
        lines = [
            'country = "DE"',
            "submission = 2026",
            f"first_year = {self.years[0]}",
            f"last_year = {self.years[-1]}",
        ]
        for nfr, options in self.options.items():
            lines.append(f"[category.{nfr}]")
            lines += [f"{key} = {json.dumps(value)}" for key, value in asdict(options).items() if value is not None]
        return "\n".join([*lines, self.more_settings, ""])

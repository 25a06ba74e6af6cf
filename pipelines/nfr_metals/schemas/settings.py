"""The keys of inventory.toml."""

import datetime
import re
import warnings
import zoneinfo
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, Field, ValidationInfo, field_validator

from nfr_metals import limits
from nfr_metals.library import editions, vocabulary
from nfr_metals.schemas.cron import checked_cron
from nfr_metals.schemas.downloads import Download, RegisterMapping, joined_thresholds_kg
from nfr_metals.schemas.section import Amount, not_flag
from nfr_metals.schemas.section import Section as Section


def _folded(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


def _version(text: str) -> str:
    # It names a folder, on Windows too.
    if re.fullmatch(r"[vV]?\d{1,8}(\.\d{1,8}){0,3}([-_.]?[A-Za-z][A-Za-z0-9]{0,19})?", text):
        return text
    raise ValueError('expected a version such as "v1.0"')


def _timezone(text: str) -> str:
    try:
        return zoneinfo.ZoneInfo(text).key
    except (KeyError, ValueError, OSError):
        raise ValueError('expected a time zone such as "UTC" or "Europe/Berlin"') from None


def _encoding(text: str) -> str:
    try:
        if b"a,1".decode(text) == "a,1":
            return text
    except (LookupError, ValueError):
        pass
    raise ValueError('expected a code page such as "cp1250"')


def _process_name(text: str) -> str:
    if name := vocabulary.slug(text):
        return name
    raise ValueError('expected a name such as "foundries"')


Folded = BeforeValidator(_folded)
Whole = Annotated[int, BeforeValidator(not_flag)]
Year = Annotated[Whole, Field(ge=limits.FIRST_YEAR, le=limits.LAST_YEAR)]


class Category(Section):
    guidebook: Whole | None = None
    tier: Whole = Field(default=3, ge=1, le=3)
    remainder: Annotated[Literal["auto", "technology", "implied", "tier1"], Folded] = "auto"
    facilities_complete: bool = False
    cap_at_threshold: bool = False
    splice: Annotated[Literal["none", "overlap"], Folded] = "none"
    splice_years: list[Year] = Field(default=[], max_length=limits.YEARS)
    extrapolate: Annotated[Literal["none", "nearest", "trend"], Folded] = "none"
    trend_years: Whole = Field(default=5, ge=1, le=limits.YEARS)
    split_total: Annotated[Literal["none", "shares"], Folded] = "none"
    combustion_pollutants: list[Annotated[str, AfterValidator(lambda text: vocabulary.pollutant(text))]] | None = None
    own_processes: list[Annotated[str, AfterValidator(_process_name)]] = Field(default=[], max_length=100)
    activity_name: str | None = Field(default=None, min_length=1, max_length=200)


class Uncertainty(Section):
    draws: Whole = Field(default=10_000, ge=100, le=limits.DRAWS)
    seed: Whole = Field(default=0, ge=0)
    activity_pct: Amount = 10
    report_pct: Amount = 30
    factor_lower_pct: Amount = Field(default=50, le=100)
    factor_upper_pct: Amount = 100
    filled_pct_per_year: Amount = 5
    plant_production_pct: Amount = 20
    shared_pct: Amount = 20
    derived_pct: Amount = 30
    capped_pct: Amount = Field(default=50, le=100)


class Checks(Section):
    only_new: bool = False
    assumed_pct: Amount = Field(default=25, le=100)
    dominance_pct: Amount = Field(default=85, le=100)
    interval_margin_pct: Amount = 0
    slip_factor: Amount = Field(default=3, ge=1, le=30)
    dust_margin_pct: Amount = 0
    jump_factor: Amount = Field(default=2, gt=1)
    method_break_pct: Amount = 25
    facilities_margin_pct: Amount = 0
    implausible_factor: Amount = Field(default=10_000, gt=1)
    low_coverage_pct: Amount = Field(default=50, le=100)
    extrapolated_years: Whole = Field(default=3, ge=0, le=limits.YEARS)
    significance_pct: Amount = Field(default=2, le=100)
    outlier_factor: Amount = Field(default=10, gt=1)
    outlier_years: Whole = Field(default=3, ge=1, le=limits.YEARS)
    key_category_pct: Amount = Field(default=80, gt=0, le=100)
    recalculation_pct: Amount = 10
    carbon_content_pct: Amount = 20
    low_co2_factor: Amount = Field(default=3, gt=1)
    high_co2_factor: Amount = Field(default=10, gt=1)
    co2_change_pct: Amount = 20
    measured_co2_pct: Amount = 20


class Ghg(Section):
    gwp: Annotated[Literal["SAR", "AR4", "AR5", "AR6"], BeforeValidator(lambda value: str(value).upper())] = "AR5"
    thresholds_t: list[Amount] = Field(default=[1000, 10_000, 25_000, 100_000], max_length=100)


class Projections(Section):
    years: list[Year] = Field(default=[2025, 2030, 2035, 2040, 2045, 2050], max_length=limits.YEARS)
    base_year: Year | None = None


class Grid(Section):
    years: list[Year] = Field(default=[], max_length=limits.YEARS)


Downloads = Annotated[
    list[Download], BeforeValidator(lambda value: [value] if isinstance(value, dict) else value), Field(max_length=200)
]
"""A single one may be written as [download]."""


class RegisterSettings(BaseModel):
    """What it takes to read a register, from a settings file that need hold nothing else."""

    country: Annotated[str, AfterValidator(vocabulary.country)] | None = None
    decimal: Literal[",", "."] | None = None
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    mapping: RegisterMapping | None = Field(default=None, alias="register")
    download: Downloads = Field(default_factory=list)


# Every class has ABCMeta's method `register`, and pydantic warns about a field of that name.
warnings.filterwarnings("ignore", 'Field name "register" in "Settings"')


class Settings(Section):
    country: Annotated[str, AfterValidator(vocabulary.country)]
    submission: Year
    first_year: Year
    last_year: Year
    version: Annotated[str, AfterValidator(_version)] = "v1.0"
    schedule: Annotated[str, AfterValidator(checked_cron)] = "0 6 15 1 *"
    timezone: Annotated[str, AfterValidator(_timezone)] = "UTC"
    decimal: Literal[",", "."] | None = None
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    category: dict[str, Category] = Field(default_factory=dict)
    uncertainty: Uncertainty = Uncertainty()
    checks: Checks = Checks()
    projections: Projections = Projections()
    grid: Grid = Grid()
    ghg: Ghg | None = None
    register: RegisterMapping | None = None
    download: Downloads = Field(default_factory=list)

    @field_validator("download")
    @classmethod
    def _thresholds_agree(cls, downloads: list[Download], info: ValidationInfo) -> list[Download]:
        joined_thresholds_kg(filter(None, [info.data.get("register"), *downloads]))
        return downloads

    @field_validator("submission", mode="before")
    @classmethod
    def _this_year(cls, value: object) -> object:
        return this_year() if _folded(value) == "auto" else value

    @field_validator("last_year", mode="before")
    @classmethod
    def _two_years_back(cls, value: object, info: ValidationInfo) -> object:
        return info.data.get("submission", this_year()) - 2 if _folded(value) == "auto" else value

    @property
    def years(self) -> range:
        return range(self.first_year, self.last_year + 1)

    @property
    def base_year(self) -> int:
        """Of the projections."""
        return self.projections.base_year or self.last_year

    @property
    def projected_years(self) -> list[int]:
        return sorted({year for year in self.projections.years if year > self.base_year})

    @property
    def thresholds_kg(self) -> dict[str, float]:
        """The register's reporting thresholds, where they are not E-PRTR's."""
        return joined_thresholds_kg(filter(None, [self.register, *self.download]))

    def of(self, nfr: str) -> Category:
        return self.category.get(nfr) or Category()

    def edition(self, nfr: str) -> editions.Edition:
        """With the processes that the compiler has declared."""
        chosen = self.of(nfr)
        edition = editions.editions()[nfr][chosen.guidebook] if chosen.guidebook else editions.newest(nfr)
        declared = tuple(dict.fromkeys(chosen.own_processes))
        return replace(edition, declared_processes=declared) if declared else edition

    def combustion_pollutants(self, nfr: str) -> list[str]:
        chosen = self.of(nfr).combustion_pollutants
        return self.edition(nfr).combustion_pollutants if chosen is None else chosen


def this_year() -> int:
    return datetime.date.today().year


def stand_in_settings() -> Settings:
    """Defaults for work that has no readable inventory.toml."""
    return Settings.model_validate({"country": "DE", "submission": "auto", "first_year": 1990, "last_year": "auto"})

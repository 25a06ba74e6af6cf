"""Reading an edition from its folder of factors/."""

import tomllib
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Literal, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from nfr_metals.faults import Fault, Refusal
from nfr_metals.library import vocabulary
from nfr_metals.library.edition import SIZE_CLASSES, TOTAL, DefaultFactor, Edition, Efficiency, FactorTable
from nfr_metals.library.files import read_rows

Record = TypeVar("Record")
_UNREADABLE = "this edition of the factor library cannot be read"


class _EditionToml(BaseModel):
    """The keys of edition.toml. Those that default to None follow from `processes_add_up`."""

    model_config = ConfigDict(extra="forbid", strict=True)

    nfr: str
    guidebook: int
    name: str
    activity: str
    citation: str
    checked_against_print: bool = True
    condensables: str = "unknown"
    controls: str = ""
    old_codes: list[str] = []
    processes: list[str]
    processes_add_up: bool
    summed_processes: list[str] | None = None
    own_processes: bool | None = None
    own_processes_take_total_table: bool = False
    process_tier: Literal[1, 2] | None = None
    process_aliases: dict[str, str] = {}
    technology_aliases: dict[str, str] = {}
    routes: list[str] = []
    fed_by: dict[str, str] = {}
    has_total: bool = True
    total_covers_all: bool = False
    total_scope: str = ""
    combustion_category: str = "1A2b"
    combustion_pollutants: list[str]
    devices_act_on_own_factors: bool = False
    doubtful_factors: dict[str, list[str]] = {}


def _table(row: dict[str, str]) -> FactorTable:
    return FactorTable(
        table=row["table"],
        process=row["process"],
        technology=row["technology"],
        is_default=row["is_default"] == "yes",
        takes_abatement=row["takes_abatement"] == "yes",
        title=row["title"],
        not_applicable=[name for name in row["not_applicable"].split("|") if name],
        not_estimated=[name for name in row["not_estimated"].split("|") if name],
        remark=row["erratum"],
    )


def _factor(row: dict[str, str]) -> DefaultFactor:
    is_share = vocabulary.is_share_of_pm25(row["unit"])
    scale = 0.01 if is_share else vocabulary.factor_unit_g_per_t(row["unit"])
    bounds = row["interval_used"].split(" to ") if row["interval_used"] else [row["lower"], row["upper"]]
    has_interval = len(bounds) == 2 and all(bounds)
    return DefaultFactor(
        table=row["table"],
        pollutant=vocabulary.pollutant(row["pollutant"]),
        factor_g_per_t=float(row["value"]) * scale,
        lower_g_per_t=float(bounds[0]) * scale if has_interval else None,
        upper_g_per_t=float(bounds[1]) * scale if has_interval else None,
        is_share_of_pm25=is_share,
        printed_value=row["value"],
        printed_unit=row["unit"],
        printed_lower=row["lower"],
        printed_upper=row["upper"],
        interval_used=row["interval_used"],
        reference=row["reference"],
        remark=row["erratum"],
    )


def _passing(efficiency_pct: str) -> float:
    """A bound such as ">99.95" is used as the value."""
    return round(1 - float(efficiency_pct.lstrip(">")) / 100, 12)


def _efficiency(row: dict[str, str]) -> Efficiency:
    return Efficiency(
        table=row["table"],
        device=row["device"],
        name=row["name"],
        target=row["target"] if row["target"] in SIZE_CLASSES else vocabulary.pollutant(row["target"]),
        printed_pct=row["efficiency_pct"],
        passing=_passing(row["efficiency_pct"]),
        passing_lower=_passing(row["upper_pct"] or row["efficiency_pct"]),
        passing_upper=_passing(row["lower_pct"] or row["efficiency_pct"]),
        has_interval=bool(row["lower_pct"] and row["upper_pct"]),
        printed_lower_pct=row["lower_pct"],
        printed_upper_pct=row["upper_pct"],
        reference=row["reference"],
        remark=row["erratum"],
    )


def _records(path: Path, to_record: Callable[[dict[str, str]], Record]) -> list[Record]:
    try:
        rows = read_rows(path)
    except (OSError, UnicodeDecodeError) as error:
        raise Refusal(Fault(str(path), f"{_UNREADABLE}: {error}")) from error
    records = []
    for number, row in enumerate(rows, start=2):
        try:
            records.append(to_record(row))
        except KeyError as error:
            raise Refusal(Fault(str(path), f"{_UNREADABLE}: the column {error} is missing")) from error
        except ValueError as error:
            raise Refusal(Fault(str(path), f"{_UNREADABLE}: {error}", row=number)) from error
    return records


def _description(path: Path) -> _EditionToml:
    try:
        described = _EditionToml.model_validate(tomllib.loads(path.read_text("utf-8-sig")))
    except ValidationError as error:
        problems = "; ".join(f"{problem['loc'][0]}: {problem['msg'].lower()}" for problem in error.errors())
        raise Refusal(Fault(str(path), f"{_UNREADABLE}: {problems}")) from error
    except (OSError, ValueError) as error:
        raise Refusal(Fault(str(path), f"{_UNREADABLE}: {error}")) from error
    if described.summed_processes is None:
        described.summed_processes = described.processes if described.processes_add_up else []
    if described.own_processes is None:
        described.own_processes = not described.processes_add_up
    if described.process_tier is None:
        described.process_tier = 2 if described.processes_add_up else 1
    return described


def _inconsistencies(edition: Edition) -> Iterator[str]:
    """What would make a factor count twice, or never."""
    numbers = {table.table for table in edition.factor_tables}
    for (table, pollutant), count in Counter((row.table, row.pollutant) for row in edition.default_factors).items():
        if table not in numbers:
            yield f"the table {table} is not in tables.csv"
        if count > 1:
            yield f"{pollutant} stands twice in the table {table}"
    for process in {table.process for table in edition.factor_tables}:
        if process not in (*edition.processes, TOTAL):
            yield f"the process {process} is not in edition.toml"
        elif sum(table.is_default for table in edition.tables_of(process)) != 1:
            yield f"the process {process} needs one default table"


def read_edition(folder: Path) -> Edition:
    abatement = folder / "abatement.csv"
    factors = _records(folder / "factors.csv", _factor)
    efficiencies = _records(abatement, _efficiency) if abatement.exists() else []
    edition = Edition(
        **_description(folder / "edition.toml").model_dump(),
        factor_tables=_records(folder / "tables.csv", _table),
        default_factors=factors,
        efficiencies=efficiencies,
        tables=[
            row | {flag: row[flag] == "yes" for flag in ("is_default", "takes_abatement")}
            for row in read_rows(folder / "tables.csv")
        ],
        factors=[row | vars(new) for row, new in zip(read_rows(folder / "factors.csv"), factors, strict=True)],
        abatement=[
            row | vars(new) for row, new in zip(read_rows(abatement) if efficiencies else [], efficiencies, strict=True)
        ],
    )
    if faults := [Fault(str(folder), f"{_UNREADABLE}: {problem}") for problem in _inconsistencies(edition)]:
        raise Refusal(*faults)
    return edition

"""Names whose meaning depends on the row's category: processes, routes, technologies and devices."""

from dataclasses import dataclass

from nfr_metals.faults import one_of
from nfr_metals.ingest.tables.records import Cells, Records
from nfr_metals.ingest.tables.rules.common import Context
from nfr_metals.library.editions import Edition
from nfr_metals.library.vocabulary import slug

_ROUTED_PROCESS = "primary"


@dataclass(frozen=True)
class _Process(Cells):
    nfr: str
    process: str | None


@dataclass(frozen=True)
class _Route(_Process):
    route: str


@dataclass(frozen=True)
class _Technology(_Process):
    technology: str
    pollutant: str | None = None


@dataclass(frozen=True)
class _Abatement(_Process):
    technology: str | None
    abatement: str


def resolve_processes(records: Records, context: Context, blank_is_every: bool = False) -> None:
    """A blank is the edition's total, or with `blank_is_every` stays blank."""

    def process(row: _Process) -> str:
        edition = context.settings.edition(row.nfr)
        if row.process:
            return edition.process(row.process)
        return "" if blank_is_every else edition.blank_process

    records.interpret("process", _Process, process)


def _route(text: str, edition: Edition) -> str:
    if not edition.routes:
        raise ValueError(f"{edition.nfr} has no routes; leave it blank")
    if slug(text) not in edition.routes:
        raise ValueError(one_of(text, edition.routes))
    return slug(text)


def resolve_routes(records: Records, context: Context) -> None:
    def route(row: _Route) -> str:
        name = _route(row.route, context.settings.edition(row.nfr))
        if row.process != _ROUTED_PROCESS:
            raise ValueError(f"only the process {_ROUTED_PROCESS} has routes; leave it blank")
        return name

    records.interpret("route", _Route, route)


def resolve_technologies(records: Records, context: Context) -> None:
    def technology(row: _Technology) -> str:
        edition = context.settings.edition(row.nfr)
        if row.pollutant == "CO2":
            return _route(row.technology, edition)
        return edition.technology(row.technology, row.process or "")

    records.interpret("technology", _Technology, technology)


def resolve_abatement(records: Records, context: Context) -> None:
    def devices(row: _Abatement) -> str:
        edition, process = context.settings.edition(row.nfr), row.process or ""
        technology = row.technology or edition.default_technology(process)
        return edition.devices(row.abatement, process, technology, sorted(context.own_devices.get(row.nfr, ())))

    records.interpret("abatement", _Abatement, devices)

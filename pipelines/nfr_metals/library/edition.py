"""One edition of a Guidebook chapter: its processes, tables and devices, and the names that they go by."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from nfr_metals.faults import one_of
from nfr_metals.library.vocabulary import slug, squeeze, unaccented

TOTAL = "total"
SIZE_CLASSES = {"coarse": "above 10 µm", "medium": "2.5 to 10 µm", "fine": "below 2.5 µm"}


@dataclass(frozen=True)
class FactorTable:
    """The table that a process takes with one technology."""

    table: str
    """Its number in the Guidebook; blank for a technology that only the compiler's own factors fill."""
    process: str
    technology: str
    is_default: bool
    takes_abatement: bool
    """The library's devices may be put on it."""
    title: str
    not_applicable: list[str]
    """As printed, so also substances that Annex I does not hold."""
    not_estimated: list[str]
    remark: str


@dataclass(frozen=True)
class DefaultFactor:
    table: str
    pollutant: str
    factor_g_per_t: float
    """For a share, grams per gram of PM2.5, like the bounds."""
    lower_g_per_t: float | None
    upper_g_per_t: float | None
    is_share_of_pm25: bool
    printed_value: str
    printed_unit: str
    printed_lower: str
    printed_upper: str
    interval_used: str
    """Where the printed interval is not the one used: "0 to 1.2", or "unknown"."""
    reference: str
    remark: str

    @property
    def printed(self) -> str:
        return f"{self.printed_value} {self.printed_unit}"


@dataclass(frozen=True)
class Efficiency:
    table: str
    device: str
    name: str
    target: str
    """A pollutant, or a size class of dust."""
    printed_pct: str
    passing: float
    """1 − η. Without an interval, it stands for both bounds too."""
    passing_lower: float
    passing_upper: float
    has_interval: bool
    printed_lower_pct: str
    printed_upper_pct: str
    reference: str
    remark: str


@dataclass(frozen=True)
class Edition:
    """docs/library.md describes the fields that edition.toml sets."""

    nfr: str
    guidebook: int
    name: str
    activity: str
    citation: str
    checked_against_print: bool
    condensables: str
    controls: str
    old_codes: list[str]

    processes: list[str]
    processes_add_up: bool
    """The category has one product, which `summed_processes` and the compiler's own add up to."""
    summed_processes: list[str]
    own_processes: bool
    own_processes_take_total_table: bool
    process_tier: int
    process_aliases: dict[str, str]
    technology_aliases: dict[str, str]
    routes: list[str]
    fed_by: dict[str, str]
    """From a process to the one that makes its charge, usually in the same works."""

    has_total: bool
    total_covers_all: bool
    total_scope: str

    combustion_category: str
    combustion_pollutants: list[str]
    devices_act_on_own_factors: bool
    doubtful_factors: dict[str, list[str]]
    """By table, the pollutants whose printed factor is kept although it looks wrong. The erratum says why."""

    factor_tables: list[FactorTable]
    default_factors: list[DefaultFactor]
    efficiencies: list[Efficiency]

    tables: list[dict[str, Any]] = field(default_factory=list)
    factors: list[dict[str, Any]] = field(default_factory=list)
    abatement: list[dict[str, Any]] = field(default_factory=list)

    declared_processes: tuple[str, ...] = ()
    """An inventory's setting `own_processes`. They stand outside the total, and have no defaults."""

    def is_within_works(self, process: str) -> bool:
        """Whether the total's factors cover this process, though it is no part of the total. Sinter is one."""
        return self.total_covers_all and process != TOTAL and process in self.processes and not self.adds_up(process)

    def adds_up(self, process: str) -> bool:
        """Whether the process is a part of the total, which the total itself is not."""
        return process in self.summed_processes or (self.processes_add_up and self._is_own(process))

    def _is_own(self, process: str) -> bool:
        return self.own_processes and process not in (*self.processes, *self.declared_processes, TOTAL)

    def tables_of(self, process: str) -> list[FactorTable]:
        if self.own_processes_take_total_table and self._is_own(process):
            process = TOTAL
        return [table for table in self.factor_tables if table.process == process]

    def factors_of(self, table: FactorTable) -> list[DefaultFactor]:
        return [factor for factor in self.default_factors if factor.table == table.table]

    def default_technology(self, process: str) -> str:
        return next((table.technology for table in self.tables_of(process) if table.is_default), "")

    @property
    def blank_process(self) -> str:
        """What production without a process is: the total, or the first process where there is no total."""
        return TOTAL if self.has_total else self.processes[0]

    def process(self, text: str) -> str:
        name = self.process_aliases.get(slug(text), slug(text))
        known = [*self.processes, *[TOTAL] * self.has_total, *self.declared_processes]
        if name in known or (name and self._is_own(name)):
            return name
        own = f"Declare a process of your own with own_processes under [category.{self.nfr}] in inventory.toml"
        raise ValueError(f"{one_of(text, known)}. {own}")

    def technology(self, text: str, process: str) -> str:
        """A blank process accepts the technologies of any process."""
        tables = self.tables_of(process) if process else self.factor_tables
        known = sorted({table.technology for table in tables if table.technology})
        wanted = self.technology_aliases.get(slug(unaccented(text)), unaccented(text))
        for technology in known:
            if squeeze(technology) == squeeze(wanted):
                return technology
        if not known:
            raise ValueError(f"Guidebook {self.guidebook} has no technologies for {self.nfr} {process}; leave it out")
        raise ValueError(f"{one_of(text, known)} (Guidebook {self.guidebook})")

    def find_device(self, text: str) -> str | None:
        """A device of the library, by its short or its printed name."""
        wanted = squeeze(text)
        return next(
            (row.device for row in self.efficiencies if wanted in (squeeze(row.device), squeeze(row.name))), None
        )

    def devices(self, text: str, process: str, technology: str, own_devices: Collection[str] = ()) -> str:
        """Devices in series, sorted, since their order changes nothing. The compiler's own go on any technology."""
        if slug(text) in ("", "none"):
            return ""
        devices = self._split_devices(text, own_devices)
        allowed = [table.technology for table in self.tables_of(process) if table.takes_abatement]
        if technology not in allowed and any(map(self.find_device, devices)):
            remedy = f", or use the technology {allowed[0]}" if allowed else ""
            raise ValueError(f"the factors of {technology or process} include abatement already; leave it out{remedy}")
        return "+".join(sorted(devices))

    def _split_devices(self, text: str, own_devices: Collection[str]) -> list[str]:
        own = {squeeze(device): device for device in own_devices}
        devices: list[str] = []
        # A printed name may hold a plus itself, so a part that is no device waits for the next.
        waiting: list[str] = []
        for part in text.split("+"):
            waiting.append(part.strip())
            name = "+".join(waiting)
            if device := self.find_device(name) or own.get(squeeze(name)):
                devices.append(device)
                waiting = []
        if not waiting:
            return devices
        known = dict.fromkeys([*(row.device for row in self.efficiencies), *own_devices])
        if not known:
            raise ValueError(f"the library has no devices for {self.nfr}; enter your own in the table efficiencies")
        raise ValueError(f"{one_of(waiting[0], known)}, joined by +, or a device of the table efficiencies")

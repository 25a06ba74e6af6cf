"""Reading inventory.toml."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from nfr_metals import limits
from nfr_metals.faults import Fault, Refusal, one_of
from nfr_metals.ingest import what_if
from nfr_metals.ingest.files.text import UnreadableError, open_text
from nfr_metals.ingest.tables.source import File, reading
from nfr_metals.library import editions
from nfr_metals.library.edition import TOTAL
from nfr_metals.schemas.downloads import Download, RegisterMapping
from nfr_metals.schemas.section import Section
from nfr_metals.schemas.settings import (
    Category,
    Checks,
    Ghg,
    Grid,
    Projections,
    RegisterSettings,
    Settings,
    Uncertainty,
)

Model = TypeVar("Model", bound=BaseModel)

NAME = "inventory.toml"
_SECTIONS: dict[str, type[Section]] = {
    "category": Category,
    "uncertainty": Uncertainty,
    "checks": Checks,
    "projections": Projections,
    "grid": Grid,
    "ghg": Ghg,
    "register": RegisterMapping,
    "download": Download,
}
_HEADINGS = {"category": "[category.<NFR>]", "download": "[[download]]"}
_KEEP_CASE = ("names", "thresholds_kg", "amounts", "only")
"""Their keys are a download's words, in which Mg and mg differ."""


def settings_path(folder: Path) -> Path:
    if not folder.is_dir():
        raise Refusal(Fault(str(folder), "there is no such folder; `nfr-metals init` starts an inventory"))
    names = {path.name.lower(): path for path in folder.iterdir()}
    if NAME not in names:
        hint = f"rename {NAME}.txt" if f"{NAME}.txt" in names else "`nfr-metals init` starts an inventory"
        raise Refusal(Fault(str(folder), f"the folder has no {NAME}; {hint}"))
    return names[NAME]


def settings_text(folder: Path) -> str:
    return _text_of(File(settings_path(folder), NAME))


def _text_of(settings: File) -> str:
    path = settings.path
    with reading(settings):
        if path.stat().st_size > limits.SETTINGS_BYTES:
            raise UnreadableError("it is larger than the limit of 1 MB")
        with open_text(path) as file:
            text = file.read()
    # Word processors and web pages bring their own quotes and spaces.
    return text.translate(str.maketrans("“”„‘’\u00a0", '"""\'\' ')).rstrip("\x1a")


def _categories(tables: dict[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    """TOML reads [category.2.C.5] as three tables in one another."""
    for name, value in tables.items():
        if isinstance(value, dict) and value and all(isinstance(inner, dict) for inner in value.values()):
            yield from _categories(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _with_lower_keys(value: object) -> object:
    if isinstance(value, list):
        return [_with_lower_keys(item) for item in value]
    return _lower_keys(value) if isinstance(value, dict) else value


def _lower_keys(table: dict[str, object]) -> dict[str, object]:
    lowered = {
        key.lower(): value if key.lower() in _KEEP_CASE else _with_lower_keys(value) for key, value in table.items()
    }
    if len(lowered) < len(table):
        raise ValueError(f"one of {', '.join(table)} stands twice, in different letter case")
    return lowered


class _Parser:
    def __init__(self, text: str, name: str = NAME) -> None:
        self.text, self.name = text, name
        self.faults: list[Fault] = []

    def fault(self, key: str, remedy: str, value: object = None, download: int | None = None) -> None:
        """`download` counts from 0, and tells which [[download]] has the key."""
        word = re.escape(key.rpartition(".")[2])
        lines = list(enumerate(self.text.split("\n"), 1))
        # Several tables have a key of the same name, so the search starts at the heading of this key's table.
        heading = rf"\s*\[{re.escape(key.rpartition('.')[0])}\]"
        lines = lines[next((number for number, line in lines if re.match(heading, line, re.IGNORECASE)), 0) :]
        starts = [number for number, line in lines if re.match(r"\s*\[+\s*download\s*\]", line, re.IGNORECASE)]
        start = starts[download] if download is not None and download < len(starts) else None
        found = (number for number, line in lines if re.match(rf"\s*(\[.*)?{word}\b", line, re.IGNORECASE))
        row = next((number for number in found if number >= (start or 0)), start)
        self.faults.append(Fault(self.name, f"{key}{'' if value is None else f' = {value!r:.80}'}: {remedy}", row))

    def categories(self, tables: dict[str, object]) -> dict[str, object]:
        found: dict[str, object] = {}
        for name, table in _categories(tables):
            nfr = editions.find_category(name)
            if nfr is None or nfr in found:
                self.fault(f"category.{name}", "it stands twice" if nfr else one_of(name, editions.editions()))
                continue
            found[nfr] = table
            known = [str(guidebook) for guidebook in editions.editions()[nfr]]
            if isinstance(table, dict) and str(table.get("guidebook", known[0])) not in known:
                self.fault(f"category.{nfr}.guidebook", f"expected {' or '.join(known)}", table.pop("guidebook"))
        return found

    def invalid(self, error: ErrorDetails) -> None:
        place = [str(part) for part in error["loc"] if not isinstance(part, int) and part != "[key]"]
        key = ".".join(place)
        numbers = [part for part in error["loc"][1:2] if isinstance(part, int) and place[0] == "download"]
        fault = partial(self.fault, download=next(iter(numbers), None))
        if error["type"] == "extra_forbidden":
            section = _SECTIONS.get(place[0], Settings) if len(place) > 1 else Settings
            homes = [name for name, other in _SECTIONS.items() if place[-1] in other.model_fields]
            if place[-1] in Settings.model_fields:
                fault(key, "this key belongs at the top, above the first [table]")
            elif homes:
                fault(key, f"this key belongs under {_HEADINGS.get(homes[0], f'[{homes[0]}]')}")
            else:
                fault(key, f"unknown key; {one_of(place[-1], section.model_fields)}")
        elif error["type"] == "missing":
            fault(key, "this key is missing; add it")
        elif error["type"] == "list_type" and key not in _SECTIONS:
            fault(key, "expected a list in square brackets, with commas between its items", error["input"])
        else:
            remedy = error["msg"].removeprefix("Value error, ").replace("Input should be", "expected")
            is_whole_section = key in _SECTIONS and isinstance(error["input"], dict | list)
            fault(key, remedy, None if is_whole_section else error["input"])

    def load(self) -> dict[str, object]:
        try:
            return _lower_keys(tomllib.loads(self.text))
        except (ValueError, RecursionError) as error:
            remedy = f'{error}; write each setting as key = value, with text in quotes: country = "DE"'
            raise Refusal(Fault(self.name, remedy)) from error

    def validated(self, model: type[Model], data: dict[str, object]) -> Model:
        try:
            return model.model_validate(data)
        except ValidationError as errors:
            for problem in errors.errors():
                self.invalid(problem)
            raise Refusal(*self.faults) from None

    def keys(self) -> dict[str, object]:
        data = self.load()
        if isinstance(categories := data.get("category"), dict):
            data["category"] = self.categories(categories)
        return data

    def parse(self, data: dict[str, object]) -> Settings:
        settings = self.validated(Settings, data)
        if not 0 < len(settings.years) <= limits.YEARS:
            remedy = f"expected first_year ({settings.first_year}) or later, up to the limit of {limits.YEARS} years"
            self.fault("last_year", remedy, settings.last_year)
        self.check_own_processes(settings)
        self.check_chosen_years(settings)
        if self.faults:
            raise Refusal(*self.faults)
        return settings

    def check_own_processes(self, settings: Settings) -> None:
        for nfr, category in settings.category.items():
            edition = settings.edition(nfr)
            for name in category.own_processes:
                if name in (TOTAL, *edition.processes, *edition.process_aliases):
                    remedy = "the Guidebook has this process already; remove it from the list"
                    self.fault(f"category.{nfr}.own_processes", remedy, name)

    def check_chosen_years(self, settings: Settings) -> None:
        remedy = f"expected a year of the inventory, {settings.first_year} to {settings.last_year}"
        chosen = [("projections.base_year", settings.projections.base_year)]
        for key, year in [*chosen, *(("grid.years", year) for year in settings.grid.years)]:
            if year and year not in settings.years:
                self.fault(key, remedy, year)


def read_register_settings(path: Path) -> RegisterSettings:
    parser = _Parser(_text_of(File(path, path.name)), path.name)
    return parser.validated(RegisterSettings, parser.load())


def read_settings(folder: Path, assignments: Sequence[str] = ()) -> Settings:
    """Each of `assignments` is KEY=VALUE, and overrules the file."""
    own = _Parser(settings_text(folder))
    data = own.keys()
    settings = own.parse(data)
    if not assignments:
        return settings
    together = _Parser("", what_if.SET)
    given: set[str] = set()
    for assignment in assignments:
        single = _Parser(what_if.as_toml(assignment), what_if.SET)
        keys = single.keys()
        for key in what_if.dotted_keys(keys):
            if key in given:
                together.faults.append(Fault(what_if.SET, f"{key} is given twice; try one value at a time"))
            given.add(key)
        data = what_if.overruled(data, keys)
        together.faults += [replace(fault, row=None) for fault in single.faults]
    return together.parse(data)

"""A mapping of the settings as it applies to one file, and the layouts that the file may then have."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from nfr_metals.ingest.downloads.words import Words
from nfr_metals.ingest.tables.layouts import Layout, layouts_of
from nfr_metals.library.vocabulary import squeeze
from nfr_metals.schemas.downloads import Download, RegisterMapping, amount_field, fields_of
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.inputs import TABLES


def _spellings(heading: str) -> str:
    """The reader drops the number from a heading such as "7. Amount"."""
    plain = heading.replace("|", " ")
    return "|".join([plain, re.sub(r"^\d+\.\s", "", plain)])


@dataclass(frozen=True)
class FileMapping:
    settings: RegisterMapping
    section: str
    """How messages name it. No two mappings have the same."""
    in_name: dict[str, str] = field(default_factory=dict)
    """The year and pollutant that the file's name gives."""

    @property
    def lists_plants(self) -> bool:
        return isinstance(self.settings, Download) and self.settings.holds == "plants"

    @property
    def sheet(self) -> str:
        return (isinstance(self.settings, Download) and self.settings.sheet) or ""

    @cached_property
    def amount(self) -> str:
        """Our name for the table's figure."""
        return amount_field(self.settings.table)

    @cached_property
    def words(self) -> Words:
        return Words(self.settings.names, fields_of(self.settings.table))

    @cached_property
    def given(self) -> dict[str, str]:
        unit = {"unit": self.settings.unit} if self.settings.unit else {}
        return unit | self.settings.values | self.in_name

    @cached_property
    def summands(self) -> dict[str, str]:
        """The heading of each field that adds up to the amount."""
        headings = self.settings.headings.get(self.amount, [])
        return {f"{self.amount} {number}" if number else self.amount: one for number, one in enumerate(headings)}

    @cached_property
    def conditions(self) -> dict[str, str]:
        """The key in `only` of each field that chooses rows."""
        return {f"only {number}": heading for number, heading in enumerate(self.settings.only)}

    @cached_property
    def _amount_headings(self) -> dict[str, str]:
        return {f"amounts {number}": heading for number, heading in enumerate(self.settings.amounts)}

    @cached_property
    def named(self) -> dict[str, tuple[str, str]]:
        """For each field whose heading the settings give: the key under which they do, and that heading."""
        columns = {name: (name, headings[0]) for name, headings in self.settings.headings.items()}
        others = {self.amount: self.summands, "amounts": self._amount_headings, "only": self.conditions}
        return columns | {name: (key, one) for key, headings in others.items() for name, one in headings.items()}

    def _required(self) -> dict[str, str]:
        required = {name: _spellings(heading) for name, (_, heading) in self.named.items()}
        # A key of `only` may also be our name for a column that is mapped.
        for name, heading in self.conditions.items():
            if heading.lower() in self.settings.headings:
                required[name] += "|" + required[heading.lower()]
        return required

    @cached_property
    def layouts(self) -> list[Layout]:
        """Every heading that the settings give must be there. A column that they do not map goes by our own name."""
        settings, native = self.settings, layouts_of(TABLES[self.settings.table])[0]
        columns = {name: settings.amounts[heading] for name, heading in self._amount_headings.items()}
        per_column = set.intersection(*map(set, columns.values())) | {self.amount} if columns else set()
        own = {name: name for name in fields_of(settings.table)} | native.required | native.optional
        taken = {squeeze(heading) for key, heading in self.named.values() if key != "only"}
        # Where `only` chooses by country, the download's names for countries need no translation.
        taken |= set(map(squeeze, own["country"].split("|"))) & set(map(squeeze, settings.only))
        unmapped = {
            name: "|".join(spellings)
            for name in own
            if name not in self.named and name not in per_column
            if (spellings := [one for one in own[name].split("|") if squeeze(one) not in taken])
        }
        needed = ["facility_id"] if self.lists_plants else list(native.required)
        lacking = [name for name in needed if name not in (*self.named, *self.given, *per_column)]
        figures = (self.amount, *self.summands, *columns)
        by_row = Layout(
            self.section,
            self._required() | {name: own[name] for name in lacking},
            {name: spellings for name, spellings in unmapped.items() if name not in lacking},
            kind="mapped",
            amounts=(*native.amounts, *figures),
            numbers=tuple(dict.fromkeys([*native.numbers, *figures])),
            section=self.section,
            given=self.given,
            amount_columns=columns,
            ignore=tuple(settings.ignore),
            sheet=self.sheet,
            chooses_rows=bool(settings.only),
        )
        if self.lists_plants or self.named.keys() & {"year", self.amount}:
            return [by_row]
        by_year = replace(
            by_row,
            name=f"{self.section} with a column for each year",
            required={name: one for name, one in by_row.required.items() if name not in ("year", self.amount)},
            optional={name: one for name, one in by_row.optional.items() if name != "year"},
            years_across=True,
        )
        if not columns:
            return [by_row, by_year]
        # `amounts` may explain a heading such as "2022 (provisional)", beside years that need no explanation.
        return [by_year, by_row] if all(values.keys() == {"year"} for values in columns.values()) else [by_row]


def register_mapping(register: RegisterMapping | None) -> FileMapping | None:
    return FileMapping(register, "[register]") if register and register.maps_a_file else None


def _section(downloads: Sequence[Download], place: int) -> str:
    return "[[download]]" + f" no. {place + 1}" * (len(downloads) > 1)


def mappings_of(name: str, downloads: Sequence[Download]) -> list[FileMapping]:
    """Those whose `files` names a file. `name` is relative to the inventory folder."""
    found = (download.values_in_name(name) for download in downloads)
    return [
        FileMapping(downloads[place], _section(downloads, place), values)
        for place, values in enumerate(found)
        if values is not None
    ]


def without_files(downloads: Sequence[Download], names: Sequence[str]) -> Iterator[Finding]:
    for place, download in enumerate(downloads):
        if all(download.values_in_name(name) is None for name in names):
            message = f'{_section(downloads, place)} has files = "{download.files}", and no file has such a name.'
            yield Finding("ignored-input", f"{message} Add the download, or correct or remove the mapping.")

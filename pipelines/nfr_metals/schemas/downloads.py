"""The settings that map a file as it was published: `[[download]]`, and its special case `[register]`."""

import re
from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from nfr_metals.faults import one_of
from nfr_metals.library import vocabulary
from nfr_metals.schemas.section import Amount, Section

MAPPED_TABLES = ("releases", "activity", "surrogates", "facility_production", "estimates")
PLANT_FIELDS = ("name", "city", "longitude", "latitude", "activity")
"""What a register may say about a plant."""
TO_FILL_IN = "?"
"""Stands for what the user has yet to give, in a mapping that we propose."""
_IN_A_FILE_NAME = {"*": ".*", "{year}": r"(?P<year>(?:19|20)\d\d)", "{pollutant}": "(?P<pollutant>[^/]+?)"}


def amount_field(table: str) -> str:
    return "value" if "value" in fields_of(table) else "amount"


def fields_of(table: str) -> list[str]:
    """The columns of ours that a mapping of this table can fill."""
    # The tables' declarations import the settings, and so this module.
    from nfr_metals.schemas.inputs import IN_ANY_TABLE, TABLES

    names = [column.name for column in (*TABLES[table].columns, *IN_ANY_TABLE)]
    return list(dict.fromkeys([*names, *(PLANT_FIELDS if table == "releases" else ())]))


def _as_text(value: object) -> object:
    """TOML lets a year, a code or a flag stand without quotes."""
    return str(value).lower() if isinstance(value, int | float) else value


def _as_list(value: object) -> object:
    return value if isinstance(value, list) else [value]


def _lower_keys(values: dict[str, str]) -> dict[str, str]:
    return {name.lower(): value for name, value in values.items()}


def _mass_unit(text: str) -> str:
    vocabulary.unit_g(text)
    return text


Text = Annotated[str, BeforeValidator(_as_text)]
Texts = Annotated[list[Text], BeforeValidator(_as_list)]
Values = Annotated[dict[str, Text], AfterValidator(_lower_keys)]
Pollutant = Annotated[str, AfterValidator(lambda text: vocabulary.pollutant(text))]


class RegisterMapping(Section):
    """`[register]`: a mapping that holds for every file of `releases` that has its columns."""

    columns: dict[str, Text | list[Text]] = Field(default_factory=dict)
    """From our column to the file's heading. The columns of a list are added up."""
    names: dict[str, Text] = Field(default_factory=dict)
    """From the file's word, as the user wrote it, to ours."""
    unit: Annotated[str, AfterValidator(_mass_unit)] | None = None
    add_rows: bool = False
    thresholds_kg: dict[Pollutant, Amount] = Field(default_factory=dict)
    values: Values = Field(default_factory=dict)
    """What our columns hold where the file lacks them."""
    amounts: dict[str, Values] = Field(default_factory=dict)
    """From the heading of each column of amounts to the values that hold for it."""
    only: dict[str, Annotated[Texts, Field(min_length=1)]] = Field(default_factory=dict)
    ignore: Texts = Field(default_factory=list)
    decimal: Literal[",", "."] | None = None

    @property
    def table(self) -> str:
        return "releases"

    @property
    def maps_a_file(self) -> bool:
        """Thresholds alone hold for any layout."""
        return any(getattr(self, key) for key in type(self).model_fields if key != "thresholds_kg")

    def our_name(self, name: str) -> str:
        """The tables call their figure `amount` or `value`, and a mapping may use either word."""
        return amount_field(self.table) if name in ("amount", "value") else name

    @property
    def headings(self) -> dict[str, list[str]]:
        """`columns`, with a list for each of our columns."""
        return {self.our_name(name): [*one] if isinstance(one, list) else [one] for name, one in self.columns.items()}

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_names("columns", self.columns)
        self._check_headings()
        for values in (self.values, *self.amounts.values()):
            self._check_values("values" if values is self.values else "amounts", values)
        if self.unit and self.values.get("unit", self.unit) != self.unit:
            raise ValueError("unit and values give two units; keep one of the two")
        if not self.add_rows and len({frozenset(one.items()) for one in self.amounts.values()}) < len(self.amounts):
            raise ValueError("two columns of amounts have the same values; if they are parts, set add_rows = true")
        if self.thresholds_kg and self.table != "releases":
            raise ValueError("thresholds_kg is for a register, in the folder releases; remove it")
        return self

    def _check_names(self, key: str, names: Iterable[str]) -> None:
        known = fields_of(self.table)
        for name in names:
            if self.our_name(name) not in known:
                raise ValueError(f"in {key}, {name} is none of our columns of {self.table}; {one_of(name, known)}")

    def _check_values(self, key: str, values: dict[str, str]) -> None:
        self._check_names(key, values)
        for name, value in values.items():
            if self.our_name(name) == amount_field(self.table):
                raise ValueError(f"in {key}, {name} cannot be given; the amounts come from the file")
            if value == TO_FILL_IN:
                raise ValueError(f'in {key}, replace the "{TO_FILL_IN}" of {name}, or leave it out')

    def _check_headings(self) -> None:
        amount = amount_field(self.table)
        if len(self.headings) < len(self.columns) or (self.amounts and amount in self.headings):
            raise ValueError(f"the column of the {amount} is given twice; give it once, in columns or in amounts")
        if several := [name for name, headings in self.headings.items() if name != amount and len(headings) > 1]:
            raise ValueError(f"in columns, give {several[0]} one heading; only {amount} takes a list, to be added up")
        taken: dict[str, str] = {}
        given = [(name, heading) for name, headings in self.headings.items() for heading in headings or [""]]
        for name, heading in [*given, *(("amounts", heading) for heading in self.amounts)]:
            if not (key := vocabulary.squeeze(heading)):
                raise ValueError(f"in columns, give {name} the heading of a column of the file, or leave it out")
            # A register may know a plant by its name alone.
            if name != "name" and key in taken:
                raise ValueError(f'"{heading}" is given for both {taken[key]} and {name}; each needs its own column')
            taken |= {} if name == "name" else {key: name}
        if not all(map(vocabulary.squeeze, self.only)):
            raise ValueError("in only, give the heading of a column of the file")


def _table_of(files: str) -> str:
    return vocabulary.slug(re.split(r"[/.]", files)[0]).replace("-", "_")


def _file_pattern(text: str) -> str:
    files = text.replace("\\", "/").removeprefix("./").rstrip("/")
    if _table_of(files) not in MAPPED_TABLES:
        tables = ", ".join(MAPPED_TABLES)
        raise ValueError(f'expected files in the folder of one of the tables {tables}, such as "releases/*.csv"')
    braces = re.findall(r"\{[^{}]*\}", files)
    if len(set(braces)) < len(braces) or not set(braces) <= _IN_A_FILE_NAME.keys():
        raise ValueError("expected no other words in braces than {year} and {pollutant}, each at most once")
    if "{pollutant}" in files and "pollutant" not in fields_of(_table_of(files)):
        raise ValueError(f"the table {_table_of(files)} has no pollutant; write * in its place")
    return files


class Download(RegisterMapping):
    """`[[download]]`: a mapping for the files that it names."""

    files: Annotated[str, Field(max_length=200), AfterValidator(_file_pattern)]
    holds: Literal["plants"] | None = None
    sheet: Text | None = None

    @property
    def table(self) -> str:
        return _table_of(self.files)

    def values_in_name(self, name: str) -> dict[str, str] | None:
        """The year and pollutant in the name of one of its files, and None for any other file."""
        parts = re.split(r"(\*|\{year\}|\{pollutant\})", re.sub(r"\*+", "*", self.files))
        pattern = "".join(_IN_A_FILE_NAME.get(part) or re.escape(part) for part in parts)
        # The name of a folder stands for all that it holds.
        found = re.fullmatch(f"{pattern}(?:/.*)?", name, re.IGNORECASE)
        return found.groupdict() if found else None

    @model_validator(mode="after")
    def _check_list_of_plants(self) -> Self:
        if self.holds and (self.table != "releases" or self.amounts or "amount" in self.headings):
            raise ValueError('holds = "plants" is for a list of plants in the folder releases, which has no amounts')
        return self


def joined_thresholds_kg(mappings: Iterable[RegisterMapping]) -> dict[str, float]:
    """An inventory has one threshold for each pollutant, so its mappings must agree."""
    joined: dict[str, float] = {}
    for pollutant, kg in (item for mapping in mappings for item in mapping.thresholds_kg.items()):
        if joined.setdefault(pollutant, kg) != kg:
            raise ValueError(f"thresholds_kg gives {pollutant} both {joined[pollutant]:g} and {kg:g}; keep one")
    return joined

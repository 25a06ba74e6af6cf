"""A question about an inventory: what would it give with other settings, or without some tables?"""

import json
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from nfr_metals.faults import Fault, Refusal, one_of
from nfr_metals.schemas.inputs import INPUT_NAMES

SET, WITHOUT = "--set", "--without"


@dataclass(frozen=True)
class WhatIf:
    settings: tuple[str, ...] = ()
    """Each is KEY=VALUE, and overrules inventory.toml."""
    without: tuple[str, ...] = ()
    """The tables that are read as if the folder lacked them."""

    def __bool__(self) -> bool:
        return bool(self.settings or self.without)

    def __str__(self) -> str:
        return " ".join([*(f"{SET} {text}" for text in self.settings), *(f"{WITHOUT} {name}" for name in self.without)])

    def faults_of_tables(self, present: Iterable[str]) -> list[Fault]:
        """Leaving out a table that is not there would answer "nothing moves", which misleads."""
        names = [name for name in INPUT_NAMES if name in present]
        return [
            Fault(WITHOUT, f"the inventory has no such table; {one_of(name, names)}", value=name)
            for name in self.without
            if name not in names
        ]


AS_IT_STANDS = WhatIf()


def _value(text: str) -> str:
    """A shell takes the quotes away, so a word that is no TOML is text, in a list too."""
    text = text.strip()
    try:
        tomllib.loads(f"key = {text}")
    except (ValueError, RecursionError):
        if text.startswith("[") and text.endswith("]") and "[" not in text[1:]:
            return f"[{', '.join(_value(item) for item in text[1:-1].split(','))}]"
        return json.dumps(text, ensure_ascii=False)
    return text


def as_toml(assignment: str) -> str:
    key, is_given, value = assignment.partition("=")
    if not (is_given and key.strip() and value.strip()):
        raise Refusal(Fault(SET, "expected KEY=VALUE, such as category.2C5.tier=1", value=assignment))
    return f"{key} = {_value(value)}"


def dotted_keys(table: Mapping[str, object]) -> Iterator[str]:
    """The whole name of each setting, such as category.2C5.tier."""
    for key, value in table.items():
        yield from (f"{key}.{inner}" for inner in dotted_keys(value)) if isinstance(value, dict) else [key]


def overruled(own: Mapping[str, object], other: Mapping[str, object]) -> dict[str, object]:
    """The keys of `other` replace those of `own`, table by table."""
    merged = dict(own)
    for key, value in other.items():
        before = own.get(key)
        merged[key] = overruled(before, value) if isinstance(before, dict) and isinstance(value, dict) else value
    return merged

"""The arguments and options that several commands share."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from nfr_metals import limits
from nfr_metals.faults import Fault, Refusal

Folder = Annotated[Path, typer.Argument(help="The inventory folder.", show_default=False)]
Out = Annotated[Path | None, typer.Option(help="The output folder; by default outputs/<the folder's name>.")]
Country = Annotated[str | None, typer.Option(help="The country, such as GB, where the file holds several.")]
Decimal = Annotated[str | None, typer.Option(help='"," or ".", for a file that cannot tell it itself.')]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 1 if a warning has no explanation.")]
Value = TypeVar("Value")


def parse_argument(name: str, text: str, read: Callable[[str], Value]) -> Value:
    try:
        return read(text)
    except ValueError as error:
        raise Refusal(Fault(name, str(error), value=text)) from None


def parse_years(text: str) -> frozenset[int]:
    years: set[int] = set()
    for part in text.split(","):
        found = re.fullmatch(r"\s*(\d{4})\s*(?:[-–]\s*(\d{4})\s*)?", part)
        if not found or not limits.FIRST_YEAR <= int(found[1]) <= int(found[2] or found[1]):
            raise ValueError("expected years such as 2015-2019,2021")
        years.update(range(int(found[1]), int(found[2] or found[1]) + 1))
    return frozenset(years)


def file_options(country: str | None, decimal: str | None) -> tuple[str | None, str | None]:
    from nfr_metals.library import vocabulary

    if decimal not in (None, ",", "."):
        raise Refusal(Fault("--decimal", 'expected "," or "."', value=decimal))
    return country and parse_argument("--country", country, vocabulary.country), decimal

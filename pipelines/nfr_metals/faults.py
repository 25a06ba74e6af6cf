"""What is wrong with an input, in words that a compiler can act on."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass

NOTHING_CHANGED = "Nothing was changed."
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Users' text must not steer the terminal."""
    return _CONTROL.sub(" ", text)


@dataclass(frozen=True)
class Fault:
    file: str
    remedy: str
    row: int | None = None
    column: str | None = None
    value: str | None = None
    example: tuple[str, ...] = ()
    """Lines for inventory.toml, which are printed under the fault."""

    def __str__(self) -> str:
        place = [self.file]
        if self.row is not None:
            place.append(f"row {self.row}")
        if self.column:
            place.append(f"column {self.column}")
        found = ""
        if self.value is not None:
            found = f'found "{self.value[:120]}"; ' if self.value else "the cell is empty; "
        lines = [f"{', '.join(place)}: {found}{self.remedy}", *(f"    {line}" for line in self.example)]
        return "\n".join(map(printable, lines))


class Refusal(Exception):
    """The work was not done. The message lists every fault found, then the warnings, which are often their cause."""

    def __init__(self, *faults: Fault, warnings: Iterable[str] = (), outcome: str = NOTHING_CHANGED) -> None:
        super().__init__(*faults)
        self.outcome = outcome
        """A sentence on the state in which the work has left the user's files. It is blank where that is not known."""
        self.warnings = [printable(warning) for warning in warnings]
        self.faults = sorted(dict.fromkeys(faults), key=lambda fault: (fault.file, fault.row or 0))

    def as_list(self) -> str:
        """The refusal as the terminal and the UI show it."""
        count = len(self.faults)
        heading = f"Refused: {count:,} fault{'s' * (count != 1)}. {self.outcome}".strip()
        warnings = [f"Warning: {warning}" for warning in self.warnings]
        return "\n".join([heading, *(f"- {fault}" for fault in self.faults), *warnings])

    def __str__(self) -> str:
        return "\n".join([*map(str, self.faults), *(f"Warning: {warning}" for warning in self.warnings)])


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_lower = {name.lower(): name for name in known}
    matches = difflib.get_close_matches(word.lower()[:80], by_lower, n=1, cutoff=cutoff)
    return by_lower[matches[0]] if matches else None


def one_of(word: str, known: Iterable[str]) -> str:
    """The remedy for a word that is not on a list."""
    names = list(known)
    guess = nearest(word, names)
    return f"expected one of {', '.join(names)}" + (f" (did you mean {guess}?)" if guess else "")

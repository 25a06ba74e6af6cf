"""The setting `schedule`: five cron fields that name a moment which comes."""

import calendar
import re
from dataclasses import dataclass

_EXPECTED = 'expected minute, hour, day, month and weekday, such as "0 6 15 1 *"'
_LEAP_YEAR = 2024


@dataclass(frozen=True)
class _Field:
    low: int
    high: int
    names: tuple[str, ...] = ()
    """Of its values, from `low` on."""

    def _number(self, word: str) -> int:
        if word in self.names:
            return self.low + self.names.index(word)
        if word.isdigit() and self.low <= int(word) <= self.high:
            return int(word)
        raise ValueError(_EXPECTED)

    def values(self, text: str) -> set[int]:
        found: set[int] = set()
        for part in text.split(","):
            if not (match := re.fullmatch(r"(?:\*|(\w+)(?:-(\w+))?)(?:/([1-9]\d?))?", part, re.ASCII)):
                raise ValueError(_EXPECTED)
            start, end, step = match.groups()
            first = self._number(start) if start else self.low
            last = self._number(end) if end else first if start and not step else self.high
            # A range such as nov-feb runs over the end of its field.
            after_the_end = range(self.low, last + 1) if last < first else ()
            found.update([*range(first, (self.high if last < first else last) + 1), *after_the_end][:: int(step or 1)])
        return found


_FIELDS = (
    _Field(0, 59),
    _Field(0, 23),
    _Field(1, 31),
    _Field(1, 12, ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")),
    _Field(0, 7, ("sun", "mon", "tue", "wed", "thu", "fri", "sat")),
)


def checked_cron(text: str) -> str:
    words = text.lower().split()
    if len(words) != len(_FIELDS):
        raise ValueError(_EXPECTED)
    _, _, days, months, _ = (field.values(word) for field, word in zip(_FIELDS, words, strict=True))
    if min(days) > max(calendar.monthrange(_LEAP_YEAR, month)[1] for month in months):
        raise ValueError(f"month {words[3]} has no day {words[2]}, so this day never comes; choose one that does")
    return " ".join(words)

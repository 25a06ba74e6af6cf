"""Signs, in the rows that are used, that a mapping does not say all that there is to say about a file."""

import re
from collections.abc import Sequence
from itertools import zip_longest

import pandas as pd

from nfr_metals.ingest.downloads.mapping import FileMapping
from nfr_metals.ingest.registers.substances import is_null, is_withheld, pollutant_in, pollutant_of_heading
from nfr_metals.ingest.tables import scales
from nfr_metals.ingest.tables.cells import flag, reads_as
from nfr_metals.ingest.tables.layouts import is_figure, shown
from nfr_metals.ingest.tables.source import Source
from nfr_metals.library.vocabulary import find_country, unaccented

_NOT_AIR = re.compile(
    r"((waste ?)?water|land|soil|eaux?|sol|(ab)?wasser|boden|agua|suelo|acqua|suolo|woda|voda|vatten|vann|vand|vesi)\b",
    re.IGNORECASE,
)
_OF_SECRECY = re.compile(r"[ck]onfiden[tcz]i|withheld|secret(?!ar)|geheim|vertraulich", re.IGNORECASE)


def _warn(source: Source, message: str) -> None:
    source.file.ledger.warn(f"{source.account.name}: {message}")


def _warn_of_medium(source: Source, mapping: FileMapping, heading: str, words: list[str]) -> None:
    if media := [word for word in words if _NOT_AIR.match(unaccented(mapping.words.meaning("medium", word)))]:
        message = f'the column "{heading}" holds "{media[0][:40]}", but every row was taken for a release to air.'
        _warn(source, f'{message} Add medium = "{heading}" to columns under {mapping.section}.')


def _warn_of_unit(source: Source, mapping: FileMapping, heading: str, words: list[str], units: list[str]) -> None:
    # What follows a slash is "year" in the file's language, as in t/a.
    meant = {word: mapping.words.meaning("unit", word).partition("/")[0] for word in words}
    named = {word: unit for word, unit in meant.items() if scales.is_only_a_unit(unit)}
    other = [(word, unit) for word, ours in named.items() for unit in units if scales.contradicts(ours, unit)]
    if other and 2 * len(named) > len(words):
        word, unit = other[0]
        _warn(
            source,
            f'the column "{heading}" holds "{word}", but the amounts were taken to be in {unit}. Add unit = '
            f'"{heading}" to columns under {mapping.section}, or correct the unit and list the column in ignore.',
        )


def _warn_of_countries(source: Source, heading: str, words: list[str]) -> None:
    """Two letters may as well be a province or a notation key, so only names count."""
    codes = {word: code for word in words if len(word) > 3 and (code := find_country(word))}
    if 2 * len(codes) > len(words) and (foreign := [word for word in codes if codes[word] != source.file.country]):
        message = f'the column "{heading}" holds "{foreign[0]}", but every row was taken for {source.file.country}.'
        _warn(source, f'{message} Add country = "{heading}" to columns under {source.layout.section}.')


def _warn_of_secrecy(source: Source, heading: str, written: Sequence[str]) -> None:
    """A lone letter that stands in every row is a code, such as NACE's section C. A 1 has the warning of numbers."""
    marks = sorted({word for word in written if is_withheld(word) or (reads_as(flag, word) and flag(word))})
    is_code = len(set(written)) == 1 and len(written[0]) == 1
    if not is_code and (marks := [word for word in marks if not is_figure(word)]):
        _warn(
            source,
            f'the column "{heading}" holds "{marks[0]}", and was not read, so these amounts may be published. If it '
            f'marks them as secret, add confidential = "{heading}" to columns under {source.layout.section}. '
            "Else list it in ignore.",
        )


def _warn_of_marked_releases(source: Source, heading: str, words: list[str]) -> None:
    """In a register, C stands for "calculated" and a yes may answer anything, so these count only by their heading."""
    marks = [word for word in words if not is_figure(word)]
    is_about_secrecy = "confidential" not in source.fields and _OF_SECRECY.search(heading)
    secret = [word for word in marks if is_withheld(word) or (is_about_secrecy and _is_a_reason(word))]
    if secret:
        _warn(
            source,
            f'the column "{heading}" holds "{secret[0][:40]}", and was not read, so these amounts were taken for '
            f'public reports. If it marks them as secret, add confidential = "{heading}" to columns under '
            f"{source.layout.section}. Else list it in ignore.",
        )
    if below := [word for word in marks if word.startswith(("<", "≤"))]:
        _warn(
            source,
            f'the column "{heading}" holds "{below[0][:40]}", and was not read, so an amount that may be only a limit '
            "was taken for the release. If it is, mend or withdraw it in corrections. Then list the column in ignore "
            f"under {source.layout.section}.",
        )


def _is_a_reason(word: str) -> bool:
    return not is_null(word) and (not reads_as(flag, word) or flag(word))


def _warn_of_title(source: Source, mapping: FileMapping) -> None:
    given = pollutant_in(mapping.words.meaning("pollutant", mapping.given.get("pollutant", "")))
    for label in source.labels if given else ():
        if (named := pollutant_in(mapping.words.meaning("pollutant", label.text))) not in (None, given):
            message = f'the {label.kind} "{label.text[:80]}" names {named}, but the amounts were taken for {given}.'
            _warn(source, f"{message} Check the file's name, and values under {mapping.section}.")


def _warn_of_headings(source: Source, mapping: FileMapping) -> None:
    """A line of `amounts` that was copied may have kept the pollutant of the line above it."""
    for heading, values in mapping.settings.amounts.items():
        given = pollutant_in(mapping.words.meaning("pollutant", values.get("pollutant", "")))
        if given and (named := pollutant_of_heading(heading)) not in (None, given):
            message = f'the heading "{heading}" names {named}, but its amounts were taken for {given}.'
            _warn(source, f"{message} Check amounts under {mapping.section}.")


def _warn_of_name(source: Source, mapping: FileMapping) -> None:
    """The file's name overrules `values`, and either of the two may be the slip."""
    for name, in_name in mapping.in_name.items():
        given = mapping.settings.values.get(name) or in_name
        meant = [mapping.words.meaning(name, word).strip() for word in (in_name, given)]
        if len({(name == "pollutant" and pollutant_in(word)) or word.lower() for word in meant}) > 1:
            _warn(
                source,
                f'values under {mapping.section} has {name} = "{given}", but the file\'s name gives {in_name}, which '
                f"overrules it. Rename the file, or remove {name} from values.",
            )


def warn_of_unread_columns(source: Source, mapping: FileMapping, cells: pd.DataFrame, all_lines: pd.Series) -> None:
    """`cells` are the figures that are read, in our words. `all_lines` also has the rows without a figure."""
    rows, columns = [source.cells_of(line) for line in all_lines.unique()], source.other_columns
    columns.look_at(rows)
    columns.enter(source.account, source.file.ledger)
    if "pollutant" in source.supplied:
        _warn_of_title(source, mapping)
    _warn_of_headings(source, mapping)
    _warn_of_name(source, mapping)
    lacks_medium = mapping.settings.table == "releases" and "medium" not in (*source.fields, *source.supplied)
    may_be_secret = mapping.settings.table != "releases" and "confidential" not in (*source.fields, *source.supplied)
    units = sorted(cells["unit"].unique()) if "unit" in cells else []
    # Text in a download is mostly names and places. But a medium, a country or a unit changes what the figures mean.
    for column, written in enumerate(zip_longest(*rows, fillvalue="")):
        if column in columns.unexplained and (words := sorted(set(filter(None, written)))):
            if lacks_medium:
                _warn_of_medium(source, mapping, columns.name(column), words)
            if source.file.country and mapping.settings.table != "releases" and "country" not in source.fields:
                _warn_of_countries(source, columns.name(column), words)
            if may_be_secret:
                _warn_of_secrecy(source, columns.name(column), written)
            _warn_of_unit(source, mapping, columns.name(column), words, units)
    if mapping.settings.table == "releases":
        with_amounts = [source.cells_of(line) for line in cells["line"][cells["amount"] != ""].unique()]
        for column, written in enumerate(zip_longest(*with_amounts, fillvalue="")):
            if column in columns.unexplained:
                _warn_of_marked_releases(source, columns.name(column), sorted(set(filter(None, map(shown, written)))))

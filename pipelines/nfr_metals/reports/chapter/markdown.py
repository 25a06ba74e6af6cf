"""Text and tables as Markdown. Every value is escaped, unless it is marked as Markdown."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token

BUILT_IN = Path(__file__).with_name("chapter.md.j2")
PARSER = MarkdownIt("commonmark").enable("table")
_BLOCK_PARSER = MarkdownIt("commonmark").enable("table").disable("inline")

# Control characters would make the Word file unreadable.
_SPACE = re.compile(r"(?:[^\S\u00a0]|[\x00-\x1f\ufffe\uffff])+")
_ENTITY = re.compile(r"&(?=#?\w+;)")
_MARKUP = re.compile(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])|^[#=]|#$|^[-+](?![\d.])")
_LIST_NUMBER = re.compile(r"^(\d+)([.)])(?=\s|$)")


class Md(str):
    """Text that is Markdown already."""


def escape(value: object) -> Md:
    if isinstance(value, Md):
        return value
    if isinstance(value, Table):
        return value.markdown
    text = _ENTITY.sub("&amp;", _SPACE.sub(" ", str(value)).strip()).replace("<", "&lt;").replace(">", "&gt;")
    return Md(_LIST_NUMBER.sub(r"\1\\\2", _MARKUP.sub(r"\\\g<0>", text)))


def joined(parts: Iterable[object], separator: str = ", ") -> Md:
    return Md(separator.join(map(escape, parts)))


@dataclass(frozen=True)
class Table:
    header: Sequence[object]
    rows: Sequence[Sequence[object]]
    align: str
    """l, c or r for each column; the last letter holds for the rest."""

    def __bool__(self) -> bool:
        return bool(self.rows)

    @cached_property
    def markdown(self) -> Md:
        letters = self.align.ljust(len(self.header), self.align[-1])[: len(self.header)]
        rule = [Md({"l": ":--", "c": ":-:", "r": "--:"}[letter]) for letter in letters]
        return Md("\n".join(f"| {joined(row, ' | ')} |" for row in (self.header, rule, *self.rows)))


@lru_cache(maxsize=8192)
def _parse_inline(text: str) -> list[Token] | None:
    return PARSER.parseInline(text)[0].children


def parse(text: str) -> list[Token]:
    """Most cells and sentences come several times, in a chapter and in the overview, and are parsed once."""
    links: dict[str, object] = {}
    tokens = _BLOCK_PARSER.parse(text, links)
    if links:
        # The template defines links by name, so a sentence cannot be parsed on its own.
        return PARSER.parse(text)
    for token in tokens:
        if token.type == "inline":
            token.children = _parse_inline(token.content)
    return tokens


def is_caption(inline: Token) -> bool:
    return bool(re.match(r"\*\*(Table|Figure) \d+\.\*\*", inline.content))

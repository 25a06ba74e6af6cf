"""Filling the template. Every value is escaped, unless it is marked as Markdown."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment
from markdown_it import MarkdownIt
from markdown_it.token import Token

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.files.text import open_text
from nfr_metals.ingest.folder import TEMPLATES

BUILT_IN = Path(__file__).with_name("chapter.md.j2")
PARSER = MarkdownIt("commonmark").enable("table")


class Md(str):
    """Text that is Markdown already."""


def escape(value: object) -> Md:
    if isinstance(value, Md):
        return value
    if isinstance(value, Table):
        return value.markdown()
    text = re.sub(r"[^\S\u00a0]+", " ", str(value)).strip()
    text = re.sub(r"&(?=#?\w+;)", "&amp;", text).replace("<", "&lt;").replace(">", "&gt;")
    text = re.sub(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])|^[#=]|#$|^[-+](?![\d.])", r"\\\g<0>", text)
    return Md(re.sub(r"^(\d+)([.)])(?=\s|$)", r"\1\\\2", text))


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

    def markdown(self) -> Md:
        letters = self.align.ljust(len(self.header), self.align[-1])[: len(self.header)]
        rule = [Md({"l": ":--", "c": ":-:", "r": "--:"}[letter]) for letter in letters]
        return Md("\n".join(f"| {joined(row, ' | ')} |" for row in (self.header, rule, *self.rows)))


def render(facts: dict[str, Any], own_template: Path | None) -> str:
    counts = {"Table": 0, "Figure": 0}

    def caption(kind: str) -> Md:
        counts[kind] += 1
        return Md(f"**{kind} {counts[kind]}.**")

    environment = SandboxedEnvironment(
        finalize=escape, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    try:
        with open_text(own_template or BUILT_IN) as file:
            text = environment.from_string(file.read()).render(facts | {"caption": caption})
    except Exception as error:
        if not own_template:
            raise
        remedy = f"{error}; compare it with the one that `nfr-metals template` writes"
        raise Refusal(Fault(TEMPLATES[0], remedy, getattr(error, "lineno", None))) from error
    return re.sub(r"\n{3,}", "\n\n", text).strip() + "\n"


def parse(text: str) -> list[Token]:
    return PARSER.parse(text)


def is_caption(inline: Token) -> bool:
    return bool(re.match(r"\*\*(Table|Figure) \d+\.\*\*", inline.content))

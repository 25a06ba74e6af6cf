"""Filling a template with facts, and numbering its tables and figures."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import jinja2
from jinja2.sandbox import SandboxedEnvironment

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import TEMPLATES
from nfr_metals.reports.chapter.markdown import Md, escape

_ENVIRONMENT = SandboxedEnvironment(
    finalize=escape, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
)


@dataclass
class _Captions:
    counts: Counter[str]
    names: dict[str, str] = field(default_factory=dict)

    def caption(self, kind: str, name: str = "") -> Md:
        if kind not in ("Table", "Figure"):
            raise ValueError('caption takes "Table" or "Figure"')
        self.counts[kind] += 1
        self.names[name] = f"{kind}\u00a0{self.counts[kind]}"
        return Md(f"**{kind} {self.counts[kind]}.**")


class Template:
    def __init__(self, source: str, is_own: bool = False) -> None:
        """A fault in the compiler's own template is a refusal; one in ours is a bug."""
        self.is_own = is_own
        try:
            self.compiled = _ENVIRONMENT.from_string(source)
        except jinja2.TemplateError as error:
            if not is_own:
                raise
            raise _refusal(error) from error

    def fill(self, facts: Mapping[str, object], counts: Counter[str] | None = None) -> str:
        """`counts` holds the numbers of the tables and figures before this text, and is moved on."""
        counts = Counter() if counts is None else counts
        # The text refers to tables further down, so a first pass finds their numbers.
        first = _Captions(counts.copy())
        try:
            self.compiled.render(facts, caption=first.caption, see=str)
            text = self.compiled.render(facts, caption=_Captions(counts).caption, see=first.names.__getitem__)
        except Exception as error:
            if not self.is_own:
                raise
            raise _refusal(error) from error
        return re.sub(r"\n{3,}", "\n\n", text).strip() + "\n"


def _refusal(error: Exception) -> Refusal:
    fault = f"no caption has the name {error}" if isinstance(error, KeyError) else error
    remedy = f"{fault}; compare it with the one that `nfr-metals template` writes"
    line = error.lineno if isinstance(error, jinja2.TemplateSyntaxError) else None
    return Refusal(Fault(TEMPLATES[0], remedy, line))

"""A chapter's text as a reader sees it, without the cost of its figures and its Word file."""

import re
from collections import defaultdict
from functools import cache

from nfr_metals.reports.chapter.documents import category_suppliers, chapter_facts
from nfr_metals.reports.chapter.markdown import BUILT_IN
from nfr_metals.reports.chapter.template import Template
from tests.support import Result, write

FEW_DRAWS = "[uncertainty]\ndraws = 200\n"


def plain(markdown):
    return re.sub(r"</?sub>|\\", "", markdown).replace("\u00a0", " ")


def sections(markdown):
    """By heading. The lines of a paragraph are joined."""
    found = defaultdict(str)
    for heading, body in re.findall(r"^#+ (.*)\n((?:(?!#).*\n)*)", plain(markdown), re.MULTILINE):
        found[heading] += re.sub(r"\n(?![|\n-])", " ", body)
    return dict(found)


@cache
def built_in():
    return Template(BUILT_IN.read_text("utf-8"))


def supplier_of(result, nfr="2C5"):
    assert result.findings is not None
    return category_suppliers(result.calculation, "" if (result.folder / "previous.csv").exists() else None)[nfr]


def facts_of(result, nfr="2C5"):
    return chapter_facts(supplier_of(result, nfr), {"emissions": "emissions.png"})


def chapter(tmp_path_factory, nfr="2C5", options="", **inventory):
    """The sections of one category's chapter."""
    with Result(write(tmp_path_factory.mktemp("inventory"), options=FEW_DRAWS + options, **inventory)) as result:
        return sections(built_in().fill(facts_of(result, nfr)))

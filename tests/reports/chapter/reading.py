"""A chapter's text as a reader sees it, without the cost of its figures and its Word file."""

import re
from collections import defaultdict
from functools import cache

from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.documents import chapter_facts
from nfr_metals.reports.chapter.markdown import BUILT_IN
from nfr_metals.reports.chapter.template import Template
from nfr_metals.reports.clearance import cleared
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


def category_of(result, nfr="2C5"):
    assert result.findings is not None
    return Category(cleared(result.calculation), nfr)


def facts_of(result, nfr="2C5"):
    previous = "" if (result.folder / "previous.csv").exists() else None
    return chapter_facts(category_of(result, nfr), previous, {"emissions": "emissions.png"})


def chapter(tmp_path_factory, nfr="2C5", options="", **inventory):
    """The sections of one category's chapter."""
    with Result(write(tmp_path_factory.mktemp("inventory"), options=FEW_DRAWS + options, **inventory)) as result:
        return sections(built_in().fill(facts_of(result, nfr)))

"""The compiler's own estimates: which figures hold one, and where it comes from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nfr_metals.reports.chapter.category import Category
from nfr_metals.reports.chapter.markdown import Md
from nfr_metals.reports.chapter.phrases import paragraph
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.tables.emissions import Contribution, origins
from nfr_metals.schemas.tables.ingested import Estimate

_WHAT_IT_COVERS = {
    "all": "the figure is an estimate that was made outside this calculation",
    "rest": "the figure is the plants' reports, if any, plus an estimate of all other sources",
    "extra": "an estimate is added for a source that the statistics lack",
}


@dataclass(frozen=True)
class Estimates:
    estimates: list[Md]


def _sentences(category: Category, terms: list[Contribution], rows: Sequence[Estimate]) -> Iterator[str]:
    """The terms are alike in what they cover and in their tier."""
    used = origins(*{term.factor_origin for term in terms})
    sources = {row.source for row in rows if row.origin in used}
    extent = category.extent((term.pollutant, term.year) for term in terms)
    yield category.citing(f"For {extent}, {_WHAT_IT_COVERS[terms[0].covers]}", sources) + "."
    yield f"Its method is stated as Tier {terms[0].tier}." if terms[0].tier else "Its tier is not stated."
    if "" in sources:
        yield f"No source is on record for {'it' if len(sources) == 1 else 'some of these estimates'}."


def estimates(category: Category, rows: Sequence[Estimate]) -> Estimates:
    terms = [term for term in category.terms if term.kind == "own-estimate"]
    groups = group_by(terms, lambda term: (list(_WHAT_IT_COVERS).index(term.covers), term.tier or 0))
    return Estimates([paragraph(*_sentences(category, groups[key], rows)) for key in sorted(groups)])

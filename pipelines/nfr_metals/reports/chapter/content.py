"""The facts of one category's chapter: all that a template can print."""

from typing import Any

from nfr_metals import wording
from nfr_metals.compute.engine import Calculation
from nfr_metals.library.vocabulary import country_name
from nfr_metals.reports.chapter import method, results
from nfr_metals.reports.chapter.category import CategoryData
from nfr_metals.reports.chapter.markdown import Md, escape
from nfr_metals.reports.chapter.words import dotted, label, labels
from nfr_metals.schemas.inputs import CHAPTER_TOPICS


class Chapter(CategoryData):
    def __init__(self, calculation: Calculation, nfr: str, previous: str | None) -> None:
        super().__init__(calculation, nfr)
        self.previous = previous
        self.title = f"{dotted(nfr)} {self.edition.name}"

    def _notes(self, topic: str) -> list[Md]:
        paragraphs = []
        for note in self.calculation.rows("notes"):
            if note.topic == topic and note.nfr in ("", self.nfr):
                span = "–".join(str(year) for year in (note.year, note.last_year) if year)
                scope = ", ".join(filter(None, [note.pollutant and label(note.pollutant), span]))
                first, *more = map(escape, filter(str.strip, note.text.split("\n")))
                paragraphs += [Md(f"{scope}: {first}" if scope else first), *more]
        return paragraphs

    def facts(self, pictures: dict[str, bytes]) -> dict[str, Any]:
        settings = self.calculation.settings
        facts = {
            "title": self.title,
            "nfr": dotted(self.nfr),
            "name": self.edition.name,
            "country": country_name(settings.country),
            "submission": settings.submission,
            "version": settings.version,
            "first_year": settings.first_year,
            "last_year": settings.last_year,
            "period": wording.spans(settings.years).replace("-", "–"),
            "guidebook": self.edition.guidebook,
            "guidebook_source": self.cite([self.edition.citation]),
            "has_previous": self.previous is not None,
            "previous": self.previous or "",
            "pollutants": labels(self.reported),
            "notes": {topic: self._notes(topic) for topic in CHAPTER_TOPICS},
            "figures": {name.removesuffix(".png").rpartition("-")[2]: Md(name) for name in pictures},
            **method.facts(self),
            **results.facts(self),
        }
        return facts | {"bibliography": [(f"Lit. {number}", text) for number, text in enumerate(self.cited, 1)]}

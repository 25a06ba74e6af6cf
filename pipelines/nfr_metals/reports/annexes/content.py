"""What the inventory has to say on one sheet of Annex I or Annex IV: its figures, and its production."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from nfr_metals.schemas.readers import View
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Settings
from nfr_metals.schemas.tables.emissions import Emission
from nfr_metals.schemas.tables.ingested import Activity
from nfr_metals.schemas.tables.production import Production
from nfr_metals.schemas.tables.projections import ProjectedEmission

Figure = Emission | ProjectedEmission


@dataclass(frozen=True)
class AnnexActivity:
    """The last two cells of a category's row."""

    amount_kt: float | str
    """A number, or a notation key."""
    label: str
    is_given: bool
    """False for a category without rows in `activity`, whose cells in the country's own workbook stay."""
    own_name: str = ""
    """Where the compiler has set `activity_name`."""


@dataclass(frozen=True)
class SheetContent:
    name: str
    """As the template spells it."""
    year: int
    figures: Sequence[Figure]
    activity: Mapping[str, AnnexActivity]
    """By category."""
    subject: str = ""
    """How the title of a sheet of Annex IV ends, such as "with measures"."""


def activity_name(settings: Settings, nfr: str) -> str:
    """What the category's production is called. The annexes add the unit, which may have been copied with the name."""
    return (settings.of(nfr).activity_name or settings.edition(nfr).activity).removesuffix("[kt]").strip()


def _public_amount_t(rows: Sequence[Production]) -> float | str:
    """The sum of these rows of production, or the notation key that stands for it."""
    if any(row.is_confidential for row in rows):
        return "C"
    amounts = [row.amount_t for row in rows if row.amount_t is not None]
    keys = [row.notation for row in rows if row.notation]
    return sum(amounts) or (min(keys) if keys else "NO" if amounts else "NE")


@dataclass(frozen=True)
class Contents(View):
    settings: Settings
    activity: Sequence[Activity]
    emissions: Sequence[Emission]
    production: Sequence[Production]

    @cached_property
    def _with_activity(self) -> set[str]:
        return {row.nfr for row in self.activity}

    def _activity(self, nfr: str, figures: Sequence[Figure], production: Sequence[Production]) -> AnnexActivity:
        """A process that is no part of the category's product, such as sinter or a foundry, is left out."""
        edition, is_given = self.settings.edition(nfr), nfr in self._with_activity
        name = activity_name(self.settings, nfr)
        label, own_name = f"{name} [kt]", name if self.settings.of(nfr).activity_name else ""
        rows = [row for row in production if row.nfr == nfr and row.is_in_total]
        amount_t = _public_amount_t(rows)
        has_gap = any(row.basis == "missing" for row in rows)
        if amount_t == "NO" and has_gap and not any(figure.notation == "NO" for figure in figures):
            # One process made nothing, and what the other made is not known.
            amount_t = "NE"
        if amount_t == "NE" and has_gap and all(figure.notation == "NO" for figure in figures):
            # The compiler's keys say that the category did not occur, so no production is missing.
            amount_t = "NO"
        if isinstance(amount_t, str):
            return AnnexActivity(amount_t, label, is_given, own_name)
        if edition.processes_add_up or sum(bool(row.amount_t) for row in rows) == 1:
            return AnnexActivity(amount_t / 1e3, label, is_given, own_name)
        return AnnexActivity("NA", "Several processes that do not add up: see the IIR", is_given)

    def sheet(self, name: str, figures: Sequence[Figure], production: Sequence[Production]) -> SheetContent:
        """The figures and the production are those of one year."""
        by_category = group_by(figures, lambda row: row.nfr)
        activity = {nfr: self._activity(nfr, own, production) for nfr, own in by_category.items()}
        return SheetContent(name, figures[0].year, figures, activity)

    @cached_property
    def by_year(self) -> dict[int, SheetContent]:
        """The inventory's own years."""
        production = group_by(self.production, lambda row: row.year)
        return {
            year: self.sheet(str(year), figures, production.get(year, []))
            for year, figures in group_by(self.emissions, lambda row: row.year).items()
        }

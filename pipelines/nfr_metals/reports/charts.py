"""What a figure shows, as plain data. `drawing` turns it into a picture."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version

# Okabe and Ito's colours, which readers with a colour vision deficiency can tell apart, and three more.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#332288", "#882255", "#44AA99")
GREY, SHADE = "#999999", "#FBE8C8"


def plotted(values: Iterable[float | None], scale: float = 1) -> list[float | None]:
    """Six digits are more than a picture shows. With them, noise in the last digit does not make it a new picture."""
    return [None if value is None else float(f"{value * scale:.6g}") for value in values]


@dataclass(frozen=True)
class Bars:
    colour: str
    values: Sequence[float | None]
    hatched: Sequence[int] = ()
    """The places whose bars are hatched."""


@dataclass(frozen=True)
class Line:
    colour: str
    values: Sequence[float | None]
    lower: Sequence[float | None] = ()
    upper: Sequence[float | None] = ()
    """A band is drawn between `lower` and `upper`."""
    is_projected: bool = False
    """A projected line is dashed, and joins its values across the years between them."""


@dataclass(frozen=True)
class Panel:
    """`ticks` and all values have an entry for each place along the horizontal axis. None is a gap."""

    title: str
    ticks: Sequence[str]
    bars: Sequence[Bars] = ()
    """They are stacked."""
    lines: Sequence[Line] = ()
    shaded: Sequence[int] = ()
    marks: dict[int, str] = field(default_factory=dict)
    """A letter that stands in place of a bar."""


@dataclass(frozen=True)
class LegendEntry:
    name: str
    colour: str
    is_hatched: bool = False


@dataclass(frozen=True)
class Chart:
    """The panels stand in rows of `columns`, with the legend below them."""

    panels: Sequence[Panel]
    columns: int
    legend: Sequence[LegendEntry] = ()

    def png(self, earlier: bytes | None = None) -> bytes:
        """`earlier` is a picture that this same code drew. It is returned as it is if it shows the same data."""
        fingerprint = hashlib.sha256(f"{version('matplotlib')} {self!r}".encode()).hexdigest()
        if earlier and fingerprint.encode() in earlier:
            return earlier
        # matplotlib is slow to import, and a run that changes no figure does not need it.
        from nfr_metals.reports.drawing import draw

        return draw(self, comment=fingerprint)

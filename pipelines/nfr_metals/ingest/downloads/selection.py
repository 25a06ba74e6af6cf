"""The setting `only`, which chooses a download's rows."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from nfr_metals.faults import nearest
from nfr_metals.ingest.downloads.mapping import FileMapping
from nfr_metals.ingest.files import text
from nfr_metals.ingest.files.marks import without_mark
from nfr_metals.ingest.tables.layouts import is_figure, shown
from nfr_metals.ingest.tables.other_columns import fits
from nfr_metals.ingest.tables.source import Source

_EXAMPLES = 30


def _fits_any(patterns: Sequence[str], cell: str) -> bool:
    word = shown(cell[:1000])
    return any(fits(pattern, word) or fits(pattern, without_mark(word)) for pattern in patterns)


class Selection:
    """It takes the blocks of one file in their order, and `close` then enters in the ledger what it left out."""

    def __init__(self, source: Source, mapping: FileMapping | None) -> None:
        self._source = source
        self._patterns = (
            {name: mapping.settings.only[key] for name, key in mapping.conditions.items()} if mapping else {}
        )
        self._left_out: list[np.ndarray] = []
        self._examples: dict[str, list[str]] = {name: [] for name in self._patterns}
        self._unmet = {name: dict.fromkeys(patterns, "") for name, patterns in self._patterns.items()}
        """The words of `only` that no cell has fitted so far, each with a cell that was left out and is like it."""
        self._has_chosen = self._has_unmarked_rows = False

    def _note_unmet(self, name: str, cells: list[str], fitting: list[str]) -> None:
        unmet = self._unmet[name]
        for pattern in list(unmet):
            if any(_fits_any([pattern], cell) for cell in fitting):
                del unmet[pattern]
            elif not unmet[pattern]:
                unmet[pattern] = nearest(pattern, map(shown, sorted(set(cells) - set(fitting))[:1000]), 0.8) or ""

    def chosen(self, rows: pa.Table) -> pa.Table:
        if not self._patterns:
            return rows
        is_chosen, is_unmarked = np.ones(len(rows), bool), np.ones(len(rows), bool)
        for name, patterns in self._patterns.items():
            cells = pc.unique(rows[name]).to_pylist()
            fitting = [cell for cell in cells if _fits_any(patterns, cell)]
            self._note_unmet(name, cells, fitting)
            is_chosen &= np.asarray(pc.is_in(rows[name], pa.array(fitting, pa.string())), bool)
            or_blank = [*fitting, *(cell for cell in cells if not shown(cell))]
            is_unmarked &= np.asarray(pc.is_in(rows[name], pa.array(or_blank, pa.string())), bool)
            self._examples[name] = sorted({*self._examples[name], *filter(None, map(shown, cells))})[:_EXAMPLES]
        # A broken row may have the wanted words in any cell. It is kept, to be refused.
        for index in np.flatnonzero(pc.is_in(rows["defect"], pa.array([text.EXTRA_CELLS, text.OPEN_QUOTE]))):
            line = rows["line"][index].as_py()
            is_chosen[index] |= all(any(fits(f"*{one}*", line) for one in each) for each in self._patterns.values())
        for index in np.flatnonzero(is_chosen[:-1] & (is_unmarked & ~is_chosen)[1:])[:_EXAMPLES]:
            self._has_unmarked_rows |= any(map(is_figure, self._source.cells_of(rows["line"][index + 1].as_py())))
        self._has_chosen |= bool(is_chosen.any())
        self._left_out.append(rows["row"].to_numpy()[~is_chosen])
        return rows.filter(is_chosen)

    def close(self) -> None:
        source = self._source
        for rows in self._left_out:
            source.account.skip(rows, "left out by only")
        start = f"{source.account.name}: only under {source.layout.section}"
        if self._patterns and not any(map(len, self._left_out)) and not self._has_chosen:
            source.file.ledger.warn(f"{source.account.name} has a header and no rows. Download it again, or remove it.")
        elif self._patterns and not self._has_chosen:
            held = (
                f'"{source.heading(name)}" holds such as {", ".join(words)[:600]}'
                for name, words in self._examples.items()
            )
            source.file.ledger.warn(f"{start} leaves no row. The column {'; the column '.join(held)}.")
        for name, unmet in self._unmet.items() if self._has_chosen else ():
            for pattern, cell in unmet.items():
                if cell:
                    source.file.ledger.warn(
                        f'{start} has "{pattern}", which the column "{source.heading(name)}" lacks. The rows of '
                        f'"{cell[:80]}" were left out. Correct the word, or remove it.'
                    )
        if self._has_unmarked_rows:
            source.file.ledger.warn(
                f"{start} left out a row of figures that is blank in that column, and follows a chosen row. "
                "If it belongs to the row above it, enter it in a file of your own."
            )

"""What `review` shows while it works, and when it is done."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rich import progress as bars
from rich.console import Console

from nfr_metals.faults import printable
from nfr_metals.review.inputs import Progress
from nfr_metals.review.parties import Review
from nfr_metals.review.questions import PartyFinding
from nfr_metals.wording import counted, spans

_SHOWN = 20
_LOGGED_STEPS = 4


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on a terminal. In a log, a line for each quarter of a step."""
    console = Console()
    if not console.is_terminal:
        logged = set()

        def log(doing: str, share: float) -> None:
            if (step := (doing, int(share * _LOGGED_STEPS))) not in logged:
                logged.add(step)
                print(f"{doing} ... {share:.0%}", flush=True)

        yield log
        return
    columns = (bars.TextColumn("{task.description:<10}"), bars.BarColumn(), bars.TaskProgressColumn())
    with bars.Progress(*columns, bars.TimeElapsedColumn(), console=console, transient=True) as bar:
        task = bar.add_task("Reading", total=1.001)
        yield lambda doing, share: bar.update(task, description=doing, completed=share)


def _line(finding: PartyFinding) -> str:
    row = finding.row
    words = [row.check, finding.country, row.nfr, row.pollutant, spans(finding.years)]
    return printable(f"- {' '.join(filter(None, words))}: {row.message}")


def summary(review: Review, out: Path) -> None:
    methods = Counter(one.method for party in review.parties for one in party.years if one.emitted)
    found = ", ".join(f"{count:,} {method}" for method, count in sorted(methods.items()))
    countries = ", ".join(party.country or "unnamed" for party in review.parties)
    print(f"\nParties: {countries}.\nMethods, by category and year: {found or 'none has emissions'}.")
    severities = Counter(finding.row.severity for finding in review.findings)
    print(
        f"{counted(len(review.findings), 'finding')}: {counted(severities['warning'], 'warning')}, "
        f"{severities['info']:,} for information."
    )
    # What was not read comes first, since it may be the cause of the rest.
    unread = [one for one in review.findings if one.row.severity == "warning" and not one.row.nfr]
    shown = [*unread, *[one for one in review.findings if one not in unread][:_SHOWN]]
    for finding in shown:
        print(_line(finding))
    if len(review.findings) > len(shown):
        print(f"- and {len(review.findings) - len(shown):,} more")
    print(f"\nAll of them: {out / 'tables' / 'findings.csv'}\nMethods:     {out / 'tables' / 'methods.csv'}")
    print(f"Overview:    {out / 'reports' / 'review.html'}")

"""Tracing a figure."""

from nfr_metals.cli.options import Folder, Out, parse_argument


def explain(folder: Folder, nfr: str, pollutant: str, year: int, out: Out = None) -> None:
    """Show where a published figure comes from."""
    from nfr_metals.library import editions, vocabulary
    from nfr_metals.storage.outputs import Outputs, default_out
    from nfr_metals.tasks import explain as explaining

    nfr = parse_argument("NFR", nfr, editions.category)
    pollutant = parse_argument("POLLUTANT", pollutant, lambda text: vocabulary.pollutant(text, *explaining.GASES))
    print(*explaining.explain(folder, Outputs(out or default_out(folder), folder), nfr, pollutant, year), sep="\n")

"""`diff`: the recalculation table between two submissions or runs of one Party."""

from dataclasses import dataclass, field
from pathlib import Path

import pyarrow as pa

from nfr_metals import wording
from nfr_metals.compute.recalculations import compare
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.submissions import codes
from nfr_metals.ingest.submissions.figures import as_table, party_submission
from nfr_metals.review.inputs import open_inputs
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.outputs import published_part
from nfr_metals.storage import frozen
from nfr_metals.storage.compared import published_side
from nfr_metals.storage.outputs import MANIFEST, Outputs


@dataclass(frozen=True)
class Diff:
    table: pa.Table
    warnings: list[str]


@dataclass
class _Side:
    path: Path
    country: str
    tables: dict[str, pa.Table]
    """A submission made elsewhere has only `elsewhere`."""
    findings: list[Finding] = field(default_factory=list)


def _frozen_folder(path: Path) -> Path | None:
    """The folder of a year stands for its highest version."""
    if versions := frozen.versions(path) if path.is_dir() else None:
        return versions[-1]
    return path if (path / frozen.INDEX).is_file() else None


def _is_output_folder(path: Path) -> bool:
    return (path / MANIFEST).is_file() and not (path / "inventory.toml").exists()


def _published_run(path: Path) -> _Side:
    manifest = Outputs(path).manifest()
    if "inputs" not in manifest:
        raise Refusal(Fault(str(path), "no run is published here; name the folder that `nfr-metals run` wrote"))
    side = _Side(path, manifest["settings"]["country"], published_side(path, manifest))
    if stale := manifest.get("stale_years"):
        message = f"In {path}, the results for {wording.spans(stale)} were kept from a run on older inputs."
        side.findings.append(Finding("stale-year", message))
    return side


def _side(path: Path, country: str | None, decimal: str | None) -> _Side:
    if _is_output_folder(path):
        return _published_run(path)
    if folder := _frozen_folder(path):
        submission = frozen.open_frozen(folder)
        return _Side(path, submission.index["country"], submission.tables(), submission.findings)
    inputs = open_inputs([path], country, decimal)
    party = inputs.one_party(country, "choose one with --country")
    faults: list[Fault] = []
    figures = party_submission(inputs.files, {"", party}, faults).figures
    if faults:
        raise Refusal(*faults)
    return _Side(path, party, {"elsewhere": figures}, inputs.ledger.findings)


def _sides(old: Path, new: Path, country: str | None, decimal: str | None) -> tuple[_Side, _Side]:
    sides: dict[Path, _Side] = {}
    faults: list[Fault] = []
    chosen = country
    # A run of ours comes first: it says which country's rows to take from the other side.
    for path in sorted(
        dict.fromkeys([old, new]), key=lambda path: not (_is_output_folder(path) or _frozen_folder(path))
    ):
        try:
            sides[path] = _side(path, chosen, decimal)
        except Refusal as refusal:
            faults += refusal.faults
        if path in sides and "elsewhere" not in sides[path].tables:
            chosen = chosen or sides[path].country
    if faults:
        raise Refusal(*faults)
    if len({country, *(side.country for side in sides.values())} - {None, ""}) > 1:
        whose = " and ".join(f"{side.path.name} is of {side.country}" for side in sides.values() if side.country)
        remedy = f"expected two submissions of {country or 'one country'}, but {whose}"
        raise Refusal(Fault(f"{old} and {new}", remedy))
    return sides[old], sides[new]


def _in_one_nomenclature(old: _Side, new: _Side) -> None:
    """NFR09's 2A3 is limestone and today's is glass: a code is compared only with one of the same meaning."""
    elsewhere = [side for side in (old, new) if "elsewhere" in side.tables]
    in_old_codes = [side for side in elsewhere if codes.is_old(side.tables["elsewhere"])]
    if len(elsewhere) < 2 or len(in_old_codes) != 1:
        return
    (side,) = in_old_codes
    figures, without_successor = codes.in_current_codes(side.tables["elsewhere"].to_pandas())
    side.tables["elsewhere"] = as_table(figures)
    if without_successor:
        message = (
            f"{side.path.name} is in NFR09. No later code has the same sources as its "
            f"{codes.named(without_successor)}, so those were not compared."
        )
        side.findings.append(Finding("ignored-input", message))


def diff(old: Path, new: Path, country: str | None = None, decimal: str | None = None) -> Diff:
    previous, current = _sides(old, new, country, decimal)
    _in_one_nomenclature(previous, current)
    table = published_part("recalculations", compare(previous.tables, current.tables))
    warnings = list(dict.fromkeys(finding.message for finding in previous.findings + current.findings))
    if not len(table):
        remedy = " ".join(["they have no year, category and pollutant in common.", *warnings]).removesuffix(".")
        raise Refusal(Fault(f"{old} and {new}", remedy))
    return Diff(table, warnings)

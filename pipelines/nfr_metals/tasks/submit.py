"""Freezing a published run, if it is still what the inputs give."""

from collections.abc import Callable, Iterator
from pathlib import Path

from nfr_metals import wording
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import checksums
from nfr_metals.ingest.settings import NAME, read_settings
from nfr_metals.library.files import library_checksum
from nfr_metals.schemas.settings import Settings
from nfr_metals.storage import freezing, frozen
from nfr_metals.storage.manifest import Manifest
from nfr_metals.storage.outputs import PUBLISHED_ANEW, Outputs

_LABELS = ("version", "schedule", "timezone")
"""Settings that change no figure."""


def changed_inputs(folder: Path, settings: Settings, manifest: Manifest) -> Iterator[str]:
    then, now = manifest["inputs"], checksums(folder)
    changed = sorted(name for name in {*then, *now} if then.get(name) != now.get(name))
    yield from (name for name in changed if name.lower() != NAME)
    own = settings.model_dump(mode="json")
    # In a file that is as it was, only "auto" can have moved. An earlier release had other defaults and fewer keys.
    may_differ = list(own) if NAME in map(str.lower, changed) else ["submission", "last_year"]
    if keys := [key for key in may_differ if key not in _LABELS and own[key] != manifest["settings"].get(key)]:
        yield f"{NAME} ({', '.join(keys)})"
    if manifest["factor_library"] != library_checksum():
        yield "the factor library"


def _current_run(folder: Path, outputs: Outputs, settings: Settings) -> Manifest:
    manifest = outputs.published_run(folder)
    changed = list(changed_inputs(folder, settings, manifest))
    previous = frozen.find_previous(folder, settings)
    previous_then = manifest["previous_submission"]
    if (previous and previous.fingerprint) != (previous_then and previous_then["sha256"]):
        changed.append("the previous submission")
    faults = [Fault(name, "it has changed since the run; run again, then submit") for name in changed]
    if stale := wording.spans(manifest["stale_years"], ","):
        faults.append(Fault(str(outputs.folder), f"the results of {stale} are stale; run with --years {stale} first"))
    if command := manifest.get("overwritten_by"):
        faults.append(Fault(str(outputs.folder), f"`{command}` has replaced tables of the run; run again, then submit"))
    if faults:
        raise Refusal(*faults)
    return manifest


def submit(folder: Path, outputs: Outputs, run_again: Callable[[], object]) -> Path:
    settings = read_settings(folder)
    freezing.clear_killed_submits(folder)
    freezing.refuse_existing(folder, settings)
    if not outputs.folder.exists():
        # Taking the lock would create the folder.
        outputs.published_run(folder)
    with outputs.locked():
        manifest = _current_run(folder, outputs, settings)
    # The workbook and the chapter print the version, so a new one takes new reports.
    if any(manifest["settings"][key] != value for key, value in settings.model_dump(include=set(_LABELS)).items()):
        run_again()
        outputs.outcome = PUBLISHED_ANEW
    with outputs.locked():
        return freezing.freeze(folder, outputs, settings, _current_run(folder, outputs, settings))

"""Freezing a published run, if it is still what the inputs give."""

from collections.abc import Callable, Iterator
from pathlib import Path

from nfr_metals import wording
from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.settings import NAME, read_settings
from nfr_metals.library.files import library_checksum
from nfr_metals.schemas.settings import Settings
from nfr_metals.stages.edits import PREVIOUS_SUBMISSION, edited_files, is_previous_changed, moved_years
from nfr_metals.storage import freezing
from nfr_metals.storage.manifest import Manifest
from nfr_metals.storage.outputs import PUBLISHED_ANEW, Outputs

_LABELS = ("version", "schedule", "timezone")
"""Settings that change no figure."""


def changed_inputs(folder: Path, settings: Settings, manifest: Manifest) -> Iterator[str]:
    changed = edited_files(folder, manifest["inputs"])
    yield from (name for name in changed if name.lower() != NAME)
    own, then = settings.model_dump(mode="json"), manifest["settings"]
    # An earlier release had other defaults and fewer keys, so all keys are compared only where the file was edited.
    is_edited = NAME in map(str.lower, changed)
    keys = [key for key in own if own[key] != then.get(key)] if is_edited else moved_years(settings, then)
    if keys := [key for key in keys if key not in _LABELS]:
        yield f"{NAME} ({', '.join(keys)})"
    if manifest["factor_library"] != library_checksum():
        yield "the factor library"


def _current_run(folder: Path, outputs: Outputs, settings: Settings) -> Manifest:
    manifest = outputs.published_run(folder)
    changed = list(changed_inputs(folder, settings, manifest))
    previous_then = manifest["previous_submission"]
    # Another year of submitting has another submission before it, though nobody has touched that.
    is_same_year = manifest["settings"]["submission"] == settings.submission
    if is_same_year and is_previous_changed(folder, settings, previous_then["sha256"] if previous_then else None):
        changed.append(PREVIOUS_SUBMISSION)
    faults = [Fault(name, "it has changed since the run; run again, then submit") for name in changed]
    if stale := wording.spans(manifest["stale_years"], ","):
        faults.append(Fault(str(outputs.folder), f"the results of {stale} are stale; run with --years {stale} first"))
    if command := manifest.get("overwritten_by"):
        faults.append(Fault(str(outputs.folder), f"`{command}` has replaced tables of the run; run again, then submit"))
    if faults:
        raise Refusal(*faults)
    return manifest


def submit(
    folder: Path, outputs: Outputs, run_again: Callable[[], object], on_waiting: Callable[[], None] = lambda: None
) -> Path:
    settings = read_settings(folder)
    freezing.clear_killed_submits(folder)
    freezing.refuse_existing(folder, settings)
    if not outputs.folder.exists():
        # Taking the lock would create the folder.
        outputs.published_run(folder)
    with outputs.locked(on_waiting):
        manifest = _current_run(folder, outputs, settings)
    # The workbook and the chapter print the version, so a new one takes new reports.
    if any(manifest["settings"][key] != value for key, value in settings.model_dump(include=set(_LABELS)).items()):
        run_again()
        outputs.outcome = PUBLISHED_ANEW
    with outputs.locked(on_waiting):
        return freezing.freeze(folder, outputs, settings, _current_run(folder, outputs, settings))

"""What has changed in an inventory folder since a run read it."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from nfr_metals.ingest.folder import checksums
from nfr_metals.ingest.settings import NAME, read_settings
from nfr_metals.schemas.settings import Settings
from nfr_metals.stages.inputs import CHECKSUMS, previous_submission
from nfr_metals.stages.stored import StoredTables
from nfr_metals.stages.versions import refuse_mixed
from nfr_metals.storage import frozen
from nfr_metals.storage.store import Store

PREVIOUS_SUBMISSION = "the previous submission"


def edited_files(folder: Path, checksums_then: Mapping[str, str]) -> list[str]:
    """Those that were changed, added or removed."""
    now = checksums(folder)
    return sorted(name for name in {*checksums_then, *now} if checksums_then.get(name) != now.get(name))


def moved_years(settings: Settings, settings_then: Mapping[str, Any]) -> list[str]:
    """The settings that can move in a file that is as it was, because they are "auto"."""
    return [key for key in ("submission", "last_year") if getattr(settings, key) != settings_then.get(key)]


def is_previous_changed(folder: Path, settings: Settings, fingerprint_then: str | None) -> bool:
    previous = frozen.find_previous(folder, settings)
    return (previous.fingerprint if previous else None) != fingerprint_then


def _changes_outside_files(folder: Path, stored: StoredTables) -> Iterator[str]:
    settings = read_settings(folder)
    if keys := moved_years(settings, stored.settings.model_dump()):
        yield f"{NAME} ({', '.join(keys)})"
    if is_previous_changed(folder, settings, previous_submission(stored).sha256):
        yield PREVIOUS_SUBMISSION


def edited_since_read(folder: Path, store: Store) -> list[str]:
    """The names of what differs from the stored inputs. There are none where no inputs are stored yet."""
    needed = {"settings", "previous", "inputs"}
    if not needed <= store.entries.keys():
        return []
    if files := edited_files(folder, json.loads(store.files("inputs")[CHECKSUMS])):
        return files
    refuse_mixed(store, needed)
    return list(_changes_outside_files(folder, StoredTables(store, needed)))

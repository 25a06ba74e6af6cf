"""The stages that judge and write: workbooks, review and chapter."""

import json
from collections.abc import Collection
from contextlib import suppress

from nfr_metals.checks.registry import all_findings
from nfr_metals.faults import Refusal
from nfr_metals.ingest.files.text import open_text
from nfr_metals.ingest.folder import TEMPLATES
from nfr_metals.ingest.submissions.annex_i import open_annex_i
from nfr_metals.ingest.submissions.annex_iv import open_annex_iv
from nfr_metals.ingest.tables.source import File
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.inputs import NATIONAL_PROJECTIONS
from nfr_metals.schemas.records import DECLARED, to_records, to_table
from nfr_metals.schemas.tables.carried import CarriedFinding
from nfr_metals.stages.inputs import PROJECTIONS_WORKBOOK, WORKBOOK, WORKBOOK_NAMES, previous_submission
from nfr_metals.stages.stored import Assets, StoredTables
from nfr_metals.stages.versions import code_version
from nfr_metals.storage.store import Content, Store

_CARRIED = [name for name, table in DECLARED.items() if issubclass(table.record, CarriedFinding)]


def _workbook(asset: str, content: bytes | None, findings: list[Finding]) -> Content:
    files = {f"{asset}.xlsx": content} if content else {}
    return Content({f"{asset}_findings": to_table(CarriedFinding, findings)}, files)


def _annex_i(stored: Assets, only_findings: bool) -> Content:
    from nfr_metals.reports.annexes.annex_i import fill_annex_i, new_annex_i

    names = json.loads(stored.files("national")[WORKBOOK_NAMES])
    if len(names) == 1:
        file = File(stored.path("national", WORKBOOK), names[0], stored.settings.decimal)
        if national := open_annex_i(file):
            return _workbook("annex_i", *fill_annex_i(stored, file, national.sheets))
    message = "national holds several workbooks, so none was filled and annex_i.xlsx is new. Join them into one."
    content = None if only_findings else new_annex_i(stored)
    return _workbook("annex_i", content, [Finding("annex-i", message)] if names else [])


def _annex_iv(stored: Assets, only_findings: bool) -> Content:
    from nfr_metals.reports.annexes.annex_iv import fill_annex_iv, new_annex_iv

    if PROJECTIONS_WORKBOOK not in stored.files(NATIONAL_PROJECTIONS):
        return _workbook("annex_iv", None if only_findings else new_annex_iv(stored), [])
    file = File(stored.path(NATIONAL_PROJECTIONS, PROJECTIONS_WORKBOOK), PROJECTIONS_WORKBOOK, stored.settings.decimal)
    return _workbook("annex_iv", *fill_annex_iv(stored, open_annex_iv(file)))


def _annex_vi(stored: Assets, only_findings: bool) -> Content:
    from nfr_metals.reports.annexes.annex_vi import annex_vi

    return _workbook("annex_vi", *annex_vi(stored))


def workbooks(stored: Assets, assets: Collection[str], only_findings: bool = False) -> dict[str, Content]:
    """With `only_findings`, a workbook whose writing can raise no finding is left unwritten."""
    writers = {"annex_i": _annex_i, "annex_iv": _annex_iv, "annex_vi": _annex_vi}
    return {asset: writers[asset](stored, only_findings) for asset in assets}


def review(stored: Assets) -> dict[str, Content]:
    earlier = [finding for name in _CARRIED for finding in to_records(Finding, stored.table(name))]
    return {"findings": Content({"findings": all_findings(stored, earlier)})}


def _earlier_chapter(store: Store) -> dict[str, bytes]:
    """Its figures spare drawing the same ones again. Those of other code may look different, and are not used."""
    with suppress(KeyError, Refusal):
        if store.entries["chapter"].code_version == code_version():
            return store.files("chapter")
    return {}


def chapter(stored: StoredTables) -> dict[str, Content]:
    from nfr_metals.reports.chapter.documents import write_chapters

    own, template = stored.files("inputs"), None
    if TEMPLATES[0] in own:
        with open_text(stored.path("inputs", TEMPLATES[0])) as file:
            template = file.read()
    previous, letterhead = previous_submission(stored).name, own.get(TEMPLATES[1])
    files = write_chapters(stored, previous, template, letterhead, _earlier_chapter(stored.store))
    return {"chapter": Content(files=files)}

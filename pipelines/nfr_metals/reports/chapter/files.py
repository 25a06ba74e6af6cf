"""Every category's chapter, in its three formats."""

from pathlib import Path

from nfr_metals.compute.engine import Calculation
from nfr_metals.ingest.folder import TEMPLATES
from nfr_metals.reports.chapter import content, html, markdown, word
from nfr_metals.reports.painter import Pictures


def chapters(calculation: Calculation, folder: Path, previous: str | None, drawn: Pictures) -> dict[str, bytes]:
    """The files of reports/iir/, by name. `previous` names the previous submission; one made elsewhere is ""."""
    own_text, own_styles = (folder / name if (folder / name).is_file() else None for name in TEMPLATES)
    files: dict[str, bytes] = {}
    for category in calculation.rows("categories"):
        chapter = content.Chapter(calculation, category.nfr, previous)
        pictures = {f"figures/{nfr}-{kind}.png": png for (nfr, kind), png in drawn.items() if nfr == category.nfr}
        text = markdown.render(chapter.facts(pictures), own_text)
        tree = markdown.parse(text)
        files |= pictures
        files[f"{category.nfr}.md"] = text.encode()
        files[f"{category.nfr}.html"] = html.render(tree, chapter.title, pictures).encode()
        files[f"{category.nfr}.docx"] = word.render(tree, chapter.title, pictures, own_styles)
    return files

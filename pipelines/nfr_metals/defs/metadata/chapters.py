"""The chapters, which the UI opens as Markdown."""

import base64
from collections.abc import Mapping

import dagster as dg

OVERVIEW = "2C"


def names(files: Mapping[str, bytes]) -> list[str]:
    """The overview comes first. An inventory of one category has none."""
    return sorted(name.removesuffix(".md") for name in files if name.endswith(".md"))


def with_figures(files: Mapping[str, bytes], name: str) -> dg.MetadataValue:
    text = files[f"{name}.md"].decode()
    if name == OVERVIEW:
        # The categories' chapters follow under their own titles. They are shown apart, and would double the event.
        text = text.partition("\n# ")[0]
    for figure in (figure for figure in files if figure.endswith(".png") and f"]({figure})" in text):
        text = text.replace(f"]({figure})", f"](data:image/png;base64,{base64.b64encode(files[figure]).decode()})")
    return dg.MetadataValue.md(text)

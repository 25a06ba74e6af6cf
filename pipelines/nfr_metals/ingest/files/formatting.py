"""What a workbook's formatting adds to its values: number formats, struck-through text and raised marks."""

import re
import xml.etree.ElementTree as ET
import zipfile
from dataclasses import dataclass

from nfr_metals.ingest.files.marks import raised

SUPERSCRIPT = b"superscript"
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].')


@dataclass(frozen=True)
class Style:
    code: str
    """The number format, without its literal text."""
    text: str
    """Its literal text."""
    is_struck: bool

    @property
    def shows_plus(self) -> bool:
        """Whether a positive number is shown with its sign, as a change is."""
        return self.text.startswith("+") or bool(re.match(r"[^0#?;]*\+", self.code))


def read_styles(archive: zipfile.ZipFile) -> dict[bytes, Style]:
    """By the number that a cell gives as its style."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ET.fromstring(archive.read("xl/styles.xml"))
    codes = {"9": "0%", "10": "0.00%"}
    codes |= {f.attrib["numFmtId"]: f.attrib["formatCode"] for f in styles.iterfind("{*}numFmts/{*}numFmt")}
    struck_fonts = [
        str(index)
        for index, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(strike.get("val") not in ("0", "false") for strike in font.iterfind("{*}strike"))
    ]
    return {
        str(index).encode(): Style(
            _LITERAL.sub("", code := codes.get(style.get("numFmtId", ""), "")),
            "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(code.partition(";")[0])).strip(),
            style.get("fontId") in struck_fonts,
        )
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    }


def with_raised_runs(item: ET.Element) -> str | None:
    """Rich text in which a part is raised, with that part in raised characters."""
    runs = [
        (run.findtext("{*}t", ""), run.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None)
        for run in item.iterfind("{*}r")
    ]
    if len({is_raised for _, is_raised in runs}) < 2:
        return None
    return "".join(raised(text) if is_raised else text for text, is_raised in runs)


def inline_string(body: bytes) -> ET.Element:
    """The cell's XML is cut out of its sheet, and so has lost its namespaces."""
    plain = re.sub(rb"(</?)\w+:", rb"\1", body)
    return ET.fromstring(plain[plain.index(b"<is") : plain.index(b"</is>")] + b"</is>")


def raised_strings(archive: zipfile.ZipFile) -> dict[bytes, str]:
    """The shared strings that have a raised part, by their number."""
    part = next((name for name in archive.namelist() if name.lower().endswith("sharedstrings.xml")), None)
    xml = archive.read(part) if part else b""
    items = ET.fromstring(xml).iterfind("{*}si") if SUPERSCRIPT in xml else ()
    return {str(number).encode(): text for number, item in enumerate(items) if (text := with_raised_runs(item))}

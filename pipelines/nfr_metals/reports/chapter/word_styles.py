"""The Word file that a chapter is written into: the compiler's letterhead or a blank one, with the styles it needs."""

import io
import zipfile
from functools import cache

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.exceptions import OpcError
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Cm, Emu, Length, Pt, RGBColor

from nfr_metals.faults import Fault, Refusal
from nfr_metals.ingest.folder import TEMPLATES

_HEADING_SIZES_PT = {
    "Heading 1": 16,
    "Heading 2": 13,
    "Heading 3": 11,
    "Heading 4": 10.5,
    "Heading 5": 10.5,
    "Heading 6": 10.5,
}
_LIST_MARKS = {"List Bullet": ("bullet", "•"), "List Number": ("decimal", "%1.")}
_STYLES = (*_HEADING_SIZES_PT, "Caption", *_LIST_MARKS)
_PAGE_WIDTH, _PAGE_HEIGHT, _MARGIN = Cm(21), Cm(29.7), Cm(2.2)


def _add_numbering(document: Document, kind: str, mark: str) -> int:
    """A new kind of list, and its number."""
    try:
        part = document.part.part_related_by(RELATIONSHIP_TYPE.NUMBERING)
    except KeyError:
        # A file that never had a list has no such part, and python-docx cannot make one.
        part = docx.Document().part.numbering_part
        document.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
        part.element.clear()
    numbering = document.part.numbering_part.element
    taken = [int(number) for number in numbering.xpath("w:abstractNum/@w:abstractNumId")]
    number = max(taken, default=0) + 1
    definition = parse_xml(
        f'<w:abstractNum {nsdecls("w")} w:abstractNumId="{number}"><w:lvl w:ilvl="0"><w:start w:val="1"/>'
        f'<w:numFmt w:val="{kind}"/><w:lvlText w:val="{mark}"/><w:pPr><w:ind w:left="357" w:hanging="357"/></w:pPr>'
        "</w:lvl></w:abstractNum>"
    )
    numbering.insert_element_before(definition, "w:num", "w:numIdMacAtCleanup")
    return int(numbering.add_num(number).numId)


def _add_style(document: Document, name: str) -> None:
    """Based on the document's own body text, so that it takes the letterhead's font."""
    style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=True)
    style.base_style = style.next_paragraph_style = document.styles.default(WD_STYLE_TYPE.PARAGRAPH)
    style.quick_style = True
    layout = style.paragraph_format
    if name in _HEADING_SIZES_PT:
        style.font.size, style.font.bold = Pt(_HEADING_SIZES_PT[name]), True
        style.font.color.rgb = RGBColor(0x1F, 0x3F, 0x63)
        layout.keep_with_next, layout.space_before, layout.space_after = True, Pt(14), Pt(4)
        level = int(name[-1]) - 1
        style.element.pPr.append(parse_xml(f'<w:outlineLvl {nsdecls("w")} w:val="{level}"/>'))
    elif name in _LIST_MARKS:
        layout.space_after = Pt(4)
        style.element.pPr.get_or_add_numPr().get_or_add_numId().val = _add_numbering(document, *_LIST_MARKS[name])
    else:
        style.font.size, layout.space_before, layout.space_after = Pt(9), Pt(8), Pt(3)


def _with_styles(document: Document) -> Document:
    """Word saves only the styles that a file has used."""
    present = {(style.name or "").lower() for style in document.styles}
    for name in _STYLES:
        if name.lower() not in present:
            _add_style(document, name)
    return document


@cache
def _blank() -> bytes:
    document = docx.Document()
    # Its 160 styles would take longer to load and save than the chapter's text.
    for style in list(document.styles):
        if style.name not in ("Normal", "Default Paragraph Font", "Normal Table", "No List"):
            style.delete()
    for relation in list(document.part.rels.values()):
        if relation.reltype.endswith(("stylesWithEffects", "numbering")):
            del document.part.rels[relation.rId]
    section = document.sections[0]
    section.page_width, section.page_height = _PAGE_WIDTH, _PAGE_HEIGHT
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = _MARGIN
    normal = document.styles["Normal"]
    normal.font.name, normal.font.size, normal.paragraph_format.space_after = "Arial", Pt(10), Pt(6)
    footer = section.footer.paragraphs[0]
    footer.style, footer.alignment = normal, WD_ALIGN_PARAGRAPH.CENTER
    footer._p.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'))
    document.core_properties.author = document.core_properties.comments = ""
    properties = document.part.package.part_related_by(RELATIONSHIP_TYPE.CORE_PROPERTIES).element
    for date in properties.xpath("dcterms:created | dcterms:modified"):
        properties.remove(date)
    buffer = io.BytesIO()
    _with_styles(document).save(buffer)
    return buffer.getvalue()


def open_document(letterhead: bytes | None) -> Document:
    if letterhead is None:
        return docx.Document(io.BytesIO(_blank()))
    try:
        document = docx.Document(io.BytesIO(letterhead))
    except (OpcError, zipfile.BadZipFile, KeyError, ValueError, SyntaxError) as error:
        raise Refusal(Fault(TEMPLATES[1], "it is not a readable Word file; save it again as .docx")) from error
    document.element.body.get_or_add_sectPr()
    return _with_styles(document)


def text_width(document: Document) -> Length:
    section = document.sections[-1]
    margins = [_MARGIN if margin is None else margin for margin in (section.left_margin, section.right_margin)]
    return Emu((section.page_width or _PAGE_WIDTH) - sum(margins))

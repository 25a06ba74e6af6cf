"""The chapter as a Word file."""

import io
import math
from html import escape

from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Pt
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from nfr_metals.reports.chapter.markdown import is_caption
from nfr_metals.reports.chapter.word_styles import open_document, text_width

# In the order that Word's schema demands.
_MARKS = {
    "strong": "<w:b/>",
    "em": "<w:i/>",
    "small": '<w:sz w:val="18"/>',
    "sub": '<w:vertAlign w:val="subscript"/>',
    "sup": '<w:vertAlign w:val="superscript"/>',
}
_LINE_CHARACTERS, _SHORT_CELL = 96, 19
_BORDERS = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="C5D0DC"/>' for side in ("top", "bottom", "insideH"))


def _runs(inline: Token, *marks: str) -> str:
    """As XML: python-docx takes seconds for the few thousand cells of a chapter."""
    active, runs = set(marks), []
    for token in inline.children or []:
        tag = token.content.strip("</>") if token.type == "html_inline" else token.tag
        if tag in _MARKS:
            (active.discard if token.nesting < 0 or token.content.startswith("</") else active.add)(tag)
        elif token.type in ("text", "code_inline", "softbreak", "hardbreak"):
            looks = "".join(xml for name, xml in _MARKS.items() if name in active)
            text = escape(" " if token.type.endswith("break") else token.content, quote=False)
            runs.append(f'<w:r><w:rPr>{looks}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>')
    return "".join(runs)


def _inline(node: SyntaxTreeNode) -> Token:
    return node.children[0].token or Token("inline", "", 0)


def _widths(texts: list[list[str]], width_twips: int) -> list[int]:
    """Short cells stay on one line, and the columns of sentences share what is left."""
    columns = list(zip(*texts, strict=True))
    longest = [max(len(text) for text in (*column[0].split(), *column[1:], "")) + 3 for column in columns]
    left = _LINE_CHARACTERS - sum(length for length in longest if length <= _SHORT_CELL)
    prose = sum(math.sqrt(length) for length in longest if length > _SHORT_CELL)
    needs = [n if n <= _SHORT_CELL else min(max(left * math.sqrt(n) / prose, 14), n) for n in longest]
    return [int(width_twips * need / sum(needs)) for need in needs]


def _table(node: SyntaxTreeNode, width_twips: int) -> BaseOxmlElement:
    rows = [row.children for part in node.children for row in part.children]
    texts = [["".join(t.content for t in _inline(c).children or [] if t.type == "text") for c in row] for row in rows]
    widths = _widths(texts, width_twips)
    is_short = sum(max(map(len, row)) // 60 + 1 for row in texts) < 16
    lines = []
    for number, row in enumerate(rows):
        cells = []
        shade, marks = ('<w:shd w:val="clear" w:fill="DDE6F0"/>', ["strong"]) if number == 0 else ("", [])
        keep = "<w:keepNext/>" if number == 0 or (is_short and number < len(rows) - 1) else ""
        for cell, width in zip(row, widths, strict=True):
            align = str(cell.attrs.get("style", ":left")).rpartition(":")[2]
            cells.append(
                f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}</w:tcPr><w:p><w:pPr>{keep}'
                f'<w:spacing w:before="20" w:after="20" w:line="240" w:lineRule="auto"/><w:jc w:val="{align}"/>'
                f"</w:pPr>{_runs(_inline(cell), 'small', *marks)}</w:p></w:tc>"
            )
        lines.append(f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * (number == 0)}</w:trPr>{''.join(cells)}</w:tr>")
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return parse_xml(
        f'<w:tbl {nsdecls("w")}><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblBorders>{_BORDERS}'
        f'</w:tblBorders><w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{"".join(lines)}</w:tbl>'
    )


class _Writer:
    def __init__(self, document: Document, pictures: dict[str, bytes]) -> None:
        self.document, self.pictures = document, pictures
        self.styles = {style.name: style.style_id for style in document.styles}
        self.width = text_width(document)
        self.after_table = self.has_title = False

    def paragraph(self, inline: Token, style: str) -> None:
        paragraph = self.document.add_paragraph()
        paragraph._p.style = self.styles.get(style)
        paragraph._p.extend(parse_xml(f"<w:p {nsdecls('w')}>{_runs(inline)}</w:p>"))
        if style == "Heading 1":
            paragraph.paragraph_format.page_break_before = self.has_title or None
            self.has_title = True
        elif style == "Caption":
            paragraph.paragraph_format.keep_with_next = True
        elif self.after_table and not style.startswith("Heading"):
            paragraph.paragraph_format.space_before = Pt(8)
        self.after_table = False
        for token in inline.children or []:
            if token.type == "image" and (picture := self.pictures.get(str(token.attrs["src"]))):
                shape = paragraph.add_run().add_picture(io.BytesIO(picture), width=self.width)
                shape._inline.docPr.set("descr", token.content)

    def block(self, node: SyntaxTreeNode, style: str = "Normal") -> None:
        if node.type == "heading":
            self.paragraph(_inline(node), f"Heading {node.tag[1]}")
        elif node.type == "paragraph":
            self.paragraph(_inline(node), "Caption" if is_caption(_inline(node)) else style)
        elif node.type == "table":
            if self.after_table:
                # Word joins two tables that have nothing between them.
                self.document.add_paragraph()
            self.document.element.body.sectPr.addprevious(_table(node, self.width.twips))
            self.after_table = True
        elif node.type in ("fence", "code_block"):
            self.document.add_paragraph(node.content)
        else:
            for child in node.children:
                self.block(child, {"bullet_list": "List Bullet", "ordered_list": "List Number"}.get(node.type, style))


def render(tokens: list[Token], title: str, pictures: dict[str, bytes], letterhead: bytes | None) -> bytes:
    document = open_document(letterhead)
    document.core_properties.title = title
    _Writer(document, pictures).block(SyntaxTreeNode(tokens))
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()

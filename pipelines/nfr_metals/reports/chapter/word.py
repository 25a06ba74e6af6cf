"""The chapter as a Word file."""

import io
import math
import zipfile
from collections.abc import Iterator
from html import escape
from itertools import takewhile

from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.text.paragraph import Paragraph
from markdown_it.token import Token

from nfr_metals.reports.chapter.markdown import is_caption
from nfr_metals.reports.chapter.word_styles import open_document, text_width

# In the order that Word's schema demands.
_MARKS = {
    "strong": "<w:b/>",
    "em": "<w:i/>",
    **{f"size-{size}": f'<w:sz w:val="{size}"/>' for size in range(12, 19)},
    "sub": '<w:vertAlign w:val="subscript"/>',
    "sup": '<w:vertAlign w:val="superscript"/>',
}
_SHORT_CELL, _NARROWEST_PROSE, _MOST_STRETCH = 19, 16, 2
_CHARACTER_TWIPS = 102
"""The width of a digit at the tables' size of 9 pt."""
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


def _needs(texts: list[list[str]], line_characters: float) -> list[float]:
    """In characters. Short cells stay on one line, and the columns of sentences share what is left."""
    columns = list(zip(*texts, strict=True))
    longest = [max(len(text) for text in (*column[0].split(), *column[1:], "")) + 2.5 for column in columns]
    left = line_characters - sum(length for length in longest if length <= _SHORT_CELL)
    prose = sum(math.sqrt(length) for length in longest if length > _SHORT_CELL)
    return [n if n <= _SHORT_CELL else min(max(left * math.sqrt(n) / prose, _NARROWEST_PROSE), n) for n in longest]


def _table(tokens: Iterator[Token], width_twips: int) -> str:
    """Takes the table's tokens, up to its end."""
    rows: list[list[Token]] = []
    aligns = []
    for token in takewhile(lambda token: token.type != "table_close", tokens):
        if token.type == "tr_open":
            rows.append([])
        elif token.type == "th_open":
            aligns.append(str(token.attrs.get("style", ":left")).rpartition(":")[2])
        elif token.type == "inline":
            rows[-1].append(token)
    texts = [
        ["".join(part.content for part in cell.children or [] if part.type == "text") for cell in row] for row in rows
    ]
    needs = _needs(texts, width_twips / _CHARACTER_TWIPS)
    widths = [int(need * min(width_twips / sum(needs), _MOST_STRETCH * _CHARACTER_TWIPS)) for need in needs]
    # A table of many columns gets smaller letters, in half points.
    letters = f"size-{min(18, max(12, round(18 * width_twips / _CHARACTER_TWIPS / sum(needs))))}"
    is_short = sum(max(map(len, row)) // 60 + 1 for row in texts) < 16
    lines = []
    for number, row in enumerate(rows):
        shade, marks = ('<w:shd w:val="clear" w:fill="DDE6F0"/>', ["strong"]) if number == 0 else ("", [])
        keep = "<w:keepNext/>" if number == 0 or (is_short and number < len(rows) - 1) else ""
        cells = "".join(
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}</w:tcPr><w:p><w:pPr>{keep}'
            f'<w:spacing w:before="20" w:after="20" w:line="240" w:lineRule="auto"/><w:jc w:val="{align}"/>'
            f"</w:pPr>{_runs(cell, letters, *marks)}</w:p></w:tc>"
            for cell, width, align in zip(row, widths, aligns, strict=True)
        )
        lines.append(f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * (number == 0)}</w:trPr>{cells}</w:tr>")
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblBorders>{_BORDERS}</w:tblBorders>'
        f'<w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{"".join(lines)}</w:tbl>'
    )


class _Writer:
    def __init__(self, document: Document, pictures: dict[str, bytes]) -> None:
        self.document, self.pictures = document, pictures
        self.styles = {(style.name or "").lower(): style.style_id for style in document.styles}
        self.width = text_width(document)
        self.end = document.element.body.sectPr
        self.after_table = self.has_title = False

    def _add(self, xml: str) -> None:
        (element,) = parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>")
        self.end.addprevious(element)

    def _paragraph(self, inline: Token, style: str) -> None:
        layout = f'<w:pStyle w:val="{escape(self.styles[style.lower()])}"/>' if style else ""
        if style == "Heading 1":
            layout += "<w:pageBreakBefore/>" * self.has_title
            self.has_title = True
        elif style == "Caption" or inline.content.endswith(":"):
            layout += "<w:keepNext/>"
        if self.after_table and not style.startswith("Heading"):
            layout += '<w:spacing w:before="160"/>'
        self.after_table = False
        self._add(f"<w:p><w:pPr>{layout}</w:pPr>{_runs(inline)}</w:p>")
        for token in inline.children or []:
            if token.type == "image" and (picture := self.pictures.get(str(token.attrs["src"]))):
                run = Paragraph(self.end.getprevious(), self.document).add_run()
                run.add_picture(io.BytesIO(picture), width=self.width)
                self.end.getprevious().xpath(".//wp:docPr")[-1].set("descr", token.content)

    def write(self, tokens: Iterator[Token]) -> None:
        lists = [""]
        for token in tokens:
            if token.type == "heading_open":
                self._paragraph(next(tokens), f"Heading {token.tag[1]}")
            elif token.type == "inline":
                self._paragraph(token, "Caption" if is_caption(token) else lists[-1])
            elif token.type == "table_open":
                if self.after_table:
                    # Word joins two tables that have nothing between them.
                    self._add("<w:p/>")
                self._add(_table(tokens, self.width.twips))
                self.after_table = True
            elif token.type in ("fence", "code_block"):
                self.document.add_paragraph(token.content)
            elif token.type.endswith("_list_open"):
                lists.append("List Bullet" if token.tag == "ul" else "List Number")
            elif token.type.endswith("_list_close"):
                lists.pop()


def _undated(saved: io.BytesIO) -> bytes:
    """python-docx stamps each part with the time, and the same chapter should be the same file."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            method = zipfile.ZIP_STORED if name.endswith(".png") else zipfile.ZIP_DEFLATED
            new.writestr(zipfile.ZipInfo(name), old.read(name), method, compresslevel=1)
    return buffer.getvalue()


def render(tokens: list[Token], title: str, pictures: dict[str, bytes], letterhead: bytes | None) -> bytes:
    document = open_document(letterhead)
    document.core_properties.title = title
    _Writer(document, pictures).write(iter(tokens))
    buffer = io.BytesIO()
    document.save(buffer)
    return _undated(buffer)

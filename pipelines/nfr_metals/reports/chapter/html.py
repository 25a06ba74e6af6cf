"""The chapter as one HTML file, with its figures inside."""

import base64
import itertools
from html import escape

from markdown_it.token import Token

from nfr_metals.reports.chapter.markdown import PARSER, is_caption

_STYLE = """
body { font: 11pt/1.5 Calibri, Carlito, "Segoe UI", sans-serif; color: #1b1b1b; max-width: 48em; margin: 2em auto;
  padding: 0 1em; overflow-wrap: break-word }
h1, h2, h3, h4 { color: #1f3f63; line-height: 1.2; break-after: avoid }
h1 ~ h1 { margin-top: 2.5em; break-before: page }
h2 { border-bottom: 1px solid #c5d0dc; margin-top: 1.6em }
table { border-collapse: collapse; min-width: 40%; font-size: 9.5pt; margin: .3em 0 1.2em }
th { background: #dde6f0 }
th, td { border-bottom: 1px solid #c5d0dc; padding: .2em .5em; vertical-align: top }
td[style*="right"] { white-space: nowrap }
tr, img { break-inside: avoid }
img { max-width: 100% }
sub { line-height: 0 }
nav { border-bottom: 1px solid #c5d0dc; padding-bottom: .6em }
nav ul { list-style: none; margin: 0; padding: 0 }
nav > ul > li { margin: .4em 0; font-weight: bold }
nav li li { display: inline-block; margin-right: 1.2em; font-size: 9.5pt; font-weight: normal }
nav a { color: #1f3f63; text-decoration: none }
nav a:hover { text-decoration: underline }
.caption { font-size: 9.5pt; margin-bottom: .2em; break-after: avoid }
"""


def data_address(picture: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(picture).decode()


def _contents(tokens: list[Token]) -> str:
    """Links to the chapters and their sections. It gives each of these headings the id that its link names."""
    chapters: list[list[str]] = []
    for opening, inline in itertools.pairwise(tokens):
        if opening.type == "heading_open" and opening.tag in ("h1", "h2"):
            if opening.tag == "h1" or not chapters:
                chapters.append([])
            anchor = f"section-{len(chapters)}-{len(chapters[-1])}"
            opening.attrSet("id", anchor)
            text = "".join(part.content for part in inline.children or [] if part.type == "text")
            chapters[-1].append(f'<a href="#{anchor}">{escape(text)}</a>')
    entries = "".join(
        f"<li>{chapter}<ul>{''.join(f'<li>{section}</li>' for section in sections)}</ul></li>\n"
        for chapter, *sections in chapters
    )
    return f'<nav aria-label="Contents">\n<h2>Contents</h2>\n<ul>\n{entries}</ul>\n</nav>\n'


def render(tokens: list[Token], title: str, pictures: dict[str, bytes], has_contents: bool) -> str:
    for opening, inline in itertools.pairwise(tokens):
        if opening.type == "paragraph_open" and is_caption(inline):
            opening.attrSet("class", "caption")
    contents = _contents(tokens) if has_contents else ""
    body = PARSER.renderer.render(tokens, PARSER.options, {})
    # The contents stand under the title, before the first section.
    opening_text, first_section, rest = body.partition("<h2")
    body = opening_text + contents + first_section + rest
    for name, picture in pictures.items():
        if f'<img src="{name}"' in body:
            body = body.replace(f'<img src="{name}"', f'<img src="{data_address(picture)}"')
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>\n{body}</body>\n</html>\n"
    )

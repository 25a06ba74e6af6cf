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
.caption { font-size: 9.5pt; margin-bottom: .2em; break-after: avoid }
"""


def data_address(picture: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(picture).decode()


def render(tokens: list[Token], title: str, pictures: dict[str, bytes]) -> str:
    for opening, inline in itertools.pairwise(tokens):
        if opening.type == "paragraph_open" and is_caption(inline):
            opening.attrSet("class", "caption")
    body = PARSER.renderer.render(tokens, PARSER.options, {})
    for name, picture in pictures.items():
        if f'<img src="{name}"' in body:
            body = body.replace(f'<img src="{name}"', f'<img src="{data_address(picture)}"')
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>\n{body}</body>\n</html>\n"
    )

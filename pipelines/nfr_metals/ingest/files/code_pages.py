"""Which code page a text file is in, where it is not Unicode."""

import codecs
import re
from pathlib import Path

from nfr_metals import limits

WESTERN = "cp1252"
_NATIONAL = {
    "cp1250": "AL BA CZ HR HU ME PL RO RS SI SK MD",
    "cp1251": "BG BY KG KZ MK RU UA",
    "cp1253": "CY GR",
    "cp1254": "AZ TR",
    "cp1257": "EE LT LV",
}
"""What Windows uses in the countries where it is not Windows-1252."""
_SAMPLE_BYTES = 4 * limits.MB

_NOT_LATIN = re.compile(r"[À-ÿ]{4}|(?<![A-Za-zÀ-ÿ])[À-ÿ]{3}(?![A-Za-z])")
# Central European letters, as Windows-1252 shows them: Ł is £, ą is ¹, ș is º, ř is ø, ě is ì, Č is È.
_CENTRAL_EUROPEAN = re.compile(
    r"[³¹º¿¾¼£¥¯ª][a-zà-ÿ]|[£¥¯ª][A-Z]|[a-z]{2}[¹¿]|[A-Z]{2}[£¥¯]|œ[bcfghjk-np-tv-zæ]|[øè][íáéì]|[áéí]ø|ì[a-z]|[tn]ì\b"
    r"|È[a-z]|\ufffd"
)
# Two capitals of a code page can happen to be one letter of UTF-8: ÓŁ is the Cyrillic ӣ. The Greek μ is meant.
_CHANCE_LETTER = r"[\u0250-\u03bb\u03bd-\u07ff]"
_CHANCE_UTF8 = re.compile(rf"(?<=[A-Z]){_CHANCE_LETTER}|{_CHANCE_LETTER}(?=[A-Za-z])")


def _sample(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_SAMPLE_BYTES) + file.readline(limits.LINE_BYTES)


def is_utf8(path: Path) -> bool:
    """Whether the whole file is UTF-8, and not merely by chance."""
    sample = _sample(path)
    if sample.startswith(codecs.BOM_UTF8):
        return True
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        with path.open("rb") as file:
            while block := file.read(_SAMPLE_BYTES):
                decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return sample.isascii() or not _CHANCE_UTF8.sub("", sample.decode(errors="replace")).isascii()


def why_not_western(path: Path, country: str | None) -> str | None:
    """Why a file that was read without `encoding` may be in another code page than Windows-1252."""
    sample = _sample(path)
    if sample.isascii() or b"\0" in sample[:400] or is_utf8(path):
        return None
    # Sorted, so that the message does not depend on the order of the rows.
    words = sorted({word for word in re.split(rb'[\s,;|"]+', sample) if not word.isascii()})
    national = next((page for page, countries in _NATIONAL.items() if country in countries.split()), None)
    for word in words:
        western = word.decode(WESTERN, "replace")
        if _is_utf8_word(word):
            continue
        if national and word.decode(national, "replace") != western:
            likely = national
        elif _NOT_LATIN.search(western):
            likely = "cp1251"
        elif _CENTRAL_EUROPEAN.search(western):
            likely = "cp1250"
        else:
            continue
        return (
            f'it is not Unicode, and "{western[:40]}" may be "{word.decode(likely, "replace")[:40]}". '
            f'Save it as UTF-8, or set in inventory.toml: encoding = "{likely}", or "{WESTERN}" for Western text'
        )
    return None


def _is_utf8_word(word: bytes) -> bool:
    """A file that was pasted together from two may be UTF-8 in part."""
    text = word.decode(errors="replace")
    return "\ufffd" not in text and not _CHANCE_UTF8.search(text)

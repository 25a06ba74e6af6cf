"""Reading one cell of each kind that is not a number. A ValueError carries the remedy."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache

from nfr_metals.faults import one_of
from nfr_metals.ingest.files.workbook import NO_VALUE
from nfr_metals.library import editions, vocabulary
from nfr_metals.library.vocabulary import slug, squeeze
from nfr_metals.schemas.inputs import STATUSES
from nfr_metals.schemas.tables.ingested import FACTOR_TYPES
from nfr_metals.schemas.tables.projection_inputs import SCENARIOS

# Excel translates its error values, as in #BEZUG! and #¡VALOR!. LibreOffice also writes Err:502.
_SPREADSHEET_ERROR = re.compile(r"#([¡¿]?[^\W\d_][\w/.]*[!?]|N/[ABD]|N\.D\.?|NV|Н/Д|ERROR)|Err:\d{3}")
_YES = ("yes", "y", "true", "1", "1.0", "x", "c", "confidential", "ja", "wahr", "oui", "vrai", "si", "sí")
_NO = ("no", "n", "false", "0", "0.0", "nein", "falsch", "non", "faux")
_MEDIA = ("air", "water", "land")
_HOUR = re.compile(
    r"(\d{1,4})([-./])(\d\d?)\2(\d{1,4})"
    r"(?:[ T]+(\d\d?)(?::\d\d(?::\d\d(?:\.\d+)?)?)?\s*([AP]M)?\s*(?:Z|UTC|([+-]\d\d):?(\d\d)?)?)?",
    re.IGNORECASE,
)
MEND_THE_CELL = "expected a value; mend the cell in the spreadsheet"


def is_error(cell: str) -> bool:
    return cell == NO_VALUE or bool(_SPREADSHEET_ERROR.fullmatch(cell))


def reads_as(read: Callable[[str], object], cell: str) -> bool:
    try:
        read(cell)
    except ValueError:
        return False
    return True


def text(cell: str) -> str:
    if is_error(cell):
        raise ValueError(MEND_THE_CELL)
    # XML, and so Word and Excel, cannot hold control characters.
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]", " ", cell.replace("\r\n", "\n")).strip()


def identifier(cell: str) -> str:
    if re.fullmatch(r"\d[.,]\d+E\+\d+", cell):
        raise ValueError("the spreadsheet has rounded this id; format the column as text and enter it again")
    return text(cell)


def year(cell: str) -> float:
    if found := re.fullmatch(r"([0-9])[.,\s'’]?([0-9]{3})([.,]0+)?", cell):
        return float(found[1] + found[2])
    raise ValueError("expected a year of four digits")


def flag(cell: str) -> bool:
    if cell.lower() in _YES + _NO:
        return cell.lower() in _YES
    raise ValueError("expected yes, no or a blank")


def _all_editions() -> list[editions.Edition]:
    return [edition for by_year in editions.editions().values() for edition in by_year.values()]


def route(cell: str) -> str:
    routes = sorted(_known_names()["route"])
    if slug(cell) in routes:
        return slug(cell)
    raise ValueError(one_of(cell, routes))


def medium(cell: str) -> str:
    name = {"soil": "land", "waste-water": "water", "wastewater": "water"}.get(slug(cell), slug(cell))
    if name in _MEDIA:
        return name
    raise ValueError(one_of(cell, _MEDIA))


def status(cell: str) -> str:
    if found := next((name for name in STATUSES if squeeze(name) == squeeze(cell)), None):
        return found
    raise ValueError(one_of(cell, STATUSES))


def _abbreviation(cell: str, meanings: Mapping[str, str]) -> str:
    """Written short or in full, in any letter case."""
    for short, meaning in meanings.items():
        if squeeze(cell) in (squeeze(short), squeeze(meaning)):
            return short
    raise ValueError(one_of(cell, meanings))


def scenario(cell: str) -> str:
    """The EU's reporting says WEM, with existing measures, for WM."""
    return "WM" if squeeze(cell) in ("wem", "withexistingmeasures") else _abbreviation(cell, SCENARIOS)


def date(cell: str) -> str:
    """As it was written, since nothing is computed from it. A spreadsheet adds midnight to a day."""
    return re.sub(r"[ T]00:00(:00)?$", "", text(cell))


@cache
def _known_names() -> dict[str, set[str]]:
    tables = [table for edition in _all_editions() for table in edition.factor_tables]
    return {
        "process": {table.process for table in tables},
        "technology": {table.technology for table in tables},
        "abatement": {efficiency.device for edition in _all_editions() for efficiency in edition.efficiencies},
        "route": {name for edition in _all_editions() for name in edition.routes},
        "medium": set(_MEDIA),
    }


def is_known_name(column: str, cell: str) -> bool:
    """Whether a cell is a name that the library has for this column, in any category."""
    if column == "pollutant":
        return bool(vocabulary.find_pollutant(cell))
    return bool(slug(cell)) and slug(cell) in _known_names().get(column, ())


def target(cell: str) -> str:
    """What an efficiency acts on."""
    if slug(cell) in ("dust", *editions.SIZE_CLASSES):
        return slug(cell)
    name = vocabulary.pollutant(cell, "dust", *editions.SIZE_CLASSES)
    if name in ("TSP", "PM10", "BC"):
        raise ValueError(
            "dust is abated by size class, and BC with the finest; write dust for all sizes, "
            "or coarse (above 10 µm), medium (2.5 to 10 µm) and fine (below 2.5 µm)"
        )
    return "fine" if name == "PM2.5" else name


def factor_unit(cell: str) -> float:
    """In grams per tonne, or for a share in grams per gram of PM2.5."""
    return 0.01 if vocabulary.is_share_of_pm25(cell) else vocabulary.factor_unit_g_per_t(cell)


def hour_reader(cells: Iterable[str]) -> Callable[[str], str]:
    """Reads an hour as "year hour-in-UTC". As with numbers, the file decides whether 01/02 is day or month first."""
    slashed = [found for cell in cells if (found := re.match(r"(\d\d?)[-/](\d\d?)[-/]\d{4}", cell))]
    day_first, month_first = (any(int(found[place]) > 12 for found in slashed) for place in (1, 2))

    def hour(cell: str) -> str:
        found = _HOUR.fullmatch(cell)
        if not found or 4 not in (len(found[1]), len(found[4])):
            raise ValueError("expected an hour such as 2020-03-01 13:00")
        first, month, last = int(found[1]), int(found[3]), int(found[4])
        if len(found[1]) == 4:
            date = (first, month, last)
        elif found[2] == "." or first == month or (day_first and not month_first):
            date = (last, month, first)
        elif month_first and not day_first:
            date = (last, first, month)
        else:
            raise ValueError("the file does not tell day from month; write hours as 2020-03-01 13:00")
        clock = int(found[5] or 0)
        if found[6]:
            clock = clock % 12 + 12 * (found[6].upper() == "PM")
        try:
            moment = datetime.datetime(*date, clock) - datetime.timedelta(hours=int(found[7] or 0))
        except (ValueError, OverflowError):
            raise ValueError("expected a real date and an hour from 00:00 to 23:00") from None
        return f"{date[0]:04} {moment.isoformat(' ', 'minutes')}"

    return hour


READERS: dict[str, Callable[[str], str | float]] = {
    "text": text,
    "id": identifier,
    "slug": lambda cell: slug(text(cell)),
    "year": year,
    "flag": flag,
    "route": route,
    "medium": medium,
    "category": editions.category,
    "annex_code": editions.annex_code,
    "pollutant": vocabulary.pollutant,
    "gas": lambda cell: vocabulary.pollutant(cell, "CO2"),
    "notation": vocabulary.notation,
    "mass_unit": vocabulary.unit_g,
    "production_unit": vocabulary.production_unit_g,
    "factor_unit": factor_unit,
    "status": status,
    "factor_type": lambda cell: _abbreviation(cell, FACTOR_TYPES),
    "scenario": scenario,
    "pollutant_or_dust": lambda cell: vocabulary.pollutant(cell, "dust"),
    "date": date,
    "target": target,
}

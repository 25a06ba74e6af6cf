import io
import zipfile
from html import escape

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nfr_metals.faults import Refusal
from nfr_metals.reports.chapter import markdown
from nfr_metals.reports.chapter.sections.factor_tables import trend
from nfr_metals.reports.chapter.template import Template
from tests.support import contents, publish, read, write

TRICKY = ["=1+1", "<b>", "a|b", "*x*", "{{title}}", "![x](y)"]


def text_of(content):
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return content.decode(errors="ignore")
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return "".join(archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml"))


def test_the_chapter_has_its_sections_and_users_text_stays_text(folder, out):
    words = " ".join(TRICKY)
    write(
        folder,
        years=(2018, 2020),
        options="[ghg]",
        activity="+source / 2018,2C5,secondary,9,kt,Yearbook / 2020,2C5,secondary,7,kt,Yearbook / 1980,2C5,,1,t,Unused",
        factors="+year,source / 2C5,,Cd,0.06,g/t,2018,Old study / 2C5,,Cd,0.04,g/t,2020,New study",
        facilities=f"A,{words},2C5,secondary",
        facility_production="2020,A,3500,t",
        releases="2020,A,Pb,4,kg",
        previous="2018,2C5,Pb,0.0055,t / 2018,2C5,activity,5,kt",
        national="2018,1A1a,Pb,0.001,t / 2020,1A1a,Pb,0.001,t",
        notes=f"2C5,improvements,{words} / 2C5,recalculation,{words}",
    )
    publish(folder, out, chapters=True)
    chapter = (out / "reports/iir/2C5.md").read_text("utf-8")
    for phrase in (
        *(f"## {title}\n" for title in ("Short description", "Activity data", "Emission factors", "Recalculations")),
        *(f"## {title}\n" for title in ("Uncertainty", "Greenhouse gases", "Planned improvements", "Bibliography")),
        "| 2.C.5 | T2, T3 | PS, not stated | D, CS, PS |",
        "L/T",
        "Secondary production for 2019 is interpolated linearly between the figures of 2018 and 2020.",
        "| Cd | 40 | mg/t | 2020 | falling, 2018–2020 |",
        "| Pb | 2020 | 1 | 50 % |",
        "Total production revised from 5,000 to 9,000 t.",
        "exclude condensables",
        *(f":** {source}\n" for source in ("Yearbook", "Old study", "New study")),
    ):
        assert phrase in chapter
    assert "Unused" not in chapter
    page = (out / "reports/iir/2C5.html").read_text("utf-8")
    assert f"<p>{escape(words)}</p>" in page
    assert page.count("<img") == page.count('<img src="data:image/png') == 3
    document = docx.Document(out / "reports/iir/2C5.docx")
    assert words in [paragraph.text for paragraph in document.paragraphs]
    assert read(out, "facility_releases")[0]["name"] == f"'{words}"


@settings(max_examples=300)
@given(
    st.text("\\`*_[]<>|#~&;!()-+=.1a ", min_size=1, max_size=12).map(lambda text: " ".join(text.split())).filter(bool)
)
def test_any_text_comes_back_from_markdown_unchanged(text):
    for source in (markdown.escape(text), markdown.Table([text], [], "l").markdown):
        (inline,) = [token for token in markdown.parse(source) if token.type == "inline"]
        assert [(token.type, token.content) for token in inline.children] == [("text", text)]


def test_confidential_production_is_nowhere_in_the_reports(folder, out):
    """2019 is interpolated from a confidential year, and in 2017 a confidential plant makes all of it."""
    write(
        folder,
        years=(2017, 2020),
        activity="+confidential / 2017,2C5,secondary,456789,t, / 2018,2C5,secondary,100000,t, / "
        "2020,2C5,secondary,876542,t,yes",
        facilities="+confidential / A,Secret works,2C5,secondary,yes",
        facility_production="2017,A,456789,t / 2018,A,23456,t",
        releases="2018,A,Pb,40,kg",
        previous="2020,2C5,Pb,0.5,t / 2020,2C5,activity,765432,t",
    )
    publish(folder, out, chapters=True)
    text = "".join(text_of(content) for name, content in contents(out / "reports").items() if "figures" not in name)
    for digits in ("456789", "876542", "488271", "765432", "23456"):
        assert not any(f"{digits[:-3]}{mark}{digits[-3:]}" in text for mark in ("", ",", "."))
    assert not any(phrase in text for phrase in ("876.5 ", "765.4 ", "| 23 %", "Secret works"))
    assert "| 2019 | C |" in text


def test_own_templates_replace_the_text_and_the_styles(compute):
    result = compute(activity="2020,2C5,,1,kt")
    (result.folder / "templates").mkdir()
    (result.folder / "templates/chapter.md.j2").write_text("# Kapitel {{ nfr }}\n\n{{ trends }}\n")
    letterhead = docx.Document()
    letterhead.sections[0].header.paragraphs[0].text = "Made-up agency"
    letterhead.save(result.folder / "templates/chapter.docx")
    document = docx.Document(io.BytesIO(result.chapters["2C5.docx"]))
    assert document.paragraphs[0].text == "Kapitel 2.C.5"
    assert document.sections[0].header.paragraphs[0].text == "Made-up agency"
    with pytest.raises(Refusal, match="no_such_fact"):
        Template("{{ no_such_fact }}", is_own=True).fill({})


@pytest.mark.parametrize(
    ("factors", "word"),
    [
        ([2, 2], "constant"),
        ([3, 3, 1], "falling"),
        ([1, 2], "rising"),
        ([3, 4, 1], "falling overall"),
        ([1, 2, 1], "varying"),
    ],
)
def test_the_trend_of_a_factor(factors, word):
    assert trend(dict(enumerate(factors, 2000)), is_series=True).split(",")[0] == word

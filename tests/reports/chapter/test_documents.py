"""The files: users' text stays text, their templates and letterheads work, and several categories get an overview."""

import io
import re
import zipfile
from html import escape
from pathlib import Path

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nfr_metals.faults import Refusal
from nfr_metals.reports.chapter import markdown, word
from nfr_metals.reports.chapter.documents import write_chapters
from nfr_metals.reports.chapter.template import Template
from tests.laws.generator import generate
from tests.reports.chapter.reading import FEW_DRAWS, built_in, facts_of, plain, sections
from tests.support import Result, contents, publish, write

WORDS = "=1+1 <b> a|b *x* {{title}} ![x](y) &amp;"
FIRST_RELEASE, SECOND_RELEASE = (
    Template(Path(__file__).with_name(name).read_text("utf-8"), is_own=True)
    for name in ("released-chapter.md.j2", "second-release-chapter.md.j2")
)


@pytest.fixture(scope="module")
def inventory(tmp_path_factory):
    folder = write(
        tmp_path_factory.mktemp("inventory"),
        years=(2019, 2020),
        options=FEW_DRAWS,
        activity=f"""
            year, nfr, process,   amount, unit, source
            2019, 2C5, secondary, 200000, t,    {WORDS}
            2020, 2C5, secondary, 100000, t,
            2020, 2C6, total,     50000,  t,
        """,
        facilities=f"""
            facility_id, name,    nfr, process
            A,           {WORDS}, 2C5, secondary
        """,
        national="""
            year, nfr,  pollutant, value, unit
            2020, 1A1a, Pb,        0.05,  t
        """,
        previous="""
            year, nfr, pollutant, value, unit
            2020, 2C5, Pb,        0.055, t
            2020, 2C5, activity,  50,    kt
        """,
        notes=f"""
            nfr, topic,        text
            2C5, improvements, {WORDS}
        """,
    )
    with Result(folder) as result:
        yield result


@pytest.fixture(scope="module")
def files(inventory, tmp_path_factory):
    out = tmp_path_factory.mktemp("out") / "out"
    publish(inventory.folder, out, chapters=True)
    return contents(out / "reports/iir")


def test_users_text_stays_text_in_the_page_and_in_word(files):
    assert files["2C5.html"].decode().count(escape(WORDS)) == 3
    paragraphs = [paragraph.text for paragraph in docx.Document(io.BytesIO(files["2C5.docx"])).paragraphs]
    assert sum(WORDS in text for text in paragraphs) == 3


def test_the_page_and_the_word_file_hold_their_figures(files):
    assert {name for name in files if name.startswith("figures/2C5")} == {
        f"figures/2C5-{name}.png" for name in ("activity", "emissions", "causes")
    }
    assert files["2C5.html"].count(b"<img") == files["2C5.html"].count(b'<img src="data:image/png') == 3
    assert len(docx.Document(io.BytesIO(files["2C5.docx"])).inline_shapes) == 3


@settings(max_examples=200)
@given(
    st.text("\\`*_[]<>|#~&;!()-+=.1a ", min_size=1, max_size=12).map(lambda text: " ".join(text.split())).filter(bool)
)
def test_any_text_comes_back_from_markdown_unchanged(text):
    for source in (markdown.escape(text), markdown.Table([text], [], "l").markdown):
        (inline,) = [token for token in markdown.parse(source) if token.type == "inline"]
        assert [(token.type, token.content) for token in inline.children] == [("text", text)]


def test_the_overview_opens_the_report_and_the_chapters_follow_with_running_numbers(files):
    text = plain(files["2C.md"].decode())
    titles = [line for line in text.splitlines() if line.startswith("# ")]
    assert titles == ["# 2.C Metal industry", "# 2.C.5 Lead production", "# 2.C.6 Zinc production"]
    numbers = [int(line.split()[1].rstrip(".*")) for line in text.splitlines() if line.startswith("**Table ")]
    assert numbers == list(range(1, len(numbers) + 1))
    assert {"2C.html", "2C.docx", "figures/2C-emissions.png"} <= set(files)


def test_the_report_on_all_categories_has_contents_that_link_to_each_chapter_and_section(files):
    page = files["2C.html"].decode()
    links = re.findall(r'<a href="#(.*?)">(.*?)</a>', page.partition("</nav>")[0])
    assert links == re.findall(r'<h[12] id="(.*?)">(.*?)</h', page)
    assert len(dict(links)) == len(links)
    assert {"Overview", "2.C.6 Zinc production", "Emission trends"} <= set(dict(links).values())


def test_the_overview_gives_methods_key_categories_and_shares_by_category(files):
    told = sections(files["2C.md"].decode())
    # Pb: 100,000 × 1.1 g of lead, 50,000 × 0.2 g of zinc, and 0.05 t of the others. It takes two to reach 80 %.
    assert "| 2.C.5 Lead production | 2019–2020 | T2 | not stated | D | Pb (L) |" in told["Overview"]
    assert "| 2.C.6 Zinc production | 2020 | T1 | not stated | D | none |" in told["Overview"]
    assert "Pb (92 %)" in told["Emissions by category"]


def test_the_overview_gives_no_change_across_a_category_that_lacks_a_year(files):
    told = sections(files["2C.md"].decode())["Emissions by category"]
    assert "Zinc production (2.C.6) has no figures for 2019." in told
    assert "| Pb | t | 0.11 | 0.01 | 0.12 | – |" in told


def test_defaults_from_the_database_are_said_to_be_unchecked(files):
    remark = "were taken from the EEA's emission factor database, and were not checked against the printed Guidebook"
    assert f"The default factors of 2.C.6 {remark}" in sections(files["2C.md"].decode())["Overview"]
    assert f"The defaults {remark}" in sections(files["2C6.md"].decode())["Emission factors"]


def test_a_template_of_the_first_release_still_prints_its_facts(inventory):
    told = sections(FIRST_RELEASE.fill(facts_of(inventory)))
    assert "Tier 2 in 2019–2020." in told["Method"]
    assert "| 2020 | Pb | t | 0.055 | 0.11 | 0.055 | +100 % |" in told["Recalculations"]
    assert "- 2020, Pb: Total production revised from 50" in told["Recalculations"]


def test_a_template_of_the_second_release_still_prints_its_facts(inventory):
    told = sections(SECOND_RELEASE.fill(facts_of(inventory)))
    assert "| 2.C.5 | T2 | not stated | D |" in told["Short description"]
    assert "Lead production fell by 50 %" in told["Emission trends"]
    assert "| Pb | 2020 | t | 0.055 | 0.11 | +100 % |" in told["Recalculations"]
    assert "| 2019 | 200,000 |" in told["Annex: detailed tables"]


@pytest.mark.parametrize("seed", [4, 9])
@pytest.mark.slow
def test_every_template_prints_no_missing_value_on_a_generated_inventory(seed, folder):
    categories = ("2C1", "2C2", "2C5")
    with Result(generate(seed, categories, years=range(2015, 2020)).write(folder)) as result:
        chapters = [facts_of(result, nfr) for nfr in categories]
    for text in (
        plain(template.fill(facts)) for facts in chapters for template in (built_in(), FIRST_RELEASE, SECOND_RELEASE)
    ):
        assert [word for word in (" None ", " None.", " nan ", " inf ", "<class") if word in text] == []


def test_an_own_template_replaces_the_text(inventory):
    template = "# Kapitel {{ nfr }}\n\nSiehe [das Handbuch].\n\n[das Handbuch]: https://example.org\n"
    assert inventory.findings is not None
    page = write_chapters(inventory.calculation, None, template, None, {})["2C6.html"].decode()
    assert '<h1>Kapitel 2.C.6</h1>\n<p>Siehe <a href="https://example.org">das Handbuch</a>.</p>' in page


@pytest.mark.parametrize(
    ("template", "says"),
    [("{{ no_such_fact }}", "no_such_fact"), ("\n{% if %}", "2"), ('{{ see("absent") }}', "no caption has the name")],
)
def test_a_fault_in_an_own_template_is_refused(template, says):
    with pytest.raises(Refusal, match=f"chapter.md.j2.*{says}"):
        Template(template, is_own=True).fill({})


def bare_letterhead():
    """As Word saves a file that has used no style but that of its text, and no list."""
    document = docx.Document()
    document.sections[0].header.paragraphs[0].text = "Made-up agency"
    document.add_paragraph("Made-up address")
    for style in list(document.styles):
        if style.name != "Normal":
            style.delete()
    (numbering,) = [key for key, relation in document.part.rels.items() if relation.reltype.endswith("numbering")]
    del document.part.rels[numbering]
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def test_a_letterhead_that_never_used_a_heading_gets_the_styles():
    tokens = markdown.parse("# Title\n\n## Section\n\n**Table 1.** Caption\n\n- Point\n\nText\n")
    content = word.render(tokens, "Title", {}, bare_letterhead())
    document = docx.Document(io.BytesIO(content))
    assert [(paragraph.text, paragraph.style.name) for paragraph in document.paragraphs] == [
        ("Made-up address", "Normal"),
        ("Title", "Heading 1"),
        ("Section", "Heading 2"),
        ("Table 1. Caption", "Caption"),
        ("Point", "List Bullet"),
        ("Text", "Normal"),
    ]
    assert document.sections[0].header.paragraphs[0].text == "Made-up agency"
    assert '<w:numFmt w:val="bullet"/>' in zipfile.ZipFile(io.BytesIO(content)).read("word/numbering.xml").decode()


def test_a_letterhead_that_is_no_word_file_is_refused():
    with pytest.raises(Refusal, match=r"chapter\.docx.*not a readable Word file"):
        word.render([], "Title", {}, b"plain text")


def test_a_word_file_holds_no_time_of_day():
    archive = zipfile.ZipFile(io.BytesIO(word.render(markdown.parse("Text"), "Title", {}, None)))
    assert {part.date_time for part in archive.infolist()} == {(1980, 1, 1, 0, 0, 0)}
    assert b"<dcterms:" not in archive.read("docProps/core.xml")

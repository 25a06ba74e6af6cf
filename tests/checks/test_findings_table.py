"""Properties of the findings' table and words, on seeded random findings."""

import random
import re

from nfr_metals.checks.factors import against_default
from nfr_metals.checks.findings_table import FindingsTable
from nfr_metals.checks.notes import Notes
from nfr_metals.checks.one_cause import POLLUTANTS, SharedFinding
from nfr_metals.checks.previous_submission import PreviousSubmission
from nfr_metals.schemas.settings import Checks, stand_in_settings
from nfr_metals.schemas.tables.analysis import ImpliedFactor
from nfr_metals.schemas.tables.ingested import Note

NAMES, YEARS = ("SOx", "Pb", "Cd", "Zn"), range(2015, 2021)


def rows_of(findings, notes):
    previous = PreviousSubmission(stand_in_settings(), [], [], [], [])
    return FindingsTable(Checks(), Notes(notes, []), previous, [], []).rows(findings)


def test_joining_loses_no_finding_and_a_note_explains_only_what_it_names():
    for seed in range(100):
        chance = random.Random(seed)
        figures = [(name, year) for name in NAMES for year in YEARS if chance.random() < 0.7]
        findings = [SharedFinding.of("incomplete", year, "2C5", name, f"No {POLLUTANTS}.") for name, year in figures]
        named, (first, last) = chance.choice(("", *NAMES)), sorted(chance.choices(YEARS, k=2))
        place = {"file": "notes.csv", "row": 2, "origin": "", "by": "", "date": ""}
        note = Note(nfr="2C5", topic="incomplete", text="Known.", year=first, last_year=last, pollutant=named, **place)
        rows = rows_of(findings, [note])
        told = [
            (name, year, not row.is_open)
            for row in rows
            if row.check == "incomplete"
            for name in (row.pollutant or row.pollutants).split("+")
            for year in row.years
        ]
        expected = [(name, year, named in ("", name) and first <= year <= last) for name, year in figures]
        assert sorted(told) == sorted(expected), seed
        assert rows_of(chance.sample(findings, len(findings)), [note]) == rows, seed


def test_a_factor_just_outside_its_interval_is_never_printed_as_its_bound():
    chance = random.Random(0)
    for _ in range(200):
        default = 10 ** chance.uniform(-6, 5)
        excess = 1 + 10 ** chance.uniform(-7, -1)
        implied = chance.choice([2 * default * excess, default / 2 / excess])
        row = ImpliedFactor(2020, "2C5", "Pb", 1, implied, implied, default, default / 2, 2 * default, "", False)
        words = re.search(
            r"factor is (.+?) in 2020.*interval is (.+) to (.+) \(", against_default(row, Checks()).message
        )
        assert words[1] not in (words[2], words[3])

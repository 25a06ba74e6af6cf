from pathlib import Path

from nfr_metals.checks.registry import registered


def test_no_check_function_is_renamed_since_frozen_submissions_know_their_findings_by_its_name():
    """A renamed one would make last year's findings new, and expire their notes. Add each new name to the file."""
    published = Path(__file__).with_name("published_kinds.txt").read_text("utf-8").split()
    assert sorted({function.__name__.replace("_", "-") for function in registered()}) == published

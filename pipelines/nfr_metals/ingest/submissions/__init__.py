"""Submissions made elsewhere: Annex I, WebDab and the EEA's table."""

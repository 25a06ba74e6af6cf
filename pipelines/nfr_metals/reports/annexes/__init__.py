"""The workbooks that are handed in: Annex I, Annex IV and Annex VI."""

"""Changing cells of a workbook that someone else made, and what depends on them."""

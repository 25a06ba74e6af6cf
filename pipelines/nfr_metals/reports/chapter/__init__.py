"""The chapters of the informative inventory report, and their overview.

Each module of `sections` turns a category's tables into facts: sentences and tables. The facts fill a Markdown
template, and the HTML and Word files are made from that Markdown. `documents.write_chapters` does all of it.
"""

"""The chapter of the informative inventory report.

The facts fill one Markdown template; the HTML and Word files are made from that Markdown.
"""

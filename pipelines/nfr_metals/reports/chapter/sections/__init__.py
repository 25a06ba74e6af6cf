"""One module for each section of a chapter. The fields of its dataclass are names that a template can print.

Users keep their own copies of the template, so a field is never renamed or dropped.
"""

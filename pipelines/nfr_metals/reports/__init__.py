"""Workbooks and documents. What is handed in (Annex I, Annex VI, the chapter) reads only through `clearance`."""

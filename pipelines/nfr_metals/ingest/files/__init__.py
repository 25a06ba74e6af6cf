"""From bytes to a grid of cells: text, workbooks, and numbers as people type them."""

"""From a grid of cells to a validated table that remembers file and row."""

"""The compiler's work around a run: starting an inventory, listing plants, explaining a figure, and submitting."""

"""Each setting, table and column, declared once."""

"""Files in, typed frames out. Every value remembers its file and row."""

"""What the UI shows of a stored asset. Its pane is about 500 pixels wide, so the sentence comes first."""

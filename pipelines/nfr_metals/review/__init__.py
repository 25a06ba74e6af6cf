"""`review` and `diff`: work on submissions, without an inventory folder."""

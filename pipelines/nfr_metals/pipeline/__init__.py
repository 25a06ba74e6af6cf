"""The work behind each command, without Dagster and without a terminal."""

"""The steps of a run. Each is a plain function from stored tables to tables; only the first reads the folder."""

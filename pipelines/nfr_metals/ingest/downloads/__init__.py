"""Reading a file as it was published, by a mapping of the settings: a register or a statistic."""

"""What outlasts a run: the published outputs and the frozen submissions."""

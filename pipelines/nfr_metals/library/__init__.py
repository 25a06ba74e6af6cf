"""The factor library and the field's vocabulary, read from factors/."""

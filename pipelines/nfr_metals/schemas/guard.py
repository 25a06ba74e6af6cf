"""pandera reads PANDERA_* variables that switch its checks off. None of them may let a wrong number through."""

from contextlib import AbstractContextManager

from pandera.config import ValidationDepth, config_context, get_config_global, set_config


def always_validating() -> AbstractContextManager[None]:
    """Every call of a schema's `validate` stands inside this."""
    if get_config_global().use_narwhals_backend:
        set_config(use_narwhals_backend=False)
    return config_context(
        validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA, use_narwhals_backend=False
    )

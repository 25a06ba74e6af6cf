"""What every section of inventory.toml is made of."""

from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from nfr_metals import limits


def not_flag(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("expected a number")
    return value


Amount = Annotated[float, BeforeValidator(not_flag), Field(ge=0, le=limits.MAGNITUDE)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, str_strip_whitespace=True)

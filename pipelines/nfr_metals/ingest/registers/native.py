"""The project's own table of releases."""

from nfr_metals.ingest.registers.register import Register
from nfr_metals.ingest.tables.layouts import layouts_of
from nfr_metals.schemas.inputs import TABLES

REGISTER = Register(layouts_of(TABLES["releases"])[0])

"""The layouts of release tables: a module for each, listed here."""

from nfr_metals.ingest.registers import eea, finland, native, tri

REGISTERS = [native.REGISTER, finland.REGISTER, tri.REGISTER, eea.LONG, eea.WIDE]

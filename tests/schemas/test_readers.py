"""A function gets the tables that its signature names, and no others."""

from collections.abc import Sequence
from dataclasses import dataclass

import pyarrow.compute as pc
import pytest

from nfr_metals.schemas.readers import Rows, Supplier, View, tables_read
from nfr_metals.schemas.records import to_table
from nfr_metals.schemas.settings import Checks, Settings, stand_in_settings
from nfr_metals.schemas.table_source import Tables
from nfr_metals.schemas.tables.analysis import NationalShare
from nfr_metals.schemas.tables.emissions import Emission


class OnlyShares(Tables):
    def table(self, name):
        rows = [
            NationalShare(year=year, nfr="2C5", pollutant="Pb", share=0.1, other_categories_g=9)
            for year in (2020, 2021)
        ]
        return {"national_shares": to_table(NationalShare, rows)}[name]


@dataclass
class Years(View):
    shares: Sequence[NationalShare]
    emissions: Sequence[Emission]
    nfr: str


def reader(shares: Rows[NationalShare], years: Years, settings: Settings, limits: Checks):
    later = shares.where(pc.field("year") > 2020)
    return [row.year for row in later], len(years.shares), years.nfr, settings.country, limits.jump_factor


def test_the_lineage_follows_the_signature_through_views():
    assert tables_read(reader) == {"national_shares", "emissions"}


def test_a_reader_gets_what_it_names_and_an_unused_table_is_not_opened():
    assert Supplier(OnlyShares(stand_in_settings()), nfr="2C5").call(reader) == ([2021], 2, "2C5", "DE", 2)


def test_a_view_is_made_once():
    supplier = Supplier(OnlyShares(stand_in_settings()), nfr="2C5")
    assert supplier.call(Years) is supplier.call(Years)


def test_a_reader_cannot_ask_for_all_the_tables():
    def greedy(tables: Tables): ...

    with pytest.raises(TypeError, match="greedy takes tables"):
        Supplier(OnlyShares(stand_in_settings())).call(greedy)

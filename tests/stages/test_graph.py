"""The lineage is what the stages read."""

import importlib
import pkgutil

import pytest

from nfr_metals.compute.engine import Calculation, steps
from nfr_metals.schemas.records import DECLARED
from nfr_metals.stages import graph
from nfr_metals.stages.inputs import read_valid
from tests.support import ROOT

GAS_INPUTS = {"reductants", "stack_tests", "cems", "combustion_units"}


def test_the_air_pollutants_do_not_depend_on_the_inputs_of_the_gases():
    assert not graph.ancestors("emissions") & GAS_INPUTS
    assert graph.ancestors("ghg") >= GAS_INPUTS


def test_an_input_is_a_parent_of_what_reads_it():
    assert {"activity", "surrogates"} <= set(graph.parents("national_production"))
    assert {"releases", "corrections", "allocation"} <= set(graph.parents("reports"))
    assert "notation_keys" in graph.parents("emissions")
    assert "national" in graph.parents("key_categories")


def test_every_declared_table_is_stored_and_every_asset_reaches_the_output():
    assert {table.asset for table in DECLARED.values()} <= set(graph.assets())
    assert graph.ancestors("published") | {"published"} == set(graph.assets())


def test_a_python_step_reads_only_what_it_lists():
    def reachable(name):
        needs = steps()[name].needs if name in steps() else ()
        return {table for need in needs if need != name for table in (need, *reachable_once(need))}

    known = {}

    def reachable_once(name):
        if name not in known:
            known[name] = reachable(name)
        return known[name]

    class Watched(Calculation):
        def table(self, name):
            read.add(name)
            return super().table(name)

    read = set()
    inventory = read_valid(ROOT / "inputs/germany")
    calculation = Watched(inventory.settings, inventory.tables)
    for name in (name for name in DECLARED if name in steps()):
        for need in reachable_once(name) & steps().keys():
            Calculation.table(calculation, need)
        read.clear()
        Calculation.table(calculation, name)
        assert read <= reachable_once(name), name


@pytest.mark.parametrize(("package", "asset"), [("checks", "findings"), ("reports.chapter", "chapter")])
def test_the_records_that_a_package_imports_are_among_its_parents(package, asset):
    parent = importlib.import_module(f"nfr_metals.{package}")
    modules = [
        importlib.import_module(own.name) for own in pkgutil.walk_packages(parent.__path__, f"{parent.__name__}.")
    ]
    imported = {id(value) for module in modules for value in vars(module).values()}
    read = {table.asset for table in DECLARED.values() if id(table.record) in imported}
    assert len(read) > 5
    assert read - {asset} <= set(graph.parents(asset))

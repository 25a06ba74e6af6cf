"""The lineage is what the stages read."""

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


def test_the_workbooks_do_not_depend_on_the_notes_or_the_uncertainty():
    assert not (graph.ancestors("annex_i") | graph.ancestors("annex_vi")) & {"notes", "uncertainty", "key_categories"}

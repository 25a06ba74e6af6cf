"""A rerun of chosen years: the others keep their stored results."""

from nfr_metals.compute.engine import Calculation, Make, step
from nfr_metals.schemas.frames import Data, typed
from nfr_metals.schemas.outputs import BY_YEAR


@step()
def stale_years(calculation: Calculation) -> Data:
    """Kept years that today's inputs would change. A kept year that they would not change is taken afresh."""
    if "stored_emissions" in calculation.given:
        return calculation.table("changed_years")
    return typed("year:int nfr")


def _merged(name: str) -> Make:
    def make(calculation: Calculation) -> str:
        if not calculation.rows("stale_years"):
            return f"select * from computed_{name}"
        has_stored = calculation.table("stored_ghg").num_rows and calculation.settings.ghg
        if name.startswith("ghg") and not has_stored:
            return f"select * from computed_{name}"
        calculation.table(f"stored_{name}")
        return (
            f"select * from computed_{name} anti join stale_years using (year, nfr) union all by name "
            f"select * from stored_{name} semi join stale_years using (year, nfr)"
        )

    return make


for _name in BY_YEAR:
    step(f"computed_{_name}", "stale_years", name=_name)(_merged(_name))

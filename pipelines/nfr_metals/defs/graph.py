"""Which tables are assets, in which step each is made, and what it depends on."""

from functools import cache

from nfr_metals.compute.engine import steps
from nfr_metals.schemas.inputs import SUBMISSIONS, TABLES
from nfr_metals.schemas.outputs import OUTPUTS

# Dagster's cost is its event log, so one step makes several assets.
STEPS = {
    "inputs": ("settings", *TABLES, *SUBMISSIONS),
    "methods": ("guidebook_factors", "national_production", "plant_years", "effective_factors", "reports"),
    "emissions": ("emissions", "contributions"),
    "analysis": tuple(name for name in OUTPUTS if name not in ("emissions", "contributions", "findings")),
    "workbooks": ("annex_i", "annex_vi"),
    "review": ("findings",),
    "chapter": ("chapter",),
    "publish": ("published",),
}
ASSETS = tuple(name for names in STEPS.values() for name in names)
_OTHERS = {
    "settings": ("The settings of inventory.toml.", ()),
    "annex_i": ("The NFR reporting workbook.", ("emissions", "production", "national")),
    "annex_vi": ("The large point sources of the last year.", ("facility_releases",)),
    "findings": (OUTPUTS["findings"].description, (*STEPS["analysis"], *STEPS["workbooks"], "notes")),
    "chapter": ("The chapter of the informative inventory report, for each category.", ("findings",)),
    "published": (
        "All tables and reports, put in place at once with inventory.duckdb and manifest.json.",
        ("chapter",),
    ),
}
_STANDS_FOR = {
    "previous_elsewhere": "previous",
    "register_years": "releases",
}


def description(name: str) -> str:
    if name in _OTHERS:
        return _OTHERS[name][0]
    if name in SUBMISSIONS:
        return SUBMISSIONS[name]
    return (TABLES.get(name) or OUTPUTS.get(name) or steps()[name]).description


@cache
def _reads(name: str, asset: str) -> frozenset[str]:
    """The earlier assets that a table reads, through any tables that are no assets."""
    needs = _OTHERS[name][1] if name in _OTHERS else steps()[name].needs if name in steps() else ()
    found: set[str] = {"settings"} if name in (*TABLES, *SUBMISSIONS, "guidebook_factors") else set()
    for need in needs:
        if _STANDS_FOR.get(need, need) in ASSETS[: ASSETS.index(asset)]:
            found.add(_STANDS_FOR.get(need, need))
        else:
            found |= _reads(need, asset)
    return frozenset(found)


@cache
def _ancestors(asset: str) -> frozenset[str]:
    return frozenset(older for parent in _reads(asset, asset) for older in (parent, *_ancestors(parent)))


def dependencies(asset: str) -> list[str]:
    """Without those that another dependency implies, so that the graph stays readable."""
    parents = _reads(asset, asset)
    return sorted(parents - {older for parent in parents for older in _ancestors(parent)})

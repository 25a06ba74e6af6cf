"""Whether confidential production can be worked out from what is published."""

from collections.abc import Iterator, Sequence
from functools import cache

from nfr_metals import wording
from nfr_metals.checks.judgements import above
from nfr_metals.checks.linear_system import LinearSystem
from nfr_metals.checks.registry import check
from nfr_metals.checks.secret_equations import CategoryEquations, Equation, Unknown
from nfr_metals.checks.secret_slopes import REST, SecretProcess
from nfr_metals.checks.secrets import Secrets
from nfr_metals.library.vocabulary import pollutants
from nfr_metals.schemas.findings import Finding
from nfr_metals.schemas.records import group_by
from nfr_metals.schemas.settings import Checks
from nfr_metals.schemas.tables.emissions import SpliceRatio
from nfr_metals.schemas.tables.projections import ProjectedTerm

Amount = dict[Unknown, float]
"""The parcels that sum to it, each with the tonnes that its unknown stands for."""

_REMEDY = "Emissions must be reported; agree with the data's owner, or report them as IE with another category."


def _secret_amounts(processes: list[SecretProcess]) -> Iterator[tuple[str, Amount]]:
    """Each amount of one year that must not be known, with its plant, which is blank for the nation."""
    tonnes = {parcel: process.amount_t for process in processes for parcel in process.parcels}
    national = [process.parcels for process in processes if process.is_national_secret]
    groups = [(REST, parcels) for parcels in national]
    if len(national) > 1:
        groups.append((REST, [parcel for parcels in national for parcel in parcels]))
    # A plant that is confidential only by another amount matters only where it gives that amount away.
    marked = {plant.facility_id for process in processes for plant in process.plants if plant.is_marked_confidential}
    for plant, parcels in group_by((one for one in tonnes if one.plant in marked), lambda one: one.plant).items():
        groups += [(plant, parcels), *((plant, [parcel]) for parcel in parcels)]
    for plant, parcels in groups:
        yield plant, {parcel: tonnes[parcel] for parcel in parcels}


def _given_away(category: CategoryEquations) -> Iterator[tuple[int, str, str, bool]]:
    """Year, plant, the pollutants that give its production away, and whether it takes other years to do so."""

    @cache
    def system(year: int | None = None, pollutant: str | None = None) -> LinearSystem[Unknown]:
        """Of one year or all, and of one pollutant or all."""

        def is_wanted(equation: Equation) -> bool:
            return year in (None, equation.year) and (pollutant is None or equation.pollutant in ("", pollutant))

        return LinearSystem(equation.coefficients for equation in category.all if is_wanted(equation))

    for year, processes in category.processes.items():
        fixed = {plant: amount for plant, amount in _secret_amounts(processes) if system().fixes(amount)}
        for plant, amount in fixed.items():
            within = year if system(year).fixes(amount) else None
            alone = [name for name in pollutants() if system(within, name).fixes(amount)]
            yield year, plant, wording.listed(alone) or "emissions, taken together", within is None


@check
def confidential_derivable(
    secrets: Secrets, splice_ratios: Sequence[SpliceRatio], projected: Sequence[ProjectedTerm]
) -> Iterator[Finding]:
    """The published figures, of all years together, fix a confidential amount."""
    for nfr in sorted(secrets.categories & {nfr for _, nfr in secrets.divided_years}):
        for year, plant, names, takes_other_years in _given_away(
            CategoryEquations(nfr, secrets, splice_ratios, projected)
        ):
            whose = "Its confidential production" if plant else "Confidential national production"
            how = f"public factors and the published {names}"
            if takes_other_years:
                how = f"the published {names}, together with what is published for other years"
            message = f"{whose} in {year} follows from {how}. {_REMEDY}"
            yield Finding("confidential-derivable", message, year, nfr, facility_id=plant)


@check
def confidential_dominant(secrets: Secrets, limits: Checks) -> Iterator[Finding]:
    """A printed national amount is nearly that of one confidential plant, or a reader would take it to be."""
    if not secrets.categories:
        return
    plants = group_by(secrets.plant_years, lambda row: (row.year, row.nfr, row.counted_in))
    for row in secrets.produced:
        if not row.amount_t or secrets.production(row):
            continue
        listed = group_by(plants.get((row.year, row.nfr, row.process), []), lambda plant: plant.facility_id)
        for plant, lines in listed.items():
            share = sum(line.production_t or 0 for line in lines) / row.amount_t
            is_dominant = above(share, limits.dominance_pct / 100)
            if any(line.is_marked_confidential for line in lines) and (is_dominant or len(listed) == 1):
                role = f"makes {wording.percent(share)} of" if is_dominant else "is the only listed plant for"
                message = (
                    f"Its production is confidential, but in {row.year} it {role} the {row.process} production that "
                    "the reports print. Mark that as confidential in activity too, or agree with the data's owner."
                )
                yield Finding(
                    "confidential-derivable", message, row.year, row.nfr, facility_id=plant, cause=row.process
                )

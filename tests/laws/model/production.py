"""National production of one category, with its gaps filled."""

from collections import defaultdict

from tests.laws.inventory import Activity, Amount, Inventory
from tests.laws.model.series import anchored, as_amount, between, filled, nearest, numbers


class Production:
    def __init__(self, inventory: Inventory, nfr: str) -> None:
        self.edition, self.options = inventory.edition(nfr), inventory.options[nfr]
        self.surrogates = [row for row in inventory.surrogates if row.nfr == nfr]
        self.facilities = [row for row in inventory.facilities if row.nfr == nfr]
        self.given: dict[str, dict[int, Amount]] = defaultdict(dict)
        for row in inventory.activity:
            series = self.given[row.process] if row.nfr == nfr else {}
            if row.amount != "":
                amount = as_amount(row.amount)
                series[row.year] = series[row.year] + amount if row.year in series else amount  # Routes add up.
        self._add_missing_routes([row for row in inventory.activity if row.nfr == nfr and row.route])
        self.totals = self.given.pop("total", {})
        self._add_differences()
        self.parts = [process for process in self.given if self.is_in_total(process)]
        years = {*inventory.years, *self.totals, *(year for series in self.given.values() for year in series)}
        self.years = range(min(years), max(years) + 1)
        self._kinds = {year: kind for year in self.years if (kind := self._kind_without_extrapolation(year))}
        self._unsplit = {year: self._filled_year(year) for year in self.years}

    def is_in_total(self, process: str) -> bool:
        """Sinter is not. In 2C7c, where nothing adds up to one product, a total stands for all processes."""
        if process in self.options.own_processes:
            return False
        return process == "total" or self.edition.adds_up(process) or not self.edition.processes_add_up

    def is_in_whole_works(self, process: str) -> bool:
        """The factor of an integrated works covers sinter and the rest, but no process of the compiler's own."""
        return not self.is_in_total(process) and process not in self.options.own_processes

    def of(self, year: int) -> dict[str, Amount]:
        """By process, without the missing ones. It holds a total or its processes, never both."""
        amounts = dict(self._unsplit[year])
        if self.options.split_total == "shares" and "total" in numbers(amounts) and (shares := self._shares(year)):
            total = amounts.pop("total")
            open_shares = {name: 0.0 if self._has_no_plant(name, year) else share for name, share in shares.items()}
            shares = open_shares if sum(open_shares.values()) else shares
            amounts |= {process: total * share / sum(shares.values()) for process, share in shares.items()}
        return amounts

    def counted(self, year: int) -> dict[str, Amount]:
        """The amounts that take a factor."""
        amounts = self.of(year)
        if self.options.tier == 1:
            summed = {process: amount for process, amount in amounts.items() if self.edition.adds_up(process)}
            if numbers(summed):
                amounts = {process: amount for process, amount in amounts.items() if process not in summed}
                amounts["total"] = sum(numbers(summed).values())
        if self.is_whole_works(year):
            return {process: amount for process, amount in amounts.items() if not self.is_in_whole_works(process)}
        return amounts

    def is_whole_works(self, year: int) -> bool:
        """Whether crude steel takes the factor that covers sinter and the rest too."""
        steel = [name for name, tonnes in numbers(self.of(year)).items() if tonnes and self.is_in_total(name)]
        return self.edition.total_covers_all and bool(steel) and (self.options.tier == 1 or steel == ["total"])

    def does_not_occur(self, year: int) -> bool:
        amounts = self.of(year)
        if not amounts or any(amount != 0 for amount in amounts.values()):
            return False
        for process, given in self.given.items():
            is_missing = process not in amounts and not ("total" in amounts and process in self.parts)
            earlier = [other for other in given if other < year]
            if is_missing and earlier and given[max(earlier)] != 0:
                return False
        return True

    def _add_missing_routes(self, rows: list[Activity]) -> None:
        """A route that is missing beside another is interpolated between its own years."""
        for process, route in {(row.process, row.route) for row in rows}:
            own = {row.year: row.amount for row in rows if (row.process, row.route) == (process, route)}
            for year in {row.year for row in rows if row.process == process} - {*own}:
                self.given[process][year] += between(own, year) or 0.0

    def _add_differences(self) -> None:
        summed = self.edition.summed_processes
        for year, total in numbers(self.totals).items():
            parts = [process for process in self.given if self.is_in_total(process)]
            known = numbers({process: self.given[process].get(year, "") for process in parts})
            if not known:
                continue
            for process in {*(summed if len(summed) == 2 else parts)} - {*known}:
                self.given[process][year] = max(total - sum(known.values()), 0.0) if len(summed) == 2 else 0.0

    def _kind_without_extrapolation(self, year: int) -> str | None:
        given = [self.given[process][year] for process in self.parts if year in self.given[process]]
        if any(not isinstance(amount, str) for amount in given):
            return "processes"
        if year in self.totals:
            return "total"
        if given or any(between(self.given[process], year) is not None for process in self.parts):
            return "processes"
        return "total" if between(self.totals, year) is not None else None

    def _has_amount(self, year: int) -> bool:
        series = [self.totals, *(self.given[process] for process in self.parts)]
        return any(
            year in numbers(given) or (year not in given and between(given, year) is not None) for given in series
        )

    def _filled_year(self, year: int) -> dict[str, Amount]:
        anchors = [other for other in self._kinds if other == year or self._has_amount(other)]
        kind = self._kinds[nearest(anchors, year)[0]] if anchors else "processes"
        series = dict(self.given)
        if kind == "total":
            series = {process: given for process, given in series.items() if process not in self.parts}
            series["total"] = self.totals
        amounts = {process: self._filled(process, given, year) for process, given in series.items()}
        return {process: amount for process, amount in amounts.items() if amount is not None}

    def _filled(self, process: str, given: dict[int, Amount], year: int) -> Amount | None:
        by_surrogate = None if year in given else self._by_surrogate(process, given, year)
        amount = filled(given, year, self.options) if by_surrogate is None else by_surrogate
        return 0.0 if year not in given and amount is not None and self._has_no_plant(process, year) else amount

    def _has_no_plant(self, process: str, year: int) -> bool:
        """Whether a complete list shows that nothing was made. It does not where the statistics contradict it."""
        names = {row.process for row in self.facilities if self.is_in_total(row.process)}
        wanted = names if process == "total" else {process, *(["total"] if self.is_in_total(process) else [])}
        plants = [row for row in self.facilities if row.process in wanted]
        given = numbers(self.totals if process == "total" else self.given[process])
        covers_series = all(any(row.holds(other) for row in plants) for other in given if given[other])
        is_listed = self.options.facilities_complete and bool(plants) and covers_series
        return is_listed and not any(row.holds(year) for row in plants)

    def _by_surrogate(self, process: str, given: dict[int, Amount], year: int) -> float | None:
        own = {row.year: row.value for row in self.surrogates if row.process == process}
        values = own or {row.year: row.value for row in self.surrogates if not row.process}
        ratios = {other: amount / values[other] for other, amount in numbers(given).items() if other in values}
        return values[year] * anchored(ratios, year) if ratios and year in values else None

    def _shares(self, year: int) -> dict[str, float]:
        anchors: dict[str, dict[int, float]] = defaultdict(dict)
        for other in self.years if self.edition.processes_add_up else ():
            known = numbers({process: self.given[process].get(other, "") for process in self.parts})
            if len(known) == len(self.parts) and sum(known.values()) > 0:
                for process, amount in known.items():
                    anchors[process][other] = amount / sum(known.values())
        return {process: anchored(shares, year) for process, shares in anchors.items()}

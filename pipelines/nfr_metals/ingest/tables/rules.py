"""What each table must hold beyond its cells' types: names of the edition, listed plants, and rules across rows."""

import math

import pandas as pd
import pyarrow as pa

from nfr_metals.faults import one_of
from nfr_metals.ingest.files.numbers import tidy
from nfr_metals.ingest.tables import cells
from nfr_metals.ingest.tables.plants import Plants, refuse_overlaps
from nfr_metals.ingest.tables.records import Records
from nfr_metals.library import editions
from nfr_metals.library.vocabulary import slug, squeeze
from nfr_metals.schemas import tables  # noqa: F401
from nfr_metals.schemas.findings import CHECKS
from nfr_metals.schemas.frames import Row, grouped
from nfr_metals.schemas.inputs import CHAPTER_TOPICS, SOURCE_TYPES, Table
from nfr_metals.schemas.records import DECLARED
from nfr_metals.schemas.settings import Settings

_SHARE_TOLERANCE = 0.001 + 1e-12


def absent(table: Table) -> pa.Table:
    """What the rules would make of a table without rows, without the third of a second that pandas takes for them."""
    return DECLARED[table.name].schema.empty_table()


def require_units(records: Records, amount: str = "amount") -> None:
    lacking = records.frame[amount].notna() & records.frame["unit"].isna()
    records.fault(records.frame.index[lacking], "unit", "give the unit of the amount")


def _in_tonnes(records: Records) -> pd.DataFrame:
    require_units(records)
    frame = records.sound()
    frame["amount_t"] = tidy(frame.pop("amount") * frame.pop("unit") / 1e6)
    frame.loc[frame["key"] == "NO", ["amount_t", "key"]] = [0.0, ""]
    return frame.rename(columns={"key": "notation"})


def _refuse_copies(records: Records) -> None:
    """Rows that add up have no key. The same row in two files is a copied file, and would count twice."""
    columns = [column.name for column in records.table.columns]
    frame = records.frame
    records.repeats(columns, frame.index[frame.duplicated(columns) & ~frame.duplicated([*columns, "file"])])


class Rules:
    """A method for each table: it resolves names, validates, and returns the sound rows in base units."""

    def __init__(self, settings: Settings, plants: Plants) -> None:
        self.edition = settings.edition
        self.plants = plants
        self.own_devices: dict[str, set[str]] = {}

    def apply(self, records: Records) -> pd.DataFrame:
        if records.table.name != "facilities" and "facility_id" in records.frame:
            self.plants.identify(records)
        return getattr(self, records.table.name)(records)

    def _process(self, records: Records, blank: str = "total") -> None:
        def read(row: Row) -> str:
            return self.edition(row.nfr).process(row.process) if row.process and row.nfr else blank

        records.resolve("process", read, "nfr")
        if "route" in records.frame:
            for row in records.rows("nfr", "process"):
                if row.route and row.process != "primary":
                    records.fault([row.index], "route", "only the process primary has routes; leave it blank")

    def _technology(self, records: Records) -> None:
        def technology(row: Row) -> str:
            if not (row.technology and row.nfr):
                return ""
            if getattr(row, "pollutant", None) == "CO2":
                return cells.route(row.technology)
            return self.edition(row.nfr).technology(row.technology, row.process or "")

        def abatement(row: Row) -> str:
            if not (row.abatement and row.nfr):
                return ""
            edition = self.edition(row.nfr)
            technology = row.technology or edition.default_technology(row.process)
            own = {squeeze(device): device for device in self.own_devices.get(row.nfr, ())}
            parts = row.abatement.split("+")
            others = "+".join(part for part in parts if squeeze(part) not in own)
            devices = edition.devices(others, row.process, technology).split("+")
            return "+".join(sorted(filter(None, [*devices, *(own.get(squeeze(part)) for part in parts)])))

        records.resolve("technology", technology, "nfr", "process")
        if "abatement" in records.frame:
            records.resolve("abatement", abatement, "nfr", "process", "technology")

    def activity(self, records: Records) -> pd.DataFrame:
        self._process(records)
        for row in records.rows():
            if row.source_type and row.source_type.upper() not in SOURCE_TYPES:
                records.fault([row.index], "source_type", one_of(row.source_type, SOURCE_TYPES))
        records.validate()
        return _in_tonnes(records)

    def surrogates(self, records: Records) -> pd.DataFrame:
        self._process(records, blank="")
        records.validate()
        return records.sound()

    def efficiencies(self, records: Records) -> pd.DataFrame:
        def device(row: Row) -> str:
            if not (row.device and row.nfr):
                return ""
            for known in self.edition(row.nfr).abatement:
                if squeeze(row.device) in (squeeze(known["device"]), squeeze(known["name"])):
                    return known["device"]
            if "+" in row.device or slug(row.device) in ("", "none"):
                raise ValueError("expected the name of one device, without +")
            self.own_devices.setdefault(row.nfr, set()).add(slug(row.device))
            return slug(row.device)

        records.resolve("device", device, "nfr")
        records.validate()
        for rows in grouped(records.rows("nfr", "device", "pollutant"), "nfr", "device").values():
            if dust := next((row for row in rows if row.pollutant == "dust"), None):
                remedy = f"{records.place(dust.index)} gives dust, which is all three size classes; keep one of the two"
                records.fault(
                    [row.index for row in rows if row.pollutant in editions.SIZE_CLASSES], "pollutant", remedy
                )
        return records.sound()

    def recommendations(self, records: Records) -> pd.DataFrame:
        records.validate()
        return records.sound()

    def technologies(self, records: Records) -> pd.DataFrame:
        self._process(records)
        self._technology(records)
        records.validate()
        for (year, nfr, process), rows in grouped(records.rows(), "year", "nfr", "process").items():
            if year and nfr and all(row.share is not None for row in rows):
                total = math.fsum(row.share for row in rows)
                if abs(total - 1) > _SHARE_TOLERANCE:
                    remedy = f"the shares of {nfr} {process} in {year:.0f} sum to {total:g}; expected 1"
                    records.fault([rows[0].index], "share", remedy)
        return records.sound()

    def factors(self, records: Records) -> pd.DataFrame:
        self._process(records, blank="")
        self._technology(records)
        records.validate()
        key = ("nfr", "process", "technology", "pollutant")
        for rows in grouped(records.rows(*key, "year"), *key).values():
            if any(row.year for row in rows):
                remedy = "other rows of this factor have anchor years; give this one a year too"
                records.fault([row.index for row in rows if not row.year], "year", remedy)
        shares = records.raw["unit"].map(cells.is_share_of_pm25).astype(bool)
        for row in records.rows("pollutant"):
            if shares[row.index] and row.pollutant != "BC":
                records.fault([row.index], "unit", "only BC is a share of PM2.5; give mass per mass produced")
        frame = records.sound()
        frame["is_share_of_pm25"] = shares[frame.index]
        scale = frame.pop("unit")
        for name, converted in (("value", "factor_g_per_t"), ("lower", "lower_g_per_t"), ("upper", "upper_g_per_t")):
            frame[converted] = tidy(frame.pop(name) * scale)
        return frame

    def notation_keys(self, records: Records) -> pd.DataFrame:
        records.validate()
        refuse_overlaps(records, "nfr", "pollutant")
        return records.sound()

    def facilities(self, records: Records) -> pd.DataFrame:
        self._process(records)
        self._technology(records)
        self.plants.register(records)
        records.validate()
        refuse_overlaps(records, "facility_id", "nfr", "process")
        return records.sound()

    def facility_production(self, records: Records) -> pd.DataFrame:
        for row in records.rows("year", "facility_id", "nfr", "process") if self.plants.readable else ():
            if not (row.year and row.facility_id):
                continue
            if row.process:
                aliases = self.edition(row.nfr).process_aliases if row.nfr else {}
                row.process = aliases.get(slug(row.process), slug(row.process))
            if stream := self.plants.stream(row):
                records.frame.loc[row.index, ["nfr", "process"]] = stream
            elif row.amount is None and row.key is None:
                records.frame = records.frame.drop(row.index)
            else:
                choices = sorted({f"{span.nfr} {span.process}" for span in self.plants.rows[row.facility_id]})
                remedy = (
                    f"facilities lists {row.facility_id} under {' and '.join(choices)}; give nfr and process of one"
                )
                records.fault([row.index], "process", remedy)
        records.validate()
        return _in_tonnes(records)

    def corrections(self, records: Records) -> pd.DataFrame:
        records.validate()
        frame = records.sound()
        scale = frame.pop("unit")
        return frame.assign(
            reported_g=tidy(frame.pop("reported") * scale),
            corrected_g=tidy(frame.pop("corrected") * scale),
            written=pd.array([records.written(index, "reported") for index in frame.index], "str"),
        )

    def allocation(self, records: Records) -> pd.DataFrame:
        records.validate()
        refuse_overlaps(records, "facility_id", "pollutant", "nfr")
        return records.sound()

    def notes(self, records: Records) -> pd.DataFrame:
        topics = list(dict.fromkeys([*CHAPTER_TOPICS, *CHECKS]))
        for row in records.rows("year"):
            if row.topic and row.topic not in topics:
                records.fault([row.index], "topic", one_of(row.topic, topics))
            if row.last_year and not row.year:
                records.fault([row.index], "year", "give the first year of the run that ends in last_year")
        records.validate()
        return records.sound()

    def reductants(self, records: Records) -> pd.DataFrame:
        records.validate()
        _refuse_copies(records)
        materials = [row["material"] for row in editions.ghg_table("carbon_contents")]
        rows = records.rows("carbon_content", "energy_gj_per_t", "factor_kg_per_gj", "factor_t_per_t", "month")
        for row in rows:
            if (row.energy_gj_per_t is None) != (row.factor_kg_per_gj is None):
                lacking = "energy_gj_per_t" if row.energy_gj_per_t is None else "factor_kg_per_gj"
                records.fault([row.index], lacking, "energy_gj_per_t and factor_kg_per_gj go together; give both")
            contents = (row.carbon_content, row.energy_gj_per_t, row.factor_kg_per_gj, row.factor_t_per_t)
            if row.material and row.material not in materials and all(content is None for content in contents):
                records.fault([row.index], "material", f"give its carbon_content, or {one_of(row.material, materials)}")
        for same in grouped(rows, "year", "facility_id", "material").values():
            if any(row.month for row in same):
                remedy = "this material has monthly rows too, so a row for the whole year would count it twice"
                records.fault([row.index for row in same if not row.month], "month", remedy)
        frame = records.sound()
        return frame.assign(amount_t=tidy(frame.pop("amount") * frame.pop("unit") / 1e6), notation="")

    def stack_tests(self, records: Records) -> pd.DataFrame:
        records.validate()
        _refuse_copies(records)
        return records.sound()

    def cems(self, records: Records) -> pd.DataFrame:
        records.frame["stack"] = records.frame["stack"].str.lower()
        stamp = records.frame["hour"]
        records.frame["year"] = stamp.str.slice(0, 4).astype("int64[pyarrow]")
        records.frame["hour"] = stamp.str.slice(5)
        records.validate()
        stacks = records.frame.groupby(["facility_id", "stack"], dropna=False)
        for reading in ("co2_pct", "flow_scfh"):
            if records.frame[reading].hasnans:
                never = records.frame.index[stacks[reading].transform("count") == 0]
                records.fault(never[:1], reading, "this stack has no reading at all to fill the gap from; give one")
        return records.sound()

    def combustion_units(self, records: Records) -> pd.DataFrame:
        records.validate()
        _refuse_copies(records)
        return records.sound()

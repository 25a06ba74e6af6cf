"""A made-up lead inventory at Tier 1, where 1 kt of lead emits 1,000 t × 1.8 g/t = 0.0018 t of Pb."""

from tests.support import near, read, write


def write_lead(folder, kilotonnes, years=(2019, 2020), **more):
    activity = f"""
        year, nfr, amount,       unit
        2015, 2C5, {kilotonnes}, kt
        2030, 2C5, {kilotonnes}, kt
    """
    return write(folder, years=years, activity=activity, **more)


def pb_from(kilotonnes):
    return near(kilotonnes * 0.0018)


def published_pb(out):
    rows = [row for row in read(out, "emissions") if (row["nfr"], row["pollutant"]) == ("2C5", "Pb")]
    return {int(row["year"]): float(row["value"]) for row in rows}

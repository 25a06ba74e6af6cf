"""Large inputs for the benchmark. All figures are made up."""

import datetime
import random
from itertools import islice, product

import xlsxwriter

from nfr_metals.library import vocabulary
from tests.support import lead, write

_POLLUTANTS = ["Lead and compounds (as Pb)", "Sulphur oxides (SOX)", "Nitrogen oxides (NOX)", "Carbon dioxide (CO2)"]
_POLLUTANTS += ["Zinc and compounds (as Zn)", "Particulate matter (PM10)", "Ammonia (NH3)", "Methane (CH4)"]
_EXPORT_HEADER = (
    "PublicationDate,countryName,reportingYear,EPRTR_SectorCode,EPRTR_SectorName,EPRTRAnnexIMainActivity,"
    "FacilityInspireId,facilityName,city,Longitude,Latitude,addressConfidentialityReason,TargetRelease,Pollutant,"
    "Releases,confidentialityReason\n"
)
_SUBSTANCES = ["Plomb et ses composés (Pb)", "Oxydes de soufre (SOx)", "Oxydes d'azote (NOx)", "Benzène"]
_SUBSTANCES += ["Zinc et ses composés (Zn)", "Poussières (PM10)", "Ammoniac (NH3)", "Méthane (CH4)"]
_MAPPING = """
[register]
columns = { year = "Annee", facility_id = "Identifiant", pollutant = "Polluant", amount = "Quantite", unit = "Unite", medium = "Milieu" }
names = { "kg/an" = "kg", "Eau (direct)" = "water" }
"""
_PARTIES = "AT BE BG CH CY CZ DE DK EE ES FI FR GB GR HR HU IE IS IT LI LT LU LV MT NL NO PL PT RO SE SI SK TR AL AM AZ BY GE KZ MD ME MK RS UA"


def lead_alone(folder, years=(1990, 2024), country="DE"):
    rows = [f"{year},2C5,{process},{year - 1800},kt" for year in years for process in ("primary", "secondary")]
    return write(folder, years, country=country, activity="\n".join(["year,nfr,process,amount,unit", *rows]))


def with_plants(folder, plants, options=""):
    names = [f"DE.MADE/{number}.FACILITY" for number in range(plants)]
    return write(
        folder,
        years=(2008, 2023),
        options=lead("facilities_complete = true", options),
        activity="""
            year, nfr, process,   amount, unit
            2008, 2C5, secondary, 300,    kt
            2023, 2C5, secondary, 250,    kt
        """,
        facilities="facility_id,name,nfr,process,capacity_t\n"
        + "".join(f"{name},Works,2C5,secondary,1000\n" for name in names),
    )


def with_export(folder, rows, plants=3, options=""):
    """Each plant has 8 pollutants in 16 years; one in 50 is non-ferrous, and one in 8 is German."""
    chance = random.Random(0)
    countries = ["Germany", "France", "Italy", "Poland", "Spain", "Sweden", "Norway", "Austria"]
    with (with_plants(folder, plants, options) / "releases.csv").open("w", encoding="utf-8") as file:
        file.write(_EXPORT_HEADER)
        for row in range(rows):
            plant = row // 128
            country = "Germany" if plant < plants else countries[plant % 8]
            file.write(
                f"2026/02/13,{country},{2008 + row % 16},2.0,Production and processing of metals,"
                f'{"2(b)" if plant % 50 else "2(e)(i)"},DE.MADE/{plant}.FACILITY,"Hütte {plant}, Werk Süd",Somewhere,'
                f"10.34353597045722,56.25139187561966,,AIR,{_POLLUTANTS[row // 16 % 8]},{chance.uniform(200, 300):.1f},\n"
            )
    return folder


def with_unlisted_works(folder, rows):
    """Every 20 rows are those of another German non-ferrous works, in a place of its own. Three are listed."""
    with (with_plants(folder, 3) / "releases.csv").open("w", encoding="utf-8") as file:
        file.write(_EXPORT_HEADER)
        for row in range(rows):
            plant = row // 20
            file.write(
                f"2026/02/13,Germany,{2008 + row % 10},2.0,Production and processing of metals,2(e)(i),"
                f'DE.MADE/{plant}.FACILITY,"Hütte {plant}, Werk Süd",Somewhere,{6 + plant % 997 / 111:.6f},'
                f"{47 + plant % 1009 / 126:.6f},,AIR,{_POLLUTANTS[row // 10 % 2]},{200 + row % 97}.5,\n"
            )
    return folder


def with_repeated_rows(folder, rows, are_alike):
    """One year's production, again and again, with the same amount or with another each time."""
    with (write(folder, activity="year,nfr,process,amount,unit") / "activity.csv").open("a") as file:
        file.writelines(f"2020,2C5,secondary,{1 if are_alike else row},t\n" for row in range(rows))
    return folder


def with_unit_filled_down(folder, rows):
    with xlsxwriter.Workbook(write(folder) / "activity.xlsx", {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["year", "nfr", "process", "amount", "unit"])
        sheet.write_row(1, 0, [2020, "2C5", "secondary", 1])
        for row in range(1, rows):
            sheet.write_string(row, 4, "t")
    return folder


def with_cems(folder, stacks):
    chance, start = random.Random(0), datetime.datetime(2023, 1, 1)
    with (with_export(folder, 384, options="[ghg]") / "cems.csv").open("w") as file:
        file.write("facility_id,stack,hour,co2_pct,flow_scfh,moisture_pct\n")
        for stack in range(stacks):
            for hour in range(8760):
                co2 = "" if hour % 500 == 7 else f"{chance.uniform(5, 15):.2f}"
                file.write(
                    f"DE.MADE/{stack % 3}.FACILITY,{stack},{start + datetime.timedelta(hours=hour):%Y-%m-%d %H:%M},"
                    f"{co2},{chance.randint(1_000_000, 2_000_000)},{chance.uniform(3, 8):.1f}\n"
                )
    return folder


def with_national_register(folder, rows):
    """The same shape as the export, in a layout that only its mapping explains."""
    chance = random.Random(0)
    with (with_plants(folder, 3, _MAPPING) / "releases.csv").open("w", encoding="utf-8") as file:
        file.write("Identifiant;Nom;Commune;Annee;Milieu;Polluant;Quantite;Unite\n")
        for row in range(rows):
            plant = row // 128
            medium = "Eau (direct)" if plant % 5 == 4 else "Air"
            file.write(
                f"DE.MADE/{plant}.FACILITY;Fonderie {plant};Quelque part;{2008 + row % 16};{medium};"
                f"{_SUBSTANCES[row // 16 % 8]};{chance.randint(200, 299)},{chance.randint(0, 9)};kg/an\n"
            )
    return folder


def clrtap_table(path, rows):
    """The EEA's layout: every pollutant and category of Party after Party, over 34 years. Two rows in five are keys."""
    chance = random.Random(0)
    sectors = [row["nfr"] for row in vocabulary.annex_rows()]
    series = product(_PARTIES.split(), vocabulary.pollutants().values(), sectors)
    with path.open("w", encoding="utf-8-sig") as file:
        file.write(
            "countryCode\tcountry\tpollutantName\tsectorCode\tyear\tvalue\tunit\tnotation\tparentSectorCode\tsectorName\n"
        )
        for party, pollutant, sector in islice(series, -(-rows // 34)):
            key = chance.choice(["NA", "NE", "", "", ""])
            level = chance.lognormvariate(-2, 1) * (100 if sector == vocabulary.NATIONAL_TOTAL else 1)
            start = f"{party}\t{vocabulary.country_name(party)}\t{pollutant.name}\t{sector}"
            for year in range(1990, 2024):
                value = "" if key else f"{level * chance.uniform(0.8, 1.2):.12g}"
                file.write(
                    f"{start}\t{year}\t{value}\t{pollutant.unit}\t{key}\tNATIONAL TOTAL\tA made-up source category\n"
                )
    return path

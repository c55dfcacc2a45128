"""Each publisher's layout, in other editions than the real files. The figures are made up."""

import pytest

from tests.inputs import FAULTS, observed, problems, read

WHO = """IndicatorCode,SpatialDimValueCode,Location,Period,Dim1 type,FactValueNumeric,Value
SRH_ABORTION_RATE,NPL,Nepal,2010-2014,Uncertainty interval,41.25,41 [30-55]
SRH_ABORTION_RATE,SEAR,South-East Asia,2010-2014,,35.5,36
SRH_ABORTION_RATE,NPL,Nepal,2010-2014,Age group,9.5,10
"""
WCU = """WORLD CONTRACEPTIVE USE 2024
Country or area,ISO code,Survey start year,Survey end year,Age group,Population,Prevalence,,Source
,,,,,,Any method,Pill,
Nepal,524,2016,2017,15-49,MW,52.6,..,DHS
Nepal,524,2016,2017,15-49,AL,40.8,3.5,DHS
Nepal,524,2019,2019,15-49,MW,46.7,..,MICS
"""
TFR = {("NPL2021EST", "Total", "tfr"): 2.02}
SERIES = '"Fertility rate, total (births per woman)"'
LAYOUTS = {
    "who": (WHO, {("NPL2010-14EST", "Total", "abortion_rate_per_1000"): 41.25}),
    "who without its points": (
        WHO.replace("41.25", "4125"),
        {("NPL2010-14EST", "Total", "abortion_rate_per_1000"): 41},
    ),
    "contraceptive use": (
        WCU,
        {
            ("NPL2016", "Total", "cpr_percent"): 52.6,
            ("NPL2019MICS", "Total", "cpr_percent"): 46.7,
        },
    ),
    "prospects by period": (
        "File FERT/4: Total fertility by region\nIndex,Variant,Area,Country code,2015-2020\n"
        "1,Estimates,WORLD,900,2.5\n2,Estimates,Nepal,524,1.9\n3,Medium,Peru,604,2\n",
        {("NPL2015-20EST", "Total", "tfr"): 1.9},
    ),
    "prospects by year": (
        "Index,Variant,Area,Location code,Type,Year,Total Fertility Rate (live births per woman)\n"
        "1,Estimates,Nepal,524,Country/Area,2021,2.02\n",
        TFR,
    ),
    "bank": (
        "Country Name,Country Code,Indicator Name,Indicator Code,2020,2021\n"
        f"Nepal,NPL,{SERIES},SP.DYN.TFRT.IN,,2.02\nNepal,NPL,Wanted,SP.DYN.WFRT,,1.7\n",
        TFR | {("NPL2021EST", "Total", "wanted_tfr"): 1.7},
    ),
    "databank by country": (
        "Time,Time Code,Series Name,Series Code,Nepal [NPL],World [WLD]\n"
        f"2021,YR2021,{SERIES},SP.DYN.TFRT.IN,2.02,2.3\n,,,,,\nLast Updated: 01/01/2026,,,,,\n",
        TFR,
    ),
    "owid": (FAULTS / "owid.csv", TFR | {("NPL2020EST", "Total", "tfr"): 2.05}),
    "statcompiler database": (
        "Country Code,Country Name,Survey Year,Survey Name,Indicator,By Variable,"
        "Characteristic Category,Characteristic Label,Value\n"
        "NP,Nepal,2016,2016 DHS,Total fertility rate 15-49,,Wealth quintile,Lowest,3.2\n",
        {("NP2016DHS", "Lowest", "tfr"): 3.2},
    ),
    "statcompiler with two header rows": (
        ",,Total fertility rate 15-49,,Unmet need for family planning,\n"
        "Country,Survey,Total,Urban,15-19,20-29\nNepal,2016 DHS,2.3,2,35,30\n",
        {("NP2016DHS", "Total", "tfr"): 2.3, ("NP2016DHS", "Urban", "tfr"): 2}
        | {("NP2016DHS", "Total", "unmet_need_percent_15_19"): 35},
    ),
}


@pytest.mark.parametrize(("content", "expected"), LAYOUTS.values(), ids=LAYOUTS)
def test_a_layout_is_known_by_its_structure_and_cited(content, expected):
    batch = read(content)
    assert observed(batch) == expected and batch.origin.citation
    assert all((s.survey_type == "estimate") == s.survey_id.endswith("EST") for s in batch.surveys)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (WHO.replace(",41 [30-55]", ""), "row 2: it has 6 cells"),
        (
            WHO.replace("41.25", "4125").replace(",Value\n", ",Text\n"),
            "no number has a decimal mark",
        ),
        (WCU.replace("52.6", "lots"), "row 4, column Any method: 'lots' is not a number"),
        (
            "Births by age\nIndex,Variant,Area,Country code,Period,15-19\n",
            "--measure: tfr or asfr_per_1000",
        ),
        ("Year,Indicator,Region,Value\n2016,Total fertility rate 15-49,Total,2\n", "--country"),
    ],
)
def test_what_could_be_misread_is_refused(content, cause):
    assert cause in problems(content)

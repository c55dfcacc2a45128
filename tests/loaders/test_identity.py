"""Which descriptions are one survey, and which mentions one subgroup."""

from itertools import permutations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from loaders.observations.catalogue import Catalogue
from loaders.observations.identity import Description, identify
from loaders.observations.subgroup_names import Mention, name_subgroups


def described(text, number):
    """'source: name, prevalence'. One source's descriptions are of one load."""
    source, _, rest = text.rpartition(": ")
    name, _, prevalence = rest.partition(", ")
    catalogue = Catalogue()
    survey = catalogue.surveys.by_id[catalogue.survey("Benin", name)]
    source = source or f"source{number}"
    return Description(source, survey, frozenset([hash(source)]), float(prevalence or 0) or None)


@pytest.mark.parametrize(
    ("names", "ids"),
    [
        (["2021", "2021 MICS"], "BEN2021MICS BEN2021MICS"),
        (["2011", "2012", "2011-12"], "BEN2011 BEN2011 BEN2011"),
        (["2011", "2011-12", "BJ2012DHS"], "BJ2012DHS BJ2012DHS BJ2012DHS"),
        (["2011 DHS", "2011-12 DHS", "BJ2012DHS"], "BJ2012DHS BJ2012DHS BJ2012DHS"),
        (["2012 MICS", "BJ2012DHS", "2012"], "BEN2012MICS BJ2012DHS BJ2012DHS"),
        # Two matches are as good, or one source keeps two surveys apart.
        (["2014 MICS", "2014 PMA", "2014", "2014"], "BEN2014MICS BEN2014PMA BEN2014 BEN2014"),
        (["a: 2011", "a: 2012", "2011-12 MICS"], "BEN2011 BEN2012 BEN2011MICS"),
        # The same prevalence tells which.
        (["2012 MICS, 15", "BJ2012DHS, 22", "2012, 15"], "BEN2012MICS BJ2012DHS BEN2012MICS"),
        (["2012 estimate", "BJ2012DHS"], "BEN2012EST BJ2012DHS"),
    ],
)
def test_the_survey_of_each_description_in_every_order(names, ids):
    descriptions = [described(name, number) for number, name in enumerate(names)]
    for order in permutations(descriptions):
        found = identify(order)
        assert " ".join(found[one].survey.survey_id for one in descriptions) == ids


years = st.sampled_from(["2011", "2012", "2013", "2011-12", "2012-13"])
names = st.builds("{}{}".format, years, st.sampled_from(["", " MICS", " DHS", " PMA"]))


@given(st.lists(names | st.just("BJ2012DHS"), max_size=7), st.randoms())
def test_no_order_matters_and_no_other_survey_takes_a_dhs_id(texts, chance):
    descriptions = [described(text, number) for number, text in enumerate(texts)]
    found = identify(descriptions)
    assert identify(chance.sample(descriptions, len(descriptions))) == found
    for description, (survey, _) in found.items():
        assert description.stated.survey_type in ("", survey.survey_type)
        assert description.stated.period.overlaps(survey.period)


def test_a_region_goes_by_its_latest_name_and_two_places_never_share_one():
    mentions = {
        Mention("dhs", "UG2000DHS", 2000, "Northern", "12", 1): "Northern",
        Mention("dhs", "UG2016DHS", 2016, "Northern", "14", 2): "Northern (14)",
        Mention("dhs", "UG2000DHS", 2000, "Old Town", "20", 1): "New Town",
        Mention("dhs", "UG2016DHS", 2016, "New Town", "20", 1): "New Town",
        Mention("mine", "UG2016DHS", 2016, "NEW TOWN", None, 1): "New Town",
    }
    for order in permutations(mentions):
        assert name_subgroups(order) == mentions

import pytest

from madsrdf.standards.schemes import Schemes

LC, BASE = "http://id.loc.gov", "https://example.org"
SCHEMES = Schemes(BASE)


@pytest.mark.parametrize(
    ("codes", "uri"),
    [
        ("naf", f"{LC}/authorities/names"),
        ("lcsh LCSH.", f"{LC}/authorities/subjects"),
        ("lcshcl lcshac cyac", f"{LC}/authorities/childrensSubjects"),
        ("lcgft", f"{LC}/authorities/genreForms"),
        ("lcdgt", f"{LC}/authorities/demographicTerms"),
        ("lcmpt", f"{LC}/authorities/performanceMediums"),
        ("lctgm gmgpc", f"{LC}/vocabulary/graphicMaterials"),
        ("rbmscv", f"{LC}/vocabulary/rbmscv"),
        ("fast", "http://id.worldcat.org/fast/ontology/1.0/#fast"),
        ("gnd", "https://d-nb.info/gnd/"),
        ("aat tgn", "http://vocab.getty.edu/{}/"),
        ("mesh nal cash rvm sears", LC + "/vocabulary/subjectSchemes/{}"),
        ("nlmnaf nalnaf lacnaf", LC + "/vocabulary/nameTitleSchemes/{}"),
        ("humord", BASE + "/authorities/{}"),
    ],
)
def test_the_uri_of_a_code(codes, uri):
    for code in codes.split():
        assert SCHEMES.for_code(code).uri == uri.format(code)


def test_an_lccn_names_its_scheme_by_its_prefix():
    expected = dict.fromkeys(["n", "nb", "no", "nr", "ns"], "names")
    expected |= {"sh": "subjects", "sj": "childrensSubjects", "dg": "demographicTerms", "mp": "performanceMediums"}
    assert {prefix: SCHEMES.for_lccn(prefix + "2014026450").name for prefix in expected} == expected
    assert SCHEMES.for_lccn("n123") is SCHEMES.for_lccn("cash10000001") is None


@pytest.mark.parametrize("code", ["all", "bibs", "agents"])
def test_a_code_cannot_take_the_name_of_a_route(code):
    assert SCHEMES.for_code(code).name != code


def test_a_site_overrides_a_scheme_under_all_of_its_codes():
    schemes = Schemes(BASE, {"cyac": {"uri": "https://example.org/children"}})
    assert schemes.for_code("lcshcl").uri == "https://example.org/children"
    assert SCHEMES.for_code("lcshcl").uri.startswith(LC)

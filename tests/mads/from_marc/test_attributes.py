"""Every field, indicator and subfield of the PCC's guidance on 046 and 3XX, in MADS and in RDF."""

import pytest

from tests.conversions import Converted, mads_of
from tests.records import authority

PERSON, FAMILY, BODY, WORK = "100 1 $aName", "100 3 $aName family", "110 2 $aName", "130  0$aName"
YEAR = "'1900'^^edtf:EDTF"

# Heading, field, where MADS has the text, and the path to it in RDF.
TERMS = [
    (PERSON, "046   $f1900", "m:personInfo/m:birthDate", "madsrdf:birthDate"),
    (PERSON, "046   $g1900", "m:personInfo/m:deathDate", "madsrdf:deathDate"),
    (WORK, "046   $k1900", "m:workInfo/m:creationStartDate", "madsrdf:creationDateStart"),
    (WORK, "046   $l1900", "m:workInfo/m:creationEndDate", "madsrdf:creationDateEnd"),
    (BODY, "046   $q1900", "m:organizationInfo/m:startDate", "madsrdf:establishDate"),
    (BODY, "046   $r1900", "m:organizationInfo/m:endDate", "madsrdf:terminateDate"),
    *(
        (heading, f"046   ${code}1900", f"m:{container}/m:{point.lower()}Date", f"madsrdf:activity{point}Date")
        for heading, container in [(PERSON, "fieldOfEndeavor"), (FAMILY, "familyInfo"), (BODY, "organizationInfo")]
        for code, point in [("s", "Start"), ("t", "End")]
    ),
    (WORK, "336   $aText", "//mx:contentType/mx:value", "bf:content/rdfs:label"),
    (WORK, "336   $bText", "//mx:contentTypeCode/mx:value", "mx:contentTypeCode/rdf:value?"),
    (BODY, "368   $aText", "m:organizationInfo/m:descriptor", "mx:typeOfBody"),
    (BODY, "368   $bText", "m:organizationInfo/m:descriptor", "mx:typeOfJurisdiction"),
    (BODY, "368   $cText", "m:organizationInfo/m:descriptor", "madsrdf:entityDescriptor"),
    (PERSON, "368   $cText", "m:personInfo/m:descriptor", "madsrdf:entityDescriptor"),
    (PERSON, "368   $dText", "m:personInfo/m:descriptor", "madsrdf:honoraryTitle"),
    (PERSON, "370   $aText", "m:personInfo/m:birthPlace", "madsrdf:birthPlace/rdfs:label"),
    (PERSON, "370   $bText", "m:personInfo/m:deathPlace", "madsrdf:deathPlace/rdfs:label"),
    (PERSON, "370   $cText", "m:locale/m:place", "mx:associatedCountry/rdfs:label"),
    (BODY, "370   $eText", "m:locale/m:place", "mx:residence/rdfs:label"),
    (FAMILY, "370   $fText", "m:locale/m:place", "madsrdf:associatedLocale/rdfs:label"),
    (WORK, "370   $gText", "m:workInfo/m:originPlace", "madsrdf:workOrigin/rdfs:label"),
    *(
        (
            BODY,
            f"371   ${code}Text",
            f"m:affiliation/m:address/m:{name}",
            f"madsrdf:hasAffiliation/madsrdf:hasAffiliationAddress/madsrdf:{term}",
        )
        for code, name, term in [
            ("a", "street", "streetAddress"),
            ("b", "city", "city"),
            ("c", "state", "state"),
            ("d", "country", "country"),
            ("e", "postcode", "postcode"),
        ]
    ),
    (BODY, "371   $mText", "m:affiliation/m:email", "madsrdf:hasAffiliation/madsrdf:email"),
    (PERSON, "372   $aText", "m:fieldOfActivity", "madsrdf:fieldOfActivity/rdfs:label"),
    (PERSON, "373   $aText", "m:affiliation/m:organization", "madsrdf:hasAffiliation/madsrdf:organization/rdfs:label"),
    (PERSON, "374   $aText", "m:fieldOfEndeavor/m:profession", "madsrdf:occupation/rdfs:label"),
    (PERSON, "375   $aText", "m:personInfo/m:gender", "madsrdf:gender"),
    (FAMILY, "376   $aText", "m:familyInfo/@type", "mx:typeOfFamily"),
    (FAMILY, "376   $bText", "m:familyInfo/m:prominentMember/m:namePart", "madsrdf:prominentFamilyMember"),
    (FAMILY, "376   $cText", "m:familyInfo/m:hereditaryTitle", "mx:hereditaryTitle"),
    (PERSON, "377  7$aText", "m:language/m:languageTerm[@type='code']", "madsrdf:associatedLanguage/rdfs:label"),
    (PERSON, "377   $lText", "m:language/m:languageTerm[@type='text']", "madsrdf:associatedLanguage/rdfs:label"),
    (PERSON, "378   $qText", "//mx:fullerName/mx:value", "madsrdf:fullerName/rdfs:label"),
    (WORK, "380   $aText", "//mx:formOfWork/mx:value", "bf:genreForm/rdfs:label"),
    (WORK, "381   $aText", "m:workInfo/m:distinguishingCharacteristics", "madsrdf:hasChararacteristic/rdfs:label"),
    (WORK, "382   $aText", "//mx:medium/mx:value", "bf:musicMedium/rdfs:label"),
    (WORK, "382   $bText", "//mx:soloist/mx:value", "mx:soloist/rdfs:label"),
    (WORK, "382   $dText", "//mx:doublingInstrument/mx:value", "mx:doublingInstrument/rdfs:label"),
    (WORK, "382   $pText", "//mx:alternativeMedium/mx:value", "mx:alternativeMedium/rdfs:label"),
    (WORK, "383   $aText", "//mx:serialNumber/mx:value", "bf:musicSerialNumber"),
    (WORK, "383   $bText", "//mx:opusNumber/mx:value", "bf:musicOpusNumber"),
    (WORK, "383   $cText", "//mx:thematicIndexNumber/mx:value", "bf:musicThematicNumber"),
    (WORK, "384   $aText", "//mx:key/mx:value", "bf:musicKey"),
    (WORK, "385   $aText", "//mx:audience/mx:value", "bf:intendedAudience/rdfs:label"),
    (WORK, "386   $aText", "//mx:creatorCharacteristic/mx:value", "bflc:creatorCharacteristic/rdfs:label"),
]
QUALIFIERS_OF = {
    "046": "uv2",
    "336": "23",
    "368": "stuv2",
    "370": "stuv02",
    "371": "stuvz4",
    **dict.fromkeys(["372", "373", "374", "376"], "stuv02"),
    "375": "stuv2",
    "377": "2",
    "378": "uv",
    **dict.fromkeys(["380", "382"], "02"),
    "381": "uv02",
}
QUALIFIERS = {
    "s": ("1801", "?node mx:startDate|madsrdf:affiliationStart '1801'^^edtf:EDTF; mx:startYearEarliest 1801"),
    "t": ("1806", "?node mx:endDate|madsrdf:affiliationEnd '1806'^^edtf:EDTF; mx:endYearLatest 1806"),
    "u": ("http://example.org/u", "?node madsrdf:hasSource/madsrdf:citationSource <http://example.org/u>"),
    "v": ("A book", "?node madsrdf:hasSource/madsrdf:citationSource 'A book'"),
    "z": ("Closed", "?node madsrdf:note 'Closed'"),
    "0": ("(DLC)sh85000001", "?node mx:identifier '(DLC)sh85000001'"),
    "2": ("lcsh", "?node bf:source <http://id.loc.gov/authorities/subjects>"),
    "3": ("Libretto", "?node bflc:appliesTo 'Libretto'"),
    "4": ("own", "?node mx:relationship 'own'"),
}


@pytest.mark.parametrize(("heading", "field", "place", "path"), TERMS, ids=[row[1] for row in TERMS])
def test_a_term_with_each_of_its_qualifiers(heading, field, place, path):
    codes = QUALIFIERS_OF.get(field[:3], "")
    record = authority("a1", heading, field + "".join(f"${code}{QUALIFIERS[code][0]}" for code in codes if code != "0"))
    mads, rdf = mads_of(record), Converted(record)
    assert mads.find(f"string({place})") == field[8:]
    assert not mads.unmapped and not mads.problems
    assert rdf.has(f"{':a1' if heading == WORK else 'rwo:a1'} {path} {YEAR if field[:3] == '046' else repr('Text')}")
    for code in codes.replace("0", ""):
        assert rdf.has(QUALIFIERS[code][1]), code
    if "0" in codes:
        assert Converted(authority("a1", heading, f"{field}$0{QUALIFIERS['0'][0]}")).has(QUALIFIERS["0"][1])


def described(heading, *fields):
    return Converted(authority("a1", heading, *fields))


def test_a_field_of_activity_has_its_period_in_mads():
    mads = mads_of(authority("a1", PERSON, "372   $aBotany$s1801$t1806"))
    assert mads.find("m:fieldOfActivity[.='Botany']/@displayLabel") == ["1801-1806"]


def test_a_period_belongs_to_the_terms_of_its_own_field():
    rdf = described(PERSON, "374   $aPoets$aEditors$s1801", "374   $aJudges")
    dated = rdf.values("?statement", "mx:startYearEarliest 1801; rdf:object/rdfs:label")
    assert dated == ["Editors", "Poets"]
    assert not rdf.has("rwo:a1 madsrdf:activityStartDate ?date")


def test_a_uri_between_terms_belongs_to_the_term_before_it():
    rdf = described(PERSON, "370   $aAda$0http://example.org/ada$bBath$0http://example.org/bath")
    assert rdf.has("rwo:a1 madsrdf:birthPlace <http://example.org/ada>; madsrdf:deathPlace <http://example.org/bath>")


def test_one_uri_after_two_terms_is_given_to_neither():
    rdf = described(PERSON, "374   $aPoets$aEditors$0http://example.org/which")
    assert rdf.values("rwo:a1", "madsrdf:occupation/rdfs:label") == ["Editors", "Poets"]
    assert rdf.has("?statement mx:fieldIdentifier <http://example.org/which>")


def test_a_marc_language_code_is_a_uri():
    english = "<http://id.loc.gov/vocabulary/languages/eng>"
    assert described(PERSON, "377   $aeng").has(f"rwo:a1 madsrdf:associatedLanguage {english}")
    assert described(WORK, "377   $aeng").has(f":a1 bf:language {english}")
    assert not described(PERSON, "377  7$aeng$2iso639-3").has(f"?any ?property {english}")


def test_performers_belong_to_their_instrument():
    rdf = described(WORK, "382 1 $aviolin$n2$aviola$n1$s3$vad lib.")
    rows = rdf.rows(
        "?medium ?count ?total", "[] rdf:object/rdfs:label ?medium; mx:performers ?count; mx:totalPerformers ?total"
    )
    assert sorted(rows) == [("viola", "1", "3"), ("violin", "2", "3")]
    assert rdf.has("[] madsrdf:note 'ad lib.'; mx:completeness 'partial'")


@pytest.mark.parametrize(("indicator", "expected"), [(" ", []), ("0", ["original"]), ("1", ["transposed"])])
def test_the_indicator_of_a_key(indicator, expected):
    assert described(WORK, f"384 {indicator} $aD major").values(":a1", "mx:statement/mx:keyType") == expected


@pytest.mark.parametrize(
    ("coded", "edtf", "earliest", "latest"),
    [
        ("1964", "1964", 1964, 1964),
        ("19640627", "1964-06-27", 1964, 1964),
        ("0065", "0065", 65, 65),
        ("-0360", "-0360", -360, -360),
        ("19", "19XX", 1900, 1999),
        ("1816?$2edtf", "1816?", 1816, 1816),
        ("0931~$2edtf", "0931~", 931, 931),
        ("[1666,1667]$2edtf", "[1666,1667]", 1666, 1667),
    ],
)
def test_the_examples_of_dates(coded, edtf, earliest, latest):
    assert mads_of(authority("a1", PERSON, f"046   $f{coded}")).find("//m:birthDate/text()") == [coded.split("$")[0]]
    assert described(PERSON, f"046   $f{coded}").has(
        f"rwo:a1 madsrdf:birthDate '{edtf}'^^edtf:EDTF; mx:birthYearEarliest {earliest}; mx:birthYearLatest {latest}"
    )


def test_what_is_no_date_stays_as_text_with_a_warning():
    rdf = described(PERSON, "046   $f1835-13")
    assert rdf.has("rwo:a1 madsrdf:birthDate '1835-13'")
    assert not rdf.has("?any mx:birthYearEarliest ?year")
    assert rdf.messages[0].endswith('046 $f: "1835-13" is not a date; kept as text')

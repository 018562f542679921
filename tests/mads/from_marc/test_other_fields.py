"""Notes, links, numbers and record information: the last rows of LC's mapping, and the tags that it lacks."""

import pytest

from tests.conversions import Converted, mads_of
from tests.records import authority

# A field, an XPath that must find something in its MADS, and a pattern that must match in its RDF.
FIELDS = [
    ("680   $iUse for$acats", "m:note[not(@type)][.='Use for cats']", "madsrdf:note 'Use for cats'"),
    (
        "670   $aEmma:$bp. 1",
        "m:note[@type='source'][.='Emma: p. 1']",
        "madsrdf:hasSource [madsrdf:citationSource 'Emma:'; madsrdf:citationNote 'p. 1';"
        " madsrdf:citationStatus 'found']",
    ),
    (
        "675   $aOne;$aTwo",
        "m:note[@type='notFound'][2][.='Two']",
        "madsrdf:hasSource [madsrdf:citationSource 'Two'; madsrdf:citationStatus 'notfound']",
    ),
    ("678   $aA poet.$bMore.", "m:note[@type='history'][.='A poet. More.']", "skos:historyNote 'A poet. More.'"),
    (
        "678   $aA poet.$uhttp://example.org/a",
        "m:note[@xlink:href='http://example.org/a']",
        "mx:statement [rdf:object 'A poet.'; madsrdf:hasSource/madsrdf:citationSource <http://example.org/a>]",
    ),
    ("681   $iUnder$aCats", "m:note[@type='subject example'][.='Under Cats']", "madsrdf:exampleNote 'Under Cats'"),
    (
        "682   $iSee$aCats",
        "m:note[@type='deleted heading information'][.='See Cats']",
        "madsrdf:deletionNote 'See Cats'",
    ),
    ("688   $aUsed$iearly", "m:note[@type='application history'][.='Used early']", "madsrdf:changeNote 'Used early'"),
    ("260   $isearch$aCats", "m:note[@type='see']", "skos:note 'search Cats'"),
    ("360   $isearch$aCats", "m:note[@type='see also']", "skos:note 'search Cats'"),
    ("663   $asearch$bTwain$tWorks", "m:note[@type='see also']", "skos:note 'search Twain Works'"),
    ("664   $asearch$bTwain", "m:note[@type='see']", "skos:note 'search Twain'"),
    ("665   $aRenamed", "m:note[@type='history reference']", "skos:historyNote 'Renamed'"),
    ("666   $aFiled so", "m:note[@type='explanatory reference']", "skos:note 'Filed so'"),
    ("667   $aNot him", "m:note[@type='nonpublic']", "madsrdf:editorialNote 'Not him'"),
    ("672  0$aEmma$f1816", "m:note[@type='related title']", "mx:relatedTitle 'Emma 1816'"),
    *(
        (
            f"856 4 $uhttp://example.org/a${code}Home",
            "m:url[@displayLabel='Home'][.='http://example.org/a']",
            "rdfs:seeAlso <http://example.org/a>; mx:statement/mx:displayLabel 'Home'",
        )
        for code in "3z"
    ),
    ("010   $ax 123", "m:identifier[not(@type)][.='x 123']", "madsrdf:hasIdentifier [ madsrdf:idValue 'x 123' ]"),
    (
        "010   $zn 1",
        "m:identifier[@type='lccn'][@invalid='yes'][.='n 1']",
        "mx:cancelledIdentifier/madsrdf:idValue 'n 1'",
    ),
    (
        "024 7 $a123$2viaf",
        "m:identifier[@type='viaf'][.='123']",
        "madsrdf:hasIdentifier [madsrdf:idValue '123'; madsrdf:idScheme 'viaf']; skos:closeMatch <http://viaf.org/viaf/123>",
    ),
    ("024 7 $z123$2viaf", "m:identifier[@invalid='yes'][.='123']", "mx:cancelledIdentifier/madsrdf:idValue '123'"),
    ("024 8 $0http://example.org/a", "m:identifier[@type='uri']", "skos:closeMatch <http://example.org/a>"),
    ("024 8 $1http://example.org/b", "m:identifier[@type='uri']", "madsrdf:identifiesRWO <http://example.org/b>"),
    (
        "035   $a(X)1$9kept",
        "m:identifier[@type='local']",
        "identifiers:local '(X)1'; madsrdf:hasIdentifier/mx:local 'kept'",
    ),
    ("035   $z(X)1$9v:zg", "//mx:local[.='v:zg']", "mx:cancelledIdentifier/mx:local 'v:zg'"),
    ("400 0 $aГёте$9U:Cyrl", "//mx:local[.='U:Cyrl']", "madsrdf:hasVariant/mx:local 'U:Cyrl'"),
    ("500 0 $aCaspar$9v:Vater", "//mx:local[.='v:Vater']", "mx:statement [rdfs:label 'Caspar'; mx:local 'v:Vater']"),
    ("034   $dW002$eW001$fN018$gN017", "//mx:coordinates[mx:west='W002']", "mx:coordinates [mx:south 'N017']"),
    ("043   $ae-fr---", "//mx:areaCode", "madsrdf:code 'e-fr---'^^<http://id.loc.gov/datatypes/codes/gac>"),
    *(
        (
            field,
            f"m:classification[@authority='{code}'][.='{number}']",
            f"madsrdf:classification/madsrdf:code '{number}'",
        )
        for field, code, number in [
            ("050  0$aBX8217$b.W5", "lcc", "BX8217 .W5"),
            ("052   $a4034$bR4", "lcc-g", "4034 R4"),
            ("052 1 $aBK", "dod", "BK"),
            ("053  0$aKZ5646$bKZ5865", "lcc", "KZ5646-KZ5865"),
            ("055  0$aFC18", "lac", "FC18"),
            ("060   $aW1$bRI218", "nlm", "W1 RI218"),
            ("065   $a12.2p$2sswd", "sswd", "12.2p"),
            ("070   $a99.8", "nal", "99.8"),
            ("072  7$aC23.$x888$2mesh", "mesh", "C23.888"),
            ("080   $a94$x(474)", "udc", "94(474)"),
            ("082 00$a552$223", "ddc", "552"),
            ("083 00$a940$b949$223", "ddc", "940-949"),
            ("086 0 $aA 13.28", "sudocs", "A 13.28"),
            ("086 1 $aCS13-211", "cacodoc", "CS13-211"),
            ("087   $aFEL 400$2nydocs", "nydocs", "FEL 400"),
        ]
    ),
    ("086 0 $aA 1$zA 2", "//mx:cancelledNumber[.='A 2']", "madsrdf:classification/mx:cancelledNumber 'A 2'"),
    ("066   $c(N", "//mx:characterSets", "mx:characterSets/mx:alternateSet '(N'"),
    ("073   $aD1$zmesh", "//mx:subdivisionUsage", "mx:subdivisionUsage/rdf:value 'D1'"),
    ("075   $bpiz$2gndspec", "//mx:entityType", "mx:entityType/mx:code 'piz'"),
    ("781  0$zOhio$zAda", "m:related[@xlink:title='Ohio--Ada']", "mx:geographicSubdivisionForm 'Ohio--Ada'"),
    (
        "040   $aDLC",
        "m:recordInfo/m:recordContentSource[.='DLC']",
        "madsrdf:adminMetadata/ri:recordContentSource <http://id.loc.gov/vocabulary/organizations/dlc>",
    ),
    (
        "040   $bfre",
        "m:recordInfo/m:languageOfCataloging/m:languageTerm[@authority='iso639-2b'][.='fre']",
        "madsrdf:adminMetadata/ri:languageOfCataloging <http://id.loc.gov/vocabulary/iso639-2/fre>",
    ),
    (
        "005 20010915063228.0",
        "m:recordInfo/m:recordChangeDate[@encoding='iso8601'][.='20010915063228.0']",
        "madsrdf:adminMetadata [ri:recordStatus 'revised'; ri:recordChangeDate '2001-09-15T06:32:28'^^xsd:dateTime]",
    ),
    (
        "003 XX",
        "m:recordInfo[m:recordIdentifier[@source='XX']='a1'][m:recordCreationDate[@encoding='marc']='200101']",
        "madsrdf:adminMetadata [ri:recordIdentifier 'a1'; mx:recordIdentifierSource 'XX']",
    ),
]


@pytest.mark.parametrize(("field", "path", "pattern"), FIELDS, ids=[row[0] for row in FIELDS])
def test_a_field_in_mads_and_in_rdf(field, path, pattern):
    record = authority("a1", "100 1 $aName", field)
    mads = mads_of(record)
    assert mads.find(path)
    assert not mads.unmapped and not mads.problems
    assert Converted(record).has(f"?record a madsrdf:Authority; {pattern}")


@pytest.mark.parametrize(
    ("address", "links"),
    [
        ("https://example.org/, viewed on 16 August:", ["https://example.org/"]),
        ("https://example.org/a (home page)", ["https://example.org/a"]),
        ("https://example.org/a viewed 1 May", ["https://example.org/a"]),
        ("https://example.org/a long address", []),
        ("www.example.org", []),
    ],
)
@pytest.mark.parametrize("field", ["670   $aSite$u", "856 4 $u"])
def test_words_after_an_address_are_kept_but_are_not_part_of_the_link(field, address, links):
    rdf = Converted(authority("a1", "100 1 $aName", field + address))
    assert rdf.values("?any", "rdfs:seeAlso") == links
    assert f'"{address}"' in rdf.text
    assert rdf.summary.warnings == 1


def test_fields_that_are_out_of_their_numerical_order_are_all_converted_in_the_order_given():
    fields = ["856 40$uhttps://example.org/", "670   $aEmma", "377   $aeng", "024 7 $aQ36322$2wikidata", "667   $aLast"]
    record = authority("n1", "100 1 $aAusten, Jane").rstrip() + "".join(f"\n={one[:3]}  {one[4:]}" for one in fields)
    mads = mads_of(record)
    found = mads.find("m:url | m:note | m:language | m:identifier[@type='wikidata']")
    assert ["".join(element.itertext()) for element in found] == [
        "https://example.org/",
        "Emma",
        "eng",
        "Q36322",
        "Last",
    ]

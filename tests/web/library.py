"""Records that show what the server must cope with, and ways to read its answers."""

import warnings
from urllib.parse import urlencode

import rdflib
from pyoxigraph import CanonicalizationAlgorithm, Dataset, RdfFormat, parse

import madsrdf
from tests.records import AUTHORITY_008, SUBJECT_008, authority, bib, stream

BASE = "http://localhost:8000"
MADS = rdflib.Namespace("http://www.loc.gov/mads/rdf/v1#")
TWAIN, DVORAK, GONE = (f"/authorities/names/n9900000{number}" for number in (1, 2, 3))
SYNTAXES = {
    "ttl": RdfFormat.TURTLE,
    "nt": RdfFormat.N_TRIPLES,
    "rdf": RdfFormat.RDF_XML,
    "jsonld": RdfFormat.JSON_LD,
    "json": RdfFormat.JSON_LD,
}
RDFLIB_NAMES = {"ttl": "turtle", "nt": "nt", "rdf": "xml", "jsonld": "json-ld", "json": "json-ld"}
ODD_IDS = [
    *("a/b", "/a", "a//b", ".", "..", "a.b", "50%", "%2F", "why?", "no#1", "a&b=c", "a+b", "a;b", "a\\b", '<"a">'),
    *("Ёж", "猫", "a.json", "a.html", "a.madsxml.xml", "suggest", "suggest2", "label"),
]
# A count that would take days, in almost no memory.
ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p }"


def name(number, *lines, status="n"):
    return authority(f"n{number[:8]}", f"010   $an  {number}", *lines, status=status, fixed=AUTHORITY_008)


def subject(number, *lines):
    return authority(f"sh{number}", f"010   $ash {number}", *lines, fixed=SUBJECT_008)


RECORDS = [
    name(
        "99000001",
        "046   $f1835-11-30$g1910-04-21$2edtf",
        "100 1 $aTwain, Mark,$d1835-1910",
        "370   $aFlorida (Mo.)",
        "374   $aHumorists",
        "400 1 $aSnodgrass, Quintus Curtius,$d1835-1910",
        '670   $aA "quoted" source \\ with <signs> & more',
    ),
    name("99000002$zn  99000900$zn  99000901", "100 1 $aDvořák, Antonín,$d1841-1904"),
    name("99000003", "100 1 $aWithdrawn, Name", status="d"),
    name("99000004$zn  99000901", "046   $f1804$g1849", "100 1 $aStrauss, Johann,$d1804-1849", "374   $aViolinists"),
    name("99000005", "046   $f1825$g1899", "100 1 $aStrauss, Johann,$d1825-1899"),
    name("99000006", "110 2 $aAC/DC (Musical group)"),
    name("99000007", "151   $aMercury"),
    subject("99000001", "150   $aMercury", "450   $aQuicksilver", "550   $wg$aMetals"),
    subject("99000002", "150   $aMetals"),
    *(authority(odd, f"100 1 $aOddity, Number {position}") for position, odd in enumerate(ODD_IDS)),
    bib("b1", "100 1 $aTwain, Mark,$d1835-1910$0(DLC)n99000001", "245 10$aRoughing it"),
    bib("b/2.json", "245 10$aAn odd number"),
]


def loaded(folder, *records, base=BASE, files=(), **settings):
    site = madsrdf.Site(folder)
    site.load(stream(*records), *files, base_uri=base)
    path = site.directory / "madsrdf.toml"
    lines = "".join(f"{setting} = {value!r}\n" for setting, value in settings.items())
    path.write_text(lines + path.read_text(encoding="utf-8"), encoding="utf-8")
    return site


def client_of(site):
    return madsrdf.create_app(site.directory).test_client()


def statements(data, suffix="nt"):
    """With canonical blank nodes, so that isomorphic graphs are equal. This parser never fetches a context."""
    dataset = Dataset(parse(data, SYNTAXES[suffix]))
    dataset.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def graph_of(data, suffix="ttl"):
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        return rdflib.Graph().parse(data=data, format=RDFLIB_NAMES[suffix])


def sparql(query, **parameters):
    return "/sparql?" + urlencode({"query": query, **parameters}, doseq=True)

"""Notes and sources: 260, 360 and 66X-68X. The page shows them in the order of the rows."""

from dataclasses import KW_ONLY, dataclass

from madsrdf.mapping.row import Row


@dataclass(frozen=True)
class Note(Row):
    """One note field, whose first property is the one that the page lists."""

    tag: str
    """Empty for a note that only MADS input has."""
    codes: str
    """The subfields that are joined to make its text."""
    _: KW_ONLY
    mads: str
    """The `type` of the MADS `note`."""
    citation_status: str = ""
    """For a note that is a `madsrdf:Source` and not a literal."""
    cited_in: str = ""
    """The subfield that names the source, where the others say what was found in it."""
    successors_in: str = ""
    """The subfields that have the headings to use in place of a deleted heading or of a reference."""
    is_split: bool = False
    """Whether each subfield is a note of its own."""


_NOTE = ["madsrdf:note", "skos:note"]
_HISTORY = ["madsrdf:historyNote", "skos:historyNote"]

NOTES = [
    Note(
        "677",
        "a",
        label="Definition",
        mads="definition",
        rdf=["madsrdf:definitionNote", "skos:definition"],
        example="677 __ $aA keyboard instrument with hammers.",
    ),
    Note(
        "",
        "",
        label="Scope",
        mads="scope",
        rdf=["madsrdf:scopeNote", "skos:scopeNote"],
        example='<note type="scope">Use for wild birds only.</note>',
    ),
    Note(
        "260",
        "ai",
        label="Note",
        mads="see",
        rdf=_NOTE,
        successors_in="a",
        example="260 __ $iheadings beginning with$aHarbor",
    ),
    Note("360", "ai", label="Note", mads="see also", rdf=_NOTE, example="360 __ $inames of single$aRivers"),
    Note("663", "abt", label="Note", mads="see also", rdf=_NOTE, example="663 __ $aSearch also under$bBell, Ellis"),
    Note(
        "664",
        "abt",
        label="Note",
        mads="see",
        rdf=_NOTE,
        successors_in="bt",
        example="664 __ $aSearch under$bEliot, George",
    ),
    Note(
        "666",
        "a",
        label="Note",
        mads="explanatory reference",
        rdf=_NOTE,
        example="666 __ $aNames with this prefix file under the next word.",
    ),
    Note("680", "ai", label="Note", mads="", rdf=_NOTE, example="680 __ $iHere are entered works on$aTides"),
    Note("665", "a", label="History", mads="history reference", rdf=_HISTORY, example="665 __ $aRenamed in 1972."),
    Note("678", "ab", label="History", mads="history", rdf=_HISTORY, example="678 0_ $aNovelist.$bShe lived in Bath."),
    Note(
        "681",
        "ai",
        label="Example",
        mads="subject example",
        rdf=["madsrdf:exampleNote", "skos:example"],
        example="681 __ $iExample under$aOceans",
    ),
    Note(
        "688",
        "ai",
        label="Application history",
        mads="application history",
        rdf=["madsrdf:changeNote", "skos:changeNote"],
        example="688 __ $aEstablished in 1984.",
    ),
    Note(
        "682",
        "ai",
        label="Deletion",
        mads="deleted heading information",
        rdf=["madsrdf:deletionNote", "skos:changeNote"],
        successors_in="a",
        example="682 __ $iThis heading has been replaced by$aCooking",
    ),
    Note(
        "667",
        "a",
        label="Cataloguer's note",
        mads="nonpublic",
        rdf=["madsrdf:editorialNote", "skos:editorialNote"],
        example="667 __ $aNot the same as the painter.",
    ),
    Note(
        "672", "abfi", label="Related title", mads="related title", rdf="mx:relatedTitle", example="672 _0 $aEmma$f1815"
    ),
    Note(
        "673",
        "abfi",
        label="Not related to",
        mads="unrelated title",
        rdf="mx:unrelatedTitle",
        example="673 _0 $aBeekeeping for all$f1923",
    ),
    Note(
        "670",
        "ab",
        label="Sources",
        mads="source",
        rdf="madsrdf:hasSource",
        citation_status="found",
        cited_in="a",
        example="670 __ $aPersuasion, 1818:$btitle page",
    ),
    Note(
        "675",
        "a",
        label="Sources",
        mads="notFound",
        rdf="madsrdf:hasSource",
        citation_status="notfound",
        is_split=True,
        example="675 __ $aWho was who",
        shown="nothing found in Who was who",
    ),
]

NOTES_BY_TAG = {row.tag: row for row in NOTES if row.tag}
NOTES_BY_TYPE = {row.mads: row for row in NOTES}
DELETION_NOTE = NOTES_BY_TAG["682"]
GENERAL_NOTE = NOTES_BY_TYPE[""]
"""What a note of an unknown type is taken for."""

# 856 is a MADS `url`, or a note of the type `location` where its $u is no URL.
URL_TAG, URL_LABEL_CODES, URL_NOTE_TYPE = "856", "3yz", "location"
WEB_LINK = Row(label="On the web", rdf="rdfs:seeAlso", example="856 4_ $uhttp://example.org/home")
OTHER_LOCATION = Row(label="On the web", rdf="mx:location", example="<url>example.org/home</url>")

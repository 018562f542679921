"""The subfields and indicators that qualify what a field says: its period, source, vocabulary and the like."""

from dataclasses import KW_ONLY, dataclass
from enum import Enum

from madsrdf.mapping.row import Row


class Fields(Enum):
    """A group of fields in which a qualifier's code has one meaning."""

    HEADINGS = "headings"
    ATTRIBUTES = "046 and 3XX"
    NOTES = "notes"
    IDENTIFIERS = "identifiers"
    CLASS_NUMBERS = "class numbers"


class Value(Enum):
    """What a qualifier's text becomes in RDF."""

    URI_OR_TEXT = "a URI if it is one, else text"
    DATE = "a date"
    SCHEME = "the URI of the scheme"
    CITATION = "a source, cited by its text"
    CITED_URI = "a source, cited by its URI"


class BelongsTo(Enum):
    """Which terms a qualifier is about, in a field that has several."""

    ALL_TERMS = "all"
    """Unless it is repeated between the terms, when each is about the term next to it."""
    ONE_TERM = "one"
    """The term next to it if it stands between terms. After them all, nothing says whose it is."""
    NEAREST_TERM = "nearest"


UNASSIGNED = "fieldIdentifier"
"""The name that a `ONE_TERM` qualifier takes when nothing says whose it is."""


@dataclass(frozen=True)
class Qualifier(Row):
    """One qualifying subfield, which is `mx:` and its name in MADS unless the schema has a place for it."""

    subfield: str
    """Such as `$s` for all the fields in `fields`, or `382 $s` for one tag, which outranks that."""
    _: KW_ONLY
    name: str
    fields: tuple[Fields, ...] = ()
    value: Value = Value.URI_OR_TEXT
    belongs_to: BelongsTo = BelongsTo.ALL_TERMS

    @property
    def tag(self) -> str:
        return self.subfield[:-2].strip()

    @property
    def code(self) -> str:
        return self.subfield[-1]


@dataclass(frozen=True)
class Indicator(Row):
    """Values of a first indicator that qualify each term of the field with a fixed word."""

    tag: str
    values: str
    _: KW_ONLY
    name: str
    word: str


HEADINGS, ATTRIBUTES, NOTES, IDENTIFIERS, CLASS_NUMBERS = Fields
ALL_FIELDS = tuple(Fields)

QUALIFIERS = [
    Qualifier(
        "$s",
        name="start",
        fields=(ATTRIBUTES,),
        rdf="mx:startDate",
        value=Value.DATE,
        example="374 __ $aPoets$s1801",
        shown="Poets (from 1801)",
    ),
    Qualifier(
        "$t",
        name="end",
        fields=(ATTRIBUTES,),
        rdf="mx:endDate",
        value=Value.DATE,
        example="374 __ $aPoets$t1806",
        shown="Poets (until 1806)",
    ),
    Qualifier(
        "$u",
        name="sourceURI",
        fields=(ATTRIBUTES, NOTES),
        rdf="madsrdf:hasSource",
        value=Value.CITED_URI,
        example="374 __ $aPoets$uhttp://example.org/obituary",
    ),
    Qualifier(
        "$v",
        name="source",
        fields=(ATTRIBUTES, NOTES),
        rdf="madsrdf:hasSource",
        value=Value.CITATION,
        example="374 __ $aPoets$vHer memoir, 1870",
    ),
    Qualifier("$w", name="bibNumber", fields=(NOTES,), rdf="mx:bibNumber", example="670 __ $aEmma$w(OCoLC)1234567"),
    Qualifier("$x", name="note", fields=(ATTRIBUTES,), rdf="madsrdf:note", example="046 __ $f1775$xFrom the register"),
    Qualifier("$z", name="note", fields=(ATTRIBUTES,), rdf="madsrdf:note", example="371 __ $bBath$zIn winter only"),
    Qualifier("$q", name="note", fields=(IDENTIFIERS,), rdf="madsrdf:note", example="020 __ $a0141439580$qpaperback"),
    Qualifier("$d", name="note", fields=(IDENTIFIERS,), rdf="madsrdf:note", example="024 3_ $a9780141439587$d51000"),
    Qualifier("$d", name="appliesTo", fields=(CLASS_NUMBERS,), rdf="mx:appliesTo", example="050 _0 $aQK1$dno. 1-200"),
    Qualifier(
        "$i",
        name="relationship",
        fields=(ATTRIBUTES,),
        rdf="mx:relationship",
        example="370 __ $iSetting$fBath",
        shown="Bath (Setting)",
    ),
    Qualifier(
        "$0",
        name="identifier",
        fields=ALL_FIELDS,
        rdf="mx:identifier",
        belongs_to=BelongsTo.ONE_TERM,
        example="374 __ $aPoets$0http://example.org/terms/poets",
    ),
    Qualifier(
        "$1",
        name="thing",
        fields=ALL_FIELDS,
        rdf="mx:thing",
        belongs_to=BelongsTo.ONE_TERM,
        example="370 __ $eBath$1http://example.org/places/bath",
    ),
    Qualifier(
        "$2",
        name="vocabulary",
        fields=(ATTRIBUTES,),
        rdf="bf:source",
        value=Value.SCHEME,
        example="374 __ $aPoets$2lcsh",
    ),
    Qualifier("$3", name="materials", fields=(ATTRIBUTES,), rdf="bflc:appliesTo", example="336 __ $atext$3Libretto"),
    Qualifier(
        "$4",
        name="relationship",
        fields=(HEADINGS, ATTRIBUTES, NOTES, CLASS_NUMBERS),
        rdf="mx:relationship",
        example="500 1_ $aAusten, Cassandra$4ill",
    ),
    Qualifier(
        "$5",
        name="institution",
        fields=(HEADINGS, NOTES, CLASS_NUMBERS),
        rdf="bflc:applicableInstitution",
        example="667 __ $aUnder review$5DLC",
    ),
    Qualifier("$7", name="provenance", fields=ALL_FIELDS, rdf="mx:provenance", example="374 __ $aPoets$7(dpeaa)DLC"),
    Qualifier("$9", name="local", fields=ALL_FIELDS, rdf="mx:local", example="374 __ $aPoets$9checked"),
    Qualifier("052 $d", name="place", rdf="mx:place", example="052 __ $a5754$dBath"),
    Qualifier("083 $y", name="tableSequence", rdf="mx:tableSequence", example="083 00 $a42398$y1$z2"),
    Qualifier("083 $z", name="table", rdf="mx:table", example="083 00 $a42398$z2"),
    Qualifier("086 $z", name="cancelledNumber", rdf="mx:cancelledNumber", example="086 0_ $aA 13.28:$zA 13.27:"),
    Qualifier(
        "382 $e",
        name="ensembles",
        rdf="mx:ensembles",
        belongs_to=BelongsTo.NEAREST_TERM,
        example="382 __ $aorchestra$e2",
    ),
    Qualifier(
        "382 $n",
        name="performers",
        rdf="mx:performers",
        belongs_to=BelongsTo.NEAREST_TERM,
        example="382 __ $aviolin$n2",
    ),
    Qualifier("382 $r", name="totalSoloists", rdf="mx:totalSoloists", example="382 __ $bpiano$aorchestra$r1"),
    Qualifier("382 $s", name="totalPerformers", rdf="mx:totalPerformers", example="382 __ $aviolin$apiano$s2"),
    Qualifier("382 $t", name="totalEnsembles", rdf="mx:totalEnsembles", example="382 __ $aband$aorchestra$t2"),
    Qualifier("382 $v", name="note", rdf="madsrdf:note", example="382 __ $apiano$vleft hand"),
    Qualifier("383 $d", name="thematicIndex", rdf="mx:thematicIndex", example="383 __ $cRV 269$dRyom"),
    Qualifier("383 $e", name="publisher", rdf="mx:publisher", example="383 __ $bop. 3$eHummel"),
    Qualifier("385 $m", name="demographicGroup", rdf="mx:demographicGroup", example="385 __ $mAge group$aChildren"),
    Qualifier("385 $n", name="demographicGroupCode", rdf="mx:demographicGroupCode", example="385 __ $nage$aChildren"),
    Qualifier("386 $m", name="demographicGroup", rdf="mx:demographicGroup", example="386 __ $mAge group$aTeenagers"),
    Qualifier("386 $n", name="demographicGroupCode", rdf="mx:demographicGroupCode", example="386 __ $nocc$aNurses"),
]

INDICATORS = [
    Indicator("382", "13", name="completeness", word="partial", rdf="mx:completeness", example="382 1_ $aviolin"),
    Indicator("384", "0", name="keyType", word="original", rdf="mx:keyType", example="384 0_ $aD major"),
    Indicator("384", "1", name="keyType", word="transposed", rdf="mx:keyType", example="384 1_ $aC major"),
    Indicator("388", "1", name="creationOf", word="work", rdf="mx:creationOf", example="388 1_ $aRenaissance"),
    Indicator(
        "388", "2", name="creationOf", word="aggregate work", rdf="mx:creationOf", example="388 2_ $aMiddle Ages"
    ),
]


def qualifiers_in(fields: Fields, tag: str = "") -> dict[str, Qualifier]:
    """The row for each code that qualifies a field of this group and tag."""
    shared = {row.code: row for row in QUALIFIERS if fields in row.fields}
    return shared | {row.code: row for row in QUALIFIERS if tag and row.tag == tag}


def qualifier_names(fields: Fields, tag: str = "") -> dict[str, str]:
    return {code: row.name for code, row in qualifiers_in(fields, tag).items()}

"""The kinds of variant (4XX) that have a property of their own, beside `madsrdf:hasVariant`."""

from dataclasses import dataclass

from madsrdf.mapping.row import Row


@dataclass(frozen=True, kw_only=True)
class VariantKind(Row):
    """One kind of variant, whose label stands beside the variant on the page."""

    mads: str = ""
    """The `type` of the MADS `variant`."""
    control: str = ""
    """The codes in $w that give it."""


# By $w/0.
VARIANT_TYPES = [
    VariantKind(
        mads="acronym", control="d", label="acronym", rdf="madsrdf:hasAcronymVariant", example="410 2_ $wd$aRSPB"
    ),
    VariantKind(
        mads="abbreviation",
        rdf="madsrdf:hasAbbreviationVariant",
        example='<variant type="abbreviation"><topic>Bot.</topic></variant>',
    ),
    VariantKind(
        mads="translation",
        rdf="madsrdf:hasTranslationVariant",
        example='<variant type="translation"><topic>Botanik</topic></variant>',
    ),
    VariantKind(
        mads="expansion",
        rdf="madsrdf:hasExpansionVariant",
        example='<variant type="expansion"><topic>Plant science</topic></variant>',
    ),
]
# By $w/2. MADS has no type for a form under which the heading was once established, so it is `mx:form`.
EARLIER_FORM = VariantKind(
    control="aeo", label="earlier form", rdf="madsrdf:hasEarlierEstablishedForm", example="450 __ $wnne$aCookery"
)

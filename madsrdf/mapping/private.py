"""What is private or for staff in a bib, and is withheld unless the setting `withhold_private` is false."""

from dataclasses import KW_ONLY, dataclass

from madsrdf.standards.headings import Subfield

PRIVATE, NOT_PRIVATE = "0", "1"
"""The values of a first indicator that is named Privacy. A blank gives no information."""


@dataclass(frozen=True)
class Private:
    """Fields of a bib, or subfields of them, that are not for the public; their 880s go with them."""

    tags: str
    """With blanks between them. `X` stands for any digit, and `AAA` for every tag that is not a number."""
    _: KW_ONLY
    codes: str = ""
    """The subfields that are withheld. With none, the whole field is."""
    indicator: str = ""
    """If given, only a field with this first indicator is withheld."""
    having: Subfield | None = None
    """If given, only a field with this subfield is withheld."""
    reason: str


PRIVATE_IN_BIBS = [
    Private(
        "361 541 542 561 583",
        indicator=PRIVATE,
        reason="MARC 21 defines this indicator as Private. The notes name owners, donors, addresses and prices.",
    ),
    # Every other $x is public: a subdivision, an ISSN, or the calendar change of 853-855.
    Private(
        "361 526 583 852 856 857 863 864 865 866 867 868",
        codes="x",
        reason="MARC 21 defines $x in these fields as a nonpublic note.",
    ),
    Private("59X", reason="These are local notes, and nothing in them says whether they are for the public."),
    Private("852 863 864 865", codes="p", reason="The piece designation is an item's barcode."),
    Private(
        "852", codes="y9", reason="MARC 21 defines neither. Evergreen puts an item's price in $y, and Destiny in $9."
    ),
    Private("852", having=("x", "hidden"), reason="Evergreen marks in this way an item that its catalogue hides."),
    Private("856", codes="k", reason="In older records this is a password."),
    Private("876 877 878", reason="Item information has barcodes, costs, sources of acquisition and nonpublic notes."),
    Private(
        "945 949 952 995 999",
        reason="Library systems export their items in these fields, with barcodes, prices and loans.",
    ),
    Private("960 961 98X", reason="Libraries and vendors keep orders, funds and invoices in these fields."),
    Private(
        "901 906 907 922 925 942 948 955 957 994 998",
        reason="Systems and cataloguers record their own work in these fields, often with a person's initials.",
    ),
    Private(
        "AAA",
        reason="These are a system's own fields, such as Aleph's CAT, which names the cataloguer.",
    ),
]

TAGS_WITH_PRIVACY_INDICATOR = frozenset(tag for row in PRIVATE_IN_BIBS if row.indicator for tag in row.tags.split())

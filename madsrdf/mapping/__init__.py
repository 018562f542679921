"""What becomes of each MARC subfield: its place in MADS, its RDF, its label on the page, and an example.

    attributes/      046 and 3XX
    qualifiers       the subfields that say when, by whose word or in which vocabulary something holds
    variants         the kinds of 4XX
    relations        5XX and 7XX
    notes            260, 360 and 66X-68X
    numbers          identifiers and class numbers
    coded_data       034, 043, series treatment and other fields that MADS has no element for
    record           leader/05, 040 and 042
    private          what is private or for staff in a bib, and why

Conversion, withholding, the pages and the tables in docs/ all read these rows, and every example runs as a test.
An example is a field as cataloguers write it, with `_` for a blank indicator: `374 __ $aComposers$2lcsh`.
"""

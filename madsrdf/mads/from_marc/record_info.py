"""What a record says of itself: leader, 001, 003, 005, 008, 040 and 042."""

from madsrdf.mads.from_marc.builder import Builder, child
from madsrdf.marc.record import Record

STATUSES = {
    "a": "revised",
    "c": "revised",
    "d": "deleted",
    "n": "new",
    "o": "obsolete",
    "s": "split",
    "x": "replaced",
}
DEPRECATED_STATUSES = ("deleted", "split", "replaced")
AGENCIES = {"c": "transcribingAgency", "d": "modifyingAgency", "f": "subjectConventions", "9": "local"}
MAPPED_CODES = {"040": "abe" + "".join(AGENCIES), "042": "a"}
CONTROL_TAGS = ("001", "003", "005", "008")


def add_record_info(builder: Builder, record: Record) -> None:
    fixed = record.control("008")
    facts = [("authentication", code) for field in record.tagged("042") for code in field.values("a")]
    info = builder.add("recordInfo")
    for field in record.tagged("040"):
        for code, text in field.subfields:
            if code in AGENCIES:
                facts.append((AGENCIES[code], text))
            elif code == "a":
                child(info, "recordContentSource", text, {"authority": "marcorg"})
            elif code == "b":
                language = child(info, "languageOfCataloging")
                child(language, "languageTerm", text, {"authority": "iso639-2b", "type": "code"})
            elif code == "e":
                child(info, "descriptionStandard", text)
    if fixed[:6].isdigit():
        child(info, "recordCreationDate", fixed[:6], {"encoding": "marc"})
    if changed := record.control("005").strip():
        child(info, "recordChangeDate", changed, {"encoding": "iso8601"})
    if number := record.control("001").strip():
        source = record.control("003").strip()
        child(info, "recordIdentifier", number, {"source": source} if source else None)
    if not len(info):
        builder.root.remove(info)
    coded = {
        "status": STATUSES.get(record.leader[5:6], ""),
        "kind": fixed[9:10].strip(),
        "use": fixed[14:17].replace(" ", "|") if fixed[14:17].strip() else "",
        "undifferentiated": "yes" if fixed[32:33] == "b" else "",
    }
    builder.extend("record", facts, {name: value for name, value in coded.items() if value})

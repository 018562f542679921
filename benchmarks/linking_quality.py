"""Measures linking by heading, on bib fields generated from real authorities' 1XX and 4XX.

    python -m benchmarks.linking_quality CORPUS [--seed N] [--every N]

A tenth of the authorities stay out of the site, so that their fields can find only a wrong record or a first part.
Which records fit a field is worked out here, by a comparison that shares no code with madsrdf's.
"""

import argparse
import io
import random
import re
import tempfile
import unicodedata
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

import madsrdf
from madsrdf.linking.codes import Origin
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.links.jobs import LinkJobs
from madsrdf.site.links.report import report, review_rows

KINDS = ("00", "10", "11", "30", "50", "51", "55")
SUBDIVISIONS = "vxyz"
EXTRA_SUBDIVISIONS = [("x", "History"), ("v", "Periodicals"), ("z", "Canada"), ("y", "20th century"), ("v", "Fiction")]
RELATORS = ["author", "editor", "illustrator", "issuing body"]
SAME_FORM = "to another record that has the same form"
FOUND = "of those, linked to it or offered it first for review"
SECOND_INDICATORS = {"a": "0", "b": "1", "c": "2", "d": "3", "k": "5", "v": "6"}


class Authority(NamedTuple):
    id: str
    thesaurus: tuple[str, str]
    """A 6XX's second indicator and $2."""
    use: str
    is_live: bool
    is_undifferentiated: bool
    forms: list[Field]
    """The 1XX, then each 4XX."""

    def permits(self, tag: str) -> bool:
        return self.use[{"6": 1, "8": 2}.get(tag[0], 0)] != "b"


class Case(NamedTuple):
    source: Authority
    tag: str
    kind: str
    heading: list[tuple[str, str]]
    added: int
    """How many subdivisions were added to the form."""


def thesaurus_of(record: Record, coded: str) -> tuple[str, str]:
    if coded in SECOND_INDICATORS:
        return SECOND_INDICATORS[coded], ""
    if any(field.get("2") == "gnd" for field in record.get_fields("024")):
        return "7", "gnd"
    code = record["040"].get("f", "") if "040" in record else ""
    return "7" if code else "4", code


def authority_of(record: Record) -> Authority:
    fixed = (record["008"].data if "008" in record else "").ljust(40)
    lccn = record["010"].get("a", "") if "010" in record else ""
    return Authority(
        "".join((lccn or record["001"].data).split()),
        thesaurus_of(record, fixed[11]),
        fixed[14:17],
        record.leader[5] not in "dsx",
        fixed[32] == "b",
        [field for start in "14" for field in record.fields if field.tag[0] == start and field.tag[1:] in KINDS],
    )


def heading_of(form: Field) -> list[tuple[str, str]]:
    others = "iwj" if form.tag[1:] == "11" else "iwe"
    return [(code, text) for code, text in form.subfields if code.isalpha() and code not in others and text.strip()]


def compared(kind: str, heading: list[tuple[str, str]]) -> tuple[str, ...]:
    """Letters and digits alone. This is coarser than NACO, so it finds every rival that NACO would."""
    decomposed = (unicodedata.normalize("NFKD", text).casefold() for _, text in heading)
    return (kind, *(re.sub(r"[\W_ʻʼʹʺ]", "", text) for text in decomposed))


def tags_for(kind: str, heading: list[tuple[str, str]], may_be_main_entry: bool) -> list[str]:
    codes = {code for code, _ in heading}
    if kind[0] == "5" or codes & set(SUBDIVISIONS):
        return ["6" + kind]
    main = "240" if "t" in codes and kind != "30" else "1" + kind
    return ["6" + kind, "7" + kind, "7" + kind, "8" + kind, *[main] * may_be_main_entry]


def ended(subfields: list[tuple[str, str]], ending: str, unless: str = "") -> list[tuple[str, str]]:
    code, text = subfields[-1]
    return [*subfields[:-1], (code, text if text.endswith(tuple(unless)) else text + ending)]


def bib_fields(case: Case, form: Field, chance: random.Random) -> list[Field]:
    """The heading as a cataloguer would enter it. A 240 comes after its 1XX."""
    tag, subfields, second, last = case.tag, case.heading, " ", []
    first = {"00": form.indicator1, "10": form.indicator1, "11": form.indicator1, "30": "0"}.get(case.kind, " ")
    relator_code = "j" if case.kind == "11" else "e"
    if tag == "240":
        start = [code for code, _ in subfields].index("t")
        *name, (code, text) = subfields[:start]
        main = _field("1" + case.kind, first + " ", [*name, (code, text.rstrip(".") + ","), (relator_code, "author.")])
        return [main, _field(tag, "10", [("a", subfields[start][1]), *subfields[start + 1 :]])]
    if tag[0] == "6":
        second, code = case.source.thesaurus
        last = [("2", code)] if code else []
    elif tag[0] == "8":
        subfields = [*ended(subfields, " ;"), ("v", f"no. {chance.randrange(1, 99)}")]
    elif case.kind != "30" and "t" not in dict(subfields) and chance.random() < 0.7:
        subfields = [*ended(subfields, ",", "-"), (relator_code, chance.choice(RELATORS))]
        last = [("4", "ctb")] * (chance.random() < 0.3)
    return [_field(tag, " 0" if tag == "830" else first + second, ended(subfields, ".", ".)-?!") + last)]


def _field(tag: str, indicators: str, subfields: list[tuple[str, str]]) -> Field:
    return Field(tag, Indicators(*indicators), [Subfield(*subfield) for subfield in subfields])


def generate(authorities: list[Authority], chance: random.Random) -> tuple[bytes, dict[tuple[str, str], Case]]:
    """A bib for each authority, with a field for each form; and the cases by bib and field."""
    bibs, cases = [], {}
    for number, source in enumerate(authorities):
        bib, occurrences = Record(leader="00000nam a2200000 i 4500", force_utf8=True), Counter()
        bib.add_field(Field("001", data=f"b{number}"), _field("245", "00", [("a", "Generated.")]))
        for position, form in enumerate(source.forms):
            kind, heading = form.tag[1:], heading_of(form)
            if not heading or heading[0][0] != "a":
                continue
            tag = chance.choice(tags_for(kind, heading, may_be_main_entry=position == 0))
            extra = chance.sample(EXTRA_SUBDIVISIONS, chance.choice((0, 0, 1, 2))) if tag[0] == "6" else []
            occurrences[tag] += 1
            case = Case(source, tag, kind, heading + extra, len(extra))
            cases[f"b{number}", f"{tag}/{occurrences[tag]}"] = case
            bib.add_field(*bib_fields(case, form, chance))
        bibs.append(bib.as_marc())
    return b"".join(bibs), cases


class Judge:
    def __init__(self, loaded: list[Authority]) -> None:
        self._loaded = {authority.id for authority in loaded}
        self._by_form = defaultdict(dict)
        for authority in loaded:
            for form in authority.forms if authority.is_live else ():
                self._by_form[compared(form.tag[1:], heading_of(form))][authority.id] = authority

    def fitting(self, case: Case, length: int) -> list[Authority]:
        found = self._by_form.get(compared(case.kind, case.heading[:length]), {}).values()
        return [one for one in found if case.tag[0] != "6" or one.thesaurus == case.source.thesaurus]

    def has_one_fit(self, case: Case) -> bool:
        """Its source may be linked to it, and no other record has its form, with or without what was added."""
        source, whole = case.source, len(case.heading)
        fits = {one.id for length in range(whole - case.added, whole + 1) for one in self.fitting(case, length)}
        codes = dict(heading_of(source.forms[0]))
        is_allowed = (
            source.forms[0].tag[1:] == case.kind
            and (case.tag[0] == "6" or not codes.keys() & set(SUBDIVISIONS))
            and source.permits(case.tag)
        )
        return fits == {source.id} and is_allowed and not source.is_undifferentiated

    def _fate_of(self, source: Authority) -> str:
        if not source.is_live:
            return "is deleted"
        return "was loaded" if source.id in self._loaded else "was kept out"

    def verdict(self, case: Case, target: str, is_partial: bool) -> str:
        source, whole = case.source, len(case.heading)
        if target == source.id:
            is_forbidden = not source.is_live or source.is_undifferentiated or not source.permits(case.tag)
            return "wrong" if is_forbidden else "to the source"
        for length in range(whole, 0, -1):
            if any(one.id == target for one in self.fitting(case, length)) and is_partial == (length < whole):
                if length < whole - case.added:
                    return "wrong" if self.has_one_fit(case) else "to a first part, marked partial"
                if length > whole - case.added:
                    return "to the longer heading that an added subdivision made"
                return f"{SAME_FORM}; the source {self._fate_of(source)}"
            if case.heading[length - 1][0] not in SUBDIVISIONS and "t" not in dict(case.heading[:length]):
                break
        return "wrong"


class Measure(NamedTuple):
    figures: Counter[str]
    links: Counter[str]
    """By verdict."""
    notable: list[str]


def measure(corpus: Path, seed: int = 1, every: int = 1) -> Measure:
    chance = random.Random(seed)
    records = {authority_of(record).id: record for record in list(madsrdf.read(corpus / "authorities"))[::every]}
    authorities = [authority_of(record) for record in records.values()]
    left_out = set(chance.sample(sorted(records), len(records) // 10))
    loaded = [authority for authority in authorities if authority.id not in left_out]
    bibs, cases = generate(authorities, chance)
    with tempfile.TemporaryDirectory() as folder:
        madsrdf.Site(folder).load(io.BytesIO(b"".join(records[one.id].as_marc() for one in loaded)), io.BytesIO(bibs))
        directory = SiteDirectory(Path(folder))
        with directory.changing() as change:
            LinkJobs(change, Origin.COMMAND_LINE).auto(by_heading=True)
        with directory.view() as view:
            rows = {(row.bib, row.field): row for row in report(view)}
            offered = {(row.bib, row.field): row.authority for row in reversed(list(review_rows(view)))}
    judge, result = Judge(loaded), Measure(Counter(), Counter(), [])
    result.figures.update({"records": len(records), "kept out of the site": len(left_out), "fields": len(cases)})
    for place, case in cases.items():
        row, verdict = rows[place], ""
        if row.authority:
            verdict = judge.verdict(case, row.authority.rpartition("/")[2], row.reason.startswith("partial"))
            result.links[verdict] += 1
        is_offered = offered.get(place, "").rpartition("/")[2] == case.source.id
        if has_one_fit := judge.has_one_fit(case):
            result.figures["fields that only one record fits"] += 1
            result.figures[FOUND] += verdict == "to the source" or is_offered
        if verdict.startswith(("wrong", SAME_FORM)) or (has_one_fit and not verdict and not is_offered):
            given = f"{case.tag} {' '.join(text for _, text in case.heading)} (from {case.source.id})"
            result.notable.append(f"{verdict or 'missed'}: {given} -> {row.authorized_heading or row.reason}")
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path, help="a folder with authorities/ in it")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take only every Nth authority")
    arguments = parser.parse_args()
    if not (arguments.corpus / "authorities").is_dir():
        parser.error(f"{arguments.corpus} has no folder authorities")
    figures, links, notable = measure(arguments.corpus, arguments.seed, max(arguments.every, 1))
    print(*sorted(notable), sep="\n")
    for name, count in figures.items():
        print(f"{count:8,}  {name}")
    print(f"{figures[FOUND] / max(figures['fields that only one record fits'], 1):8.2%}  found")
    for verdict in dict.fromkeys([*sorted(links), "wrong"]):
        print(f"{links[verdict]:8,}  links {verdict}")


if __name__ == "__main__":
    main()

"""How often /reconcile finds the right record, and whether it ever matches a wrong one.

    python -m benchmarks.reconciliation_quality [CORPUS] [--sample N] [--untidy N] [--seed N] [--misses]

The queries are made from the MARC of CORPUS/authorities/naf.mrc and the labels that LC's converter gives for it,
so nothing that madsrdf computes decides what the right answer is. Without CORPUS the records are invented.
"""

import argparse
import io
import json
import logging
import random
import re
import tempfile
import unicodedata
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import pymarc

import madsrdf
from benchmarks.invented import NAMES, Inventor
from benchmarks.measuring import show
from benchmarks.untidy_names import untidy_forms
from madsrdf.marc.formats import iso2709

HELD_OUT_SHARE = 0.1
BATCH = 100
UNTIDY = "untidy: "
# The ranking was tuned with seed 1.
REPORTED_SEED, MOST_UNTIDY = 2, 1500
TYPES = {"100": "PersonalName", "110": "CorporateName", "111": "ConferenceName", "130": "Title", "151": "Geographic"}


class Authority(NamedTuple):
    id: str
    marc: bytes
    is_live: bool
    type: str
    heading: str
    entry: str
    """A person's 100 $a."""
    variants: list[str]
    direct: list[str]
    """A person's heading in direct order, without dates or diacritics; nothing for other headings."""
    other_direct: list[str]


class Figure(NamedTuple):
    queries: int
    misses: list[str]
    matched: int

    @property
    def share(self):
        return 1 - len(self.misses) / self.queries


def without_diacritics(text):
    return "".join(letter for letter in unicodedata.normalize("NFD", text) if not unicodedata.combining(letter))


def comparable(text):
    return " ".join(re.findall(r"\w+", re.sub("['ʻʼʹʺ’]", "", without_diacritics(text).casefold())))


def direct_forms(fields):
    names = [field["a"].strip(" ,") for field in fields if "a" in field and "t" not in field]
    parts = (without_diacritics(name).partition(",") for name in names)
    return [f"{forenames.strip()} {surname}".strip() for surname, _, forenames in parts]


def authority_of(data, record, found):
    persons = record.get_fields("100") if found["type"] == "PersonalName" else []
    return Authority(
        id=f"names/{found['id']}",
        marc=data,
        is_live=not found["deprecated"],
        type=found["type"],
        heading=unicodedata.normalize("NFC", found["label"]),
        entry=unicodedata.normalize("NFC", persons[0].get("a", "").rstrip(" ,")) if persons else "",
        variants=found["variants"],
        direct=direct_forms(persons),
        other_direct=direct_forms(record.get_fields("400")),
    )


def read_authorities(corpus):
    lines = (corpus / "lc-converter/naf.jsonl").read_text(encoding="utf-8").splitlines()
    expected = {found["id"]: found for found in map(json.loads, lines)}
    for data in (corpus / "authorities/naf.mrc").read_bytes().split(b"\x1d")[:-1]:
        record = pymarc.Record(data + b"\x1d", force_utf8=True)
        yield authority_of(data + b"\x1d", record, expected[record["010"]["a"].replace(" ", "")])


def invented_authorities():
    for invented in Inventor().authorities()[:NAMES]:
        record = pymarc.Record(data := iso2709.write(invented), force_utf8=True)
        [heading] = record.get_fields(*TYPES)
        variants = [field.value() for field in record.get_fields("4" + heading.tag[1:])]
        found = {"id": record["010"]["a"], "type": TYPES[heading.tag], "label": heading.value(), "variants": variants}
        yield authority_of(data, record, found | {"deprecated": False})


def first_candidates(client, texts):
    for start in range(0, len(texts), BATCH):
        batch = {str(key): {"query": text, "limit": 3} for key, text in enumerate(texts[start : start + BATCH])}
        answers = client.post("/reconcile", data={"queries": json.dumps(batch)}).json
        for found in (answers[key]["result"] for key in batch):
            yield next(iter(found), {"id": None, "match": False}) | {"first three": [one["id"] for one in found]}


def answers_to(client, cases):
    """Each case is a query and the id of the record that it was made from."""
    texts = list(dict.fromkeys(text for text, _ in cases))
    return dict(zip(texts, first_candidates(client, texts), strict=True))


def untidy_cases(authorities, chance):
    cases = defaultdict(list)
    for one in authorities:
        for kind, text in untidy_forms(one.heading, one.type, one.entry, chance).items():
            cases[kind].append((text, one.id))
    return dict(sorted(cases.items()))


def is_not_in_first_three(first, expected):
    return expected not in first["first three"]


def is_another(first, expected):
    return first["id"] != expected


def is_wrong_match(first, expected):
    return first["match"] and is_another(first, expected)


def figure(answers, cases, is_miss):
    firsts = [answers[text] for text, _ in cases]
    misses = [
        f"{text} ({expected}) -> {first.get('name')} ({first['id']})"
        for (text, expected), first in zip(cases, firsts, strict=True)
        if is_miss(first, expected)
    ]
    return Figure(len(cases), misses, sum(first["match"] for first in firsts))


def measure(corpus, folder, sample=None, seed=1, most_untidy=None):
    """Untidy names are made of `most_untidy` records, or of all."""
    chance = random.Random(seed)
    authorities = list(read_authorities(corpus) if corpus else invented_authorities())
    if sample:
        authorities = chance.sample(authorities, sample)
    live = [one for one in authorities if one.is_live]
    held_out = chance.sample(live, round(len(live) * HELD_OUT_SHARE))
    absent = {one.id for one in held_out}

    site = madsrdf.Site(folder)
    site.load(io.BytesIO(b"".join(one.marc for one in authorities if one.id not in absent)))
    client = madsrdf.create_app(folder).test_client()
    cases = [(text, one.id) for one in held_out for text in (one.heading, *one.variants, *one.direct)]
    unmatched = figure(answers_to(client, cases), cases, lambda first, _: first["match"])
    cases = [case for cases in untidy_cases(held_out, chance).values() for case in cases]
    untidy_unmatched = figure(answers_to(client, cases), cases, lambda first, _: first["match"])

    site.load(io.BytesIO(b"".join(one.marc for one in held_out)))
    fitting = defaultdict(set)
    for one in authorities:
        for text in (one.heading, *one.variants, *one.direct, *one.other_direct):
            fitting[comparable(text)].add(one.id)
    variants = [(text, one.id) for one in live for text in one.variants]
    direct = [(text, one.id) for one in live for text in one.direct]
    asked = {
        "headings": [(one.heading, one.id) for one in live],
        "variants": variants,
        "variants that one record fits": [case for case in variants if len(fitting[comparable(case[0])]) == 1],
        "direct order": direct,
        "direct order that one record fits": [case for case in direct if len(fitting[comparable(case[0])]) == 1],
    }
    everything = [*asked["headings"], *variants, *direct]
    answers = answers_to(client, everything)
    figures = {name: figure(answers, cases, is_another) for name, cases in asked.items()}
    figures["no wrong record matched"] = figure(answers, everything, is_wrong_match)
    figures["held out, not matched"] = unmatched
    untidy = untidy_cases(chance.sample(live, min(most_untidy or len(live), len(live))), chance)
    everything = [case for cases in untidy.values() for case in cases]
    answers = answers_to(client, everything)
    figures |= {UNTIDY + kind: figure(answers, cases, is_not_in_first_three) for kind, cases in untidy.items()}
    figures["untidy, no wrong record matched"] = figure(answers, everything, is_wrong_match)
    figures["untidy and held out, not matched"] = untidy_unmatched
    return figures


def measured(corpus, *arguments, **options):
    logging.getLogger("madsrdf").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        return measure(corpus, Path(folder) / "site", *arguments, **options)


def rows(corpus):
    """For `make bench`. With None for the corpus, the records are invented."""
    for name, found in measured(corpus, seed=REPORTED_SEED, most_untidy=MOST_UNTIDY).items():
        if name.startswith(UNTIDY):
            right = f"{found.queries - len(found.misses):,} of {found.queries:,} in the first three"
            show(f"Reconcile, {name.removeprefix(UNTIDY)}", right, 100 * found.share, least=95)
        elif name.endswith("matched"):
            show(f"Reconcile, {name}", f"wrong matches in {found.queries:,} queries", len(found.misses), most=0)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("corpus", type=Path, nargs="?", help="the folder that has authorities/ and lc-converter/")
    parser.add_argument("--sample", type=int, help="use only this many records")
    parser.add_argument("--seed", type=int, default=REPORTED_SEED)
    parser.add_argument("--untidy", type=int, default=MOST_UNTIDY, help="make untidy names of this many records")
    parser.add_argument("--misses", action="store_true", help="list the queries that went wrong")
    arguments = parser.parse_args()
    figures = measured(arguments.corpus, arguments.sample, arguments.seed, arguments.untidy)
    print(f"{'':40}{'queries':>8}{'right':>8}{'share':>9}{'match':>8}")
    for name, found in figures.items():
        print(f"{name:40}{found.queries:8}{found.queries - len(found.misses):8}{found.share:9.2%}{found.matched:8}")
        for miss in found.misses if arguments.misses else ():
            print(f"    {miss}")


if __name__ == "__main__":
    main()

"""How often /reconcile puts the right record first, and whether it ever matches a name that it does not hold.

    python benchmarks/reconciliation_quality.py CORPUS [--sample N] [--seed N] [--misses]

The queries are made from the MARC of CORPUS/authorities/naf.mrc and the labels that LC's converter gives for it,
so nothing that madsrdf computes decides what the right answer is.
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

HELD_OUT_SHARE = 0.1
BATCH = 100


class Authority(NamedTuple):
    id: str
    marc: bytes
    is_live: bool
    heading: str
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


def read_authorities(corpus):
    lines = (corpus / "lc-converter/naf.jsonl").read_text(encoding="utf-8").splitlines()
    expected = {found["id"]: found for found in map(json.loads, lines)}
    authorities = []
    for data in (corpus / "authorities/naf.mrc").read_bytes().split(b"\x1d")[:-1]:
        record = pymarc.Record(data + b"\x1d", force_utf8=True)
        found = expected[record["010"]["a"].replace(" ", "")]
        direct = direct_forms(record.get_fields("100")) if found["type"] == "PersonalName" else []
        authority = Authority(
            id=f"names/{found['id']}",
            marc=data + b"\x1d",
            is_live=not found["deprecated"],
            heading=found["label"],
            variants=found["variants"],
            direct=direct,
            other_direct=direct_forms(record.get_fields("400")),
        )
        authorities.append(authority)
    return authorities


def first_candidates(client, texts):
    for start in range(0, len(texts), BATCH):
        batch = {str(key): {"query": text, "limit": 1} for key, text in enumerate(texts[start : start + BATCH])}
        answers = client.post("/reconcile", data={"queries": json.dumps(batch)}).json
        yield from (next(iter(answers[key]["result"]), {"id": None, "match": False}) for key in batch)


def answers_to(client, cases):
    """Each case is a query and the id of the record that it was made from."""
    texts = list(dict.fromkeys(text for text, _ in cases))
    return dict(zip(texts, first_candidates(client, texts), strict=True))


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


def measure(corpus, folder, sample=None, seed=1):
    chance, authorities = random.Random(seed), read_authorities(corpus)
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
    return figures


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("corpus", type=Path, help="the folder that has authorities/ and lc-converter/")
    parser.add_argument("--sample", type=int, help="use only this many records")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--misses", action="store_true", help="list the queries that went wrong")
    arguments = parser.parse_args()
    logging.getLogger("madsrdf").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        figures = measure(arguments.corpus, Path(folder) / "site", arguments.sample, arguments.seed)
    print(f"{'':36}{'queries':>8}{'right':>8}{'share':>9}{'match':>8}")
    for name, found in figures.items():
        print(f"{name:36}{found.queries:8}{found.queries - len(found.misses):8}{found.share:9.2%}{found.matched:8}")
        for miss in found.misses if arguments.misses else ():
            print(f"    {miss}")


if __name__ == "__main__":
    main()

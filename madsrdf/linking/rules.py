"""Which bib fields may be linked to which authorities, and which subfields the authority controls."""

from collections.abc import Mapping
from typing import NamedTuple

from madsrdf.errors import SiteError
from madsrdf.linking.codes import Reason
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.standards.headings import KINDS, SUBDIVISIONS

ABSENT, PRESENT, EITHER = "absent", "present", "either"


class Rule(NamedTuple):
    """What the fields of one tag may be linked to."""

    authority: tuple[str, ...]
    controlled: str
    title: str = EITHER
    """Whether the authority's heading must have a $t."""


Rules = Mapping[str, Rule]

DEFAULT_RULES = {
    "100": Rule(("100",), "abcdjq", ABSENT),
    "110": Rule(("110",), "abcdgn", ABSENT),
    "111": Rule(("111",), "acdegnq", ABSENT),
    "240": Rule(("100", "110", "111"), "adfghklmnoprs", PRESENT),
    **dict.fromkeys(("600", "700", "800"), Rule(("100",), "abcdfghjklmnopqrst")),
    **dict.fromkeys(("610", "710", "810"), Rule(("110",), "abcdfghklmnoprst")),
    **dict.fromkeys(("611", "711", "811"), Rule(("111",), "acdefghklnpqst")),
    **dict.fromkeys(("130", "630", "730", "830"), Rule(("130",), "adfghklmnoprst")),
    "650": Rule(("150",), "abg"),
    "651": Rule(("151",), "ag"),
    "655": Rule(("155",), "a"),
}


def rules_with(changes: Mapping[str, object]) -> dict[str, Rule]:
    """The default rules with a site's changes: a table for a tag, or `false` to leave the tag unlinked."""
    rules = dict(DEFAULT_RULES)
    for tag, change in changes.items():
        if change is False:
            rules.pop(tag, None)
            continue
        place = f"linking.{tag}"
        if not (len(tag) == 3 and tag.isdigit() and tag >= "100") or not isinstance(change, dict):
            raise SiteError(f"{place}: write a bib's tag, and give it a table or false")
        if unknown := change.keys() - set(Rule._fields):
            raise SiteError(f"{place}: {min(unknown)} is not one of {', '.join(Rule._fields)}")
        rule = rules.get(tag, Rule((), "a"))._replace(**change)
        tags = [rule.authority] if isinstance(rule.authority, str) else rule.authority
        if (
            not isinstance(tags, list | tuple)
            or not tags
            or any(found not in ["1" + kind for kind in KINDS] for found in tags)
        ):
            raise SiteError(f'{place}: authority must list tags of authority headings, such as ["150"]')
        if not isinstance(rule.controlled, str) or not rule.controlled.replace(" ", "").isalpha():
            raise SiteError(f'{place}: controlled must be subfield codes, such as "abg"')
        if rule.title not in (ABSENT, PRESENT, EITHER):
            raise SiteError(f'{place}: title must be "{ABSENT}", "{PRESENT}" or "{EITHER}"')
        rules[tag] = Rule(tuple(tags), rule.controlled.replace(" ", ""), rule.title)
    return rules


def is_subject(tag: str) -> bool:
    return tag[0] == "6"


def refusal(tag: str, rule: Rule, authority: BriefAuthority) -> Reason | None:
    """Why the rules forbid a link from a field with this tag to this authority; None if they do not."""
    codes = {part[:1] for part in authority.marc_key[5:].split("$")}
    if authority.is_deprecated:
        return Reason.AUTHORITY_IS_DELETED
    if authority.tag not in rule.authority:
        return Reason.WRONG_KIND
    if "a" not in codes:
        return Reason.AUTHORITY_LACKS_ENTRY_ELEMENT
    if rule.title == ABSENT and "t" in codes:
        return Reason.AUTHORITY_HAS_TITLE
    if rule.title == PRESENT and "t" not in codes:
        return Reason.AUTHORITY_LACKS_TITLE
    if codes & SUBDIVISIONS and not is_subject(tag):
        return Reason.AUTHORITY_HAS_SUBDIVISIONS
    return None

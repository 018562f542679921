"""Seeing to it that a site never publishes more than before, unless its operator has said so and is told."""

import json
from collections.abc import Iterator
from pathlib import Path

from madsrdf.errors import SiteError
from madsrdf.mads.profile import Profile
from madsrdf.mapping.conventions.files import RECORD_KINDS
from madsrdf.site.settings import FILE_NAME, stated_names
from madsrdf.site.summary import Reporter


def check_withholding(directory: Path, stored: Profile, profile: Profile, reporter: Reporter) -> None:
    """A file that was cut short, or put back from an old copy, lacks the line. One that was edited has another."""
    dropped = [rule for rule in stored.withhold if not profile.authority_withholding.covers_rule(rule)]
    if dropped and "withhold" not in stated_names(directory):
        path, line = directory / FILE_NAME, f"withhold = {json.dumps(stored.withhold)}"
        if not path.exists():
            raise SiteError(
                f"{path} is missing, and without it the site would publish what it withholds. "
                f"Put it back, or write one with base_uri = {json.dumps(stored.base)} and {line}"
            )
        raise SiteError(
            f"{path} has lost its setting withhold, so the site would publish {', '.join(dropped)}. "
            f"Put back {line}, or to publish them write withhold = {json.dumps(profile.withhold)}"
        )
    if dropped:
        reporter.warning(f"withhold in {FILE_NAME} no longer covers {', '.join(dropped)}, so more may be published")
    if stored.withhold_private and not profile.withhold_private:
        reporter.warning(
            f"withhold_private in {FILE_NAME} is now false, so private notes and item fields are published"
        )
    for change in _changes_of_conventions(stored, profile):
        reporter.warning(f"{change}, so more may be published")


def _changes_of_conventions(stored: Profile, profile: Profile) -> Iterator[str]:
    """Conventions are laid over one another, so one file can uncover what another keeps private."""
    for code in sorted({*stored.own_conventions, *profile.own_conventions}):
        old, new = (one.own_conventions.get(code, {}) for one in (stored, profile))
        was, now = (
            set(one.conventions.combined((code,)).private_subfields if code in one.conventions.files else "")
            for one in (stored, profile)
        )
        keys = ["private_subfields", "based_on", "is_system"]
        # These say which records follow it, and which 5XX fields are withheld with the field that they stand for.
        if was or stored.authority_withholding.covers_published_tags:
            keys += [*RECORD_KINDS, "relationships"]
        if lost := sorted(was - now):
            yield f'The convention "{code}" no longer keeps ${" $".join(lost)} private'
        elif changed := [key for key in keys if old.get(key) != new.get(key)]:
            yield f'The convention "{code}" has changed in {" and ".join(changed)}'

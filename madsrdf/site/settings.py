"""`madsrdf.toml`. Each setting is declared once, with its default and its help."""

import json
import os
import re
import shutil
import textwrap
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields
from pathlib import Path
from typing import Any, TypeVar

from madsrdf.errors import SiteError
from madsrdf.linking.rules import rules_with
from madsrdf.mads.profile import checked_base
from madsrdf.marc.withholding import DEFAULT_WITHHOLD, Withholding
from madsrdf.site.catalogue.database import FILE_NAME as CATALOGUE_FILE
from madsrdf.site.conventions import toml_text
from madsrdf.site.flushing import sync_file
from madsrdf.site.sparql.external import client
from madsrdf.standards.iris import DEFAULT_BASE, checked_iri
from madsrdf.standards.languages import language_tag
from madsrdf.standards.schemes import Membership

FILE_NAME = "madsrdf.toml"
PENDING_NAME = "madsrdf.new"
SCHEME_KEYS = ("title", "uri", "number_prefix", "record_uri", "companion")

T = TypeVar("T")


def _setting(default: T, help: str) -> T:
    if isinstance(default, dict):
        return field(default_factory=dict, metadata={"help": help})  # type: ignore[return-value]
    return field(default=default, metadata={"help": help})


@dataclass(frozen=True)
class Settings:
    """A site's settings, with the defaults for those that its file does not give."""

    base_uri: str = _setting(DEFAULT_BASE, "What every URI begins with. Change it with: madsrdf rebuild --base-uri URI")
    title: str = _setting("Authority file", "The site's name, on its pages and in its VoID description.")
    publisher: str = _setting("", "Who publishes the data.")
    admin_email: str = _setting("", "The address to which those who harvest the site over OAI-PMH may write.")
    license: str = _setting("", "The URI or the name of the data's licence.")
    language: str = _setting("", 'The language of topics whose record has no 040 $b, such as "eng".')
    membership: str = _setting(
        Membership.CODED.value,
        'What puts a record in another\'s scheme: "coded" for its code alone, "numbered" for its number as well.',
    )
    withhold: Sequence[str] = _setting(
        DEFAULT_WITHHOLD, 'Tags and subfields that are never published, such as "375" or "371$a$m".'
    )
    withhold_private: bool = _setting(
        True, "Whether the private notes, local notes and item and order fields of bibs are withheld as well."
    )
    skip_checks: Sequence[str] = _setting((), "Rules that madsrdf check leaves out.")
    embedded_store: bool = _setting(
        True, "False to build no triple store. SPARQL is then answered by [external_store], or not at all."
    )
    query_seconds: float = _setting(30.0, "How long a SPARQL query may run.")
    query_memory_mb: int = _setting(1024, "How much memory a SPARQL query may use.")
    query_result_mb: int = _setting(64, "How large a SPARQL result may be.")
    query_processes: int = _setting(2, "How many SPARQL queries each server process runs at a time.")
    cache_seconds: int = _setting(
        0, "How long proxies and browsers may reuse an answer without asking whether it has changed."
    )
    read_only: bool = _setting(False, "True for a replica: nothing may change the site.")
    schemes: Mapping[str, Mapping[str, str]] = _setting({}, "Authority codes to add or override, as [schemes.CODE].")
    linking: Mapping[str, object] = _setting({}, "Changes to the rules for linking bib fields, as [linking.TAG].")
    external_store: Mapping[str, str] = _setting(
        {}, "A triple store to keep in step and to answer SPARQL from, as [external_store]."
    )

    @property
    def has_sparql(self) -> bool:
        return self.embedded_store or bool(self.external_store)


def read_settings(directory: Path) -> Settings:
    path, given = directory / FILE_NAME, _given(directory)
    # A first load writes base_uri into a file that has nothing, just after its commit; hence the second look.
    is_of_a_site = (directory / CATALOGUE_FILE).exists() and not (directory / PENDING_NAME).exists()
    if not given and is_of_a_site and path.exists() and not _given(directory):
        raise SiteError(
            f"{path} has no settings, so it may have been emptied by mistake. Put it back from a backup, "
            "or write at least the site's base_uri in it, with any withhold that it had"
        )
    try:
        return _checked(given)
    except SiteError as error:
        raise SiteError(f"{path}: {error}") from None


def stated_names(directory: Path) -> set[str]:
    """The settings that the file gives, and does not leave to their defaults."""
    return set(_given(directory))


def _given(directory: Path) -> dict[str, Any]:
    path = directory / FILE_NAME
    try:
        return tomllib.loads(toml_text(path))
    except FileNotFoundError:
        return {}
    except OSError as error:
        raise SiteError(f"{path} cannot be read: {error.strerror}") from None
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise SiteError(f"{path} is not valid TOML in UTF-8: {error}") from None


def _checked(given: dict[str, Any]) -> Settings:
    defaults = vars(Settings())
    for name, value in given.items():
        if name not in defaults:
            raise SiteError(f'"{name}" is not a setting; the settings are {", ".join(defaults)}')
        _check_type(name, value, defaults[name])
    given["base_uri"] = checked_base(given.get("base_uri", DEFAULT_BASE))
    settings = Settings(**given)
    Withholding(settings.withhold)
    rules_with(settings.linking)
    client.check_settings(settings.external_store)
    if settings.language and not language_tag(settings.language):
        raise SiteError(f'language: "{settings.language}" is not a language code, such as "eng" or "fr"')
    if settings.membership not in tuple(Membership):
        raise SiteError(f'membership: "{settings.membership}" must be {" or ".join(Membership)}')
    for code, scheme in settings.schemes.items():
        _check_scheme(code, scheme)
    return settings


def _check_scheme(code: str, scheme: object) -> None:
    if not isinstance(scheme, dict) or scheme.keys() - set(SCHEME_KEYS) or not _are_texts(scheme.values()):
        raise SiteError(f"schemes.{code} must be a table of texts, with any of {', '.join(SCHEME_KEYS)}")
    for key in scheme.keys() & {"uri", "record_uri"}:
        if checked_iri(scheme[key]) != scheme[key]:
            raise SiteError(f'schemes.{code}: {key} "{scheme[key]}" is not a URI')


def _are_texts(values: Iterable[object]) -> bool:
    return all(isinstance(value, str) for value in values)


def _check_type(name: str, value: Any, default: object) -> None:
    if isinstance(default, tuple):
        fits = isinstance(value, list) and _are_texts(value)
        kind = "a list of texts in quotes"
    elif isinstance(default, bool | str | dict):
        fits = isinstance(value, type(default))
        kind = {bool: "true or false", str: "a text in quotes", dict: "a table"}[type(default)]
    else:
        fits = type(value) in (int, type(default)) and (0 < value < 1e9 or value == default)
        kind = f"a {'' if isinstance(default, float) else 'whole '}number {'above zero' if default else 'from 0 up'}"
    if not fits:
        raise SiteError(f"{name} must be {kind}")


def stage_base(directory: Path, base: str) -> None:
    """Write the settings anew beside the old, with this `base_uri` and the rest as their owner wrote it."""
    path, pending = directory / FILE_NAME, directory / PENDING_NAME
    line = f"base_uri = {json.dumps(base)}"
    text = toml_text(path) if path.exists() else _template()
    text, found = re.subn(r"""(?m)^[ \t]*["']?base_uri["']?[ \t]*=.*$""", lambda _: line, text, count=1)
    pending.write_text(text if found else f"{line}\n{text}", encoding="utf-8")
    sync_file(pending)


def use_staged(directory: Path) -> None:
    path, pending = directory / FILE_NAME, directory / PENDING_NAME
    if path.exists():
        shutil.copymode(path, pending)
    os.replace(pending, path)


def _template() -> str:
    paragraphs = []
    for setting in fields(Settings):
        lines = [f"# {line}" for line in textwrap.wrap(setting.metadata["help"], 100)]
        if setting.default is not MISSING:
            lines.append(f"{'' if setting.name == 'base_uri' else '# '}{setting.name} = {json.dumps(setting.default)}")
        paragraphs.append("\n".join(lines))
    return "\n\n".join(paragraphs) + "\n"

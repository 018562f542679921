import re
import shutil
from dataclasses import fields

import click
import rdflib

import madsrdf
from madsrdf.cli import main
from madsrdf.site.settings import Settings, read_settings
from tests.corpus import DATA, ROOT

README = (ROOT / "README.md").read_text("utf-8")


def commands(group, prefix=""):
    for name, command in group.commands.items():
        yield from commands(command, f"{name} ") if isinstance(command, click.Group) else [(prefix + name, command)]


def test_every_command_and_option_is_documented():
    page = (ROOT / "docs/commands.md").read_text("utf-8")
    for name, command in commands(main):
        assert f"madsrdf {name}" in page
        flags = [flag for parameter in command.params for flag in parameter.opts if flag.startswith("--")]
        assert [flag for flag in flags if flag not in page] == [], name


def test_every_setting_is_documented():
    page = (ROOT / "docs/settings.md").read_text("utf-8")
    assert [setting.name for setting in fields(Settings) if f"| `{setting.name}` |" not in page] == []


def test_every_public_name_is_documented():
    page = (ROOT / "docs/python.md").read_text("utf-8")
    names = [*madsrdf.__all__, *(name for name in vars(madsrdf.Site) if not name.startswith("_"))]
    assert [name for name in names if name not in page] == []


def test_the_settings_in_the_docs_are_valid(tmp_path):
    examples = [
        found
        for page in (ROOT / "docs").glob("*.md")
        for found in re.findall(r"```toml\n(.*?)```", page.read_text("utf-8"), re.S)
    ]
    for example in [*examples, (ROOT / "docs/sample-settings.toml").read_text("utf-8")]:
        (tmp_path / "madsrdf.toml").write_text(example)
        assert read_settings(tmp_path) != Settings()


def test_links_between_pages_lead_somewhere_and_the_readme_lists_every_page():
    pages = sorted((ROOT / "docs").glob("*.md"))
    for page in [ROOT / "README.md", *pages]:
        targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
        assert [target for target in targets if not (page.parent / target).exists()] == [], page
    assert [page.name for page in pages if f"(docs/{page.name})" not in README] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_to_sections_name_a_heading():
    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md")]:
        for name, anchor in re.findall(r"\]\(([\w./-]+\.md|)#([^)]+)\)", page.read_text("utf-8")):
            assert anchor in anchors(page.parent / name if name else page), f"{page.name} links to {name}#{anchor}"


def test_the_python_examples_run_on_the_sample_library(tmp_path, monkeypatch, capsys):
    shutil.copytree(DATA, tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.S):
        exec(example, names)
    assert len(names["graph"]) > 0
    assert "Austen, Jane, 1775-1817" in capsys.readouterr().out.splitlines()
    assert names["app"].test_client().get("/health").status_code == 200


def test_the_readmes_record_is_in_the_sample_and_gives_its_turtle(tmp_path):
    [marc], [turtle] = (re.findall(rf"```{kind}\n(.*?)```", README, re.S) for kind in ("text", "turtle"))
    assert set(marc.splitlines()) <= set((DATA / "names.mrk").read_text("utf-8").splitlines())
    site = madsrdf.Site(tmp_path)
    site.load(DATA)
    prefixes = "".join(f"@prefix {prefix}: <{uri}> ." for prefix, uri in site.graph.namespaces())
    shown = rdflib.Graph().parse(data=prefixes + turtle, format="turtle")
    published = rdflib.Graph().parse(data=b"".join(site.dump("nt")), format="nt")
    assert len(shown) > 8
    assert [triple for triple in shown if triple not in published] == []

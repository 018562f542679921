"""Mapping a subfield takes one row and nothing else."""

from tests.project_copy import ProjectCopy

# MARC 21 has no 399, so no real row will ever claim it.
ROW = """    Attribute(
        "399 $a",
        name="binding",
        label="Bound in",
        rdf="mx:binding",
        said_of=AUTHORITY,
        example="399 __ $aVellum",
    ),
]
"""
CHECK = """
import madsrdf
from lxml import html
from tests.conversions import Converted
from tests.mapping.examples import listed
from tests.records import authority, stream

marc = authority("a1", "130  0$aPsalter", "399   $aVellum$vColophon", "880   $6399-01$aПергамент")
mads = Converted(marc, to="mads").text
assert "<mx:value>Vellum</mx:value>" in mads
for source in (marc, mads):
    assert Converted(source).values(":a1", "mx:binding") == ["Vellum", "Пергамент"]
    assert Converted(source).has(":a1 mx:statement/madsrdf:hasSource/madsrdf:citationSource 'Colophon'")
    for rule in ("399", "399$a"):
        assert not Converted(source, withhold=[rule]).has("?any mx:binding ?value")
madsrdf.Site("site").load(stream(marc))
page = madsrdf.create_app("site").test_client().get("/authorities/local/a1.html")
assert listed(html.fromstring(page.text), "Bound in") == ["Vellum", "Пергамент"]
"""


def test_a_new_row_is_converted_shown_withheld_tested_and_documented(tmp_path):
    project = ProjectCopy(tmp_path)
    project.edit("madsrdf/mapping/attributes/works.py", lambda table: table.removesuffix("]\n") + ROW)
    project.write("check.py", CHECK)
    run = project.python
    checked = run("check.py")
    assert checked.returncode == 0, checked.stderr
    stale = run("-m", "pytest", "tests/mapping/test_docs.py", "-k", "tables")
    assert stale.returncode == 1 and "run: python docs/update_tables.py" in stale.stdout

    run("docs/update_tables.py")
    row = "| 399 $a | Bound in | `mx:binding` | `mx:binding` | authority | text |"
    assert row in (tmp_path / "docs/mapping.md").read_text("utf-8").splitlines()
    tested = run("-m", "pytest", "-v", "tests/mapping", "-k", "binding-work or 399 or tables or documented_tags")
    assert tested.returncode == 0, tested.stdout
    assert "under_its_label[binding-work] PASSED" in tested.stdout and "no_others[399 $a] PASSED" in tested.stdout

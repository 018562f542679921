"""What import-linter cannot see of the layout that CONTRIBUTING.md describes."""

import ast
import re

from tests.corpus import ROOT

PACKAGE = ROOT / "madsrdf"
MODULES = {path.relative_to(PACKAGE).as_posix(): path.read_text("utf-8") for path in PACKAGE.rglob("*.py")}


def modules_with(pattern):
    return {name for name, text in MODULES.items() if re.search(pattern, text)}


def test_every_module_and_class_says_what_it_is_for():
    silent = [
        f"{name} {getattr(node, 'name', '')}"
        for name, text in MODULES.items()
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Module | ast.ClassDef) and not ast.get_docstring(node)
    ]
    assert silent == []


def test_only_the_catalogue_runs_sql():
    running = modules_with(r"\.execute(many|script)?\(")
    assert running and all(name.startswith("site/catalogue/") for name in running)


def test_the_web_app_and_the_commands_never_touch_a_connection():
    assert {name.partition("/")[0] for name in modules_with(r"\.database\b")} == {"site"}


def test_statements_name_their_columns():
    of_sparql = {"site/sparql/mistakes/explaining.py"}
    assert modules_with(r"SELECT (\w+\.)?\*|INTO \w+ VALUES") - of_sparql <= {"site/catalogue/migrations/format_2.py"}

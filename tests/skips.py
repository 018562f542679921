"""The pytest plugin that skips a test for what it lacks, and ends the run by saying what was left out."""

import textwrap
from collections import defaultdict

import pytest

from tests.optional import NEEDS, checks_left_out


class Skips:
    def __init__(self, are_failures):
        self._are_failures = are_failures
        self._skipped = defaultdict(set)
        self._checked_less = defaultdict(set)

    def pytest_collection_modifyitems(self, items):
        for item in items:
            lacking = [name for mark in item.iter_markers("needs") for name in mark.args if not NEEDS[name].is_met]
            # Installing the rest would not help a test that this platform cannot run.
            lacking = [name for name in lacking if NEEDS[name].is_of_platform] or lacking
            if lacking:
                # Properties travel with a test's report, so they reach the summary from parallel workers too.
                item.user_properties.append(("lacks", lacking))
                item.add_marker(pytest.mark.skip(reason="needs " + "; ".join(NEEDS[name].what for name in lacking)))

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self, item):
        if checks_left_out:
            item.user_properties.append(("checks left out", sorted(checks_left_out)))
            checks_left_out.clear()
        return (yield)

    def pytest_runtest_logreport(self, report):
        properties = defaultdict(list)
        for key, names in getattr(report, "user_properties", ()):
            properties[key].append(names)
        if report.skipped and not hasattr(report, "wasxfail"):
            for names in properties["lacks"] or [[report.longrepr[2]]]:
                for name in names:
                    self._skipped[name].add(report.nodeid)
        for names in properties["checks left out"]:
            for name in names:
                self._checked_less[name].add(report.nodeid)

    pytest_collectreport = pytest_runtest_logreport

    def _causes(self):
        found = self._skipped.keys() | self._checked_less.keys()
        return [name for name in NEEDS if name in found] + sorted(found - NEEDS.keys())

    def _fails_the_run(self):
        return self._are_failures and any(not (name in NEEDS and NEEDS[name].is_of_platform) for name in self._causes())

    def pytest_sessionfinish(self, session):
        if self._fails_the_run() and session.exitstatus == pytest.ExitCode.OK:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED

    def pytest_terminal_summary(self, terminalreporter, config):
        if config.option.collectonly:
            return
        write = terminalreporter.write_line
        if not (causes := self._causes()):
            write("No test was skipped, and no check was left out.")
            return
        terminalreporter.section("what this run left out")
        for name in causes:
            what, how_to_get = (NEEDS[name].what, NEEDS[name].how_to_get) if name in NEEDS else (None, name)
            write(f"Missing: {what}." if what else "A cause that tests/optional.py does not list.", bold=True)
            for line in textwrap.wrap(f"{self._cost(name)} {how_to_get}", 76, break_on_hyphens=False):
                write(f"    {line}")
        write("A test that lacks two things is counted under both. See docs/testing.md.")
        if self._fails_the_run():
            write("The run fails, because --no-skips allows only what the platform lacks.", red=True)

    def _cost(self, name):
        costs = []
        if skipped := len(self._skipped.get(name, ())):
            costs.append(f"{skipped} {'test was' if skipped == 1 else 'tests were'} skipped.")
        if ran := len(self._checked_less.get(name, ())):
            costs.append(f"{ran} {'test' if ran == 1 else 'tests'} ran WITHOUT validating output against it.")
        return " ".join(costs)

import codecs
import locale
import signal

import pytest
from hypothesis import HealthCheck, settings

from tests.linking.library import Library
from tests.skips import Skips

# A shell's background job ignores Ctrl-C, and so would the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail if anything is left out, but for the platform")


def pytest_configure(config):
    if codecs.lookup(locale.getpreferredencoding(False)).name != "utf-8":
        raise pytest.UsageError("the tests read and write their own files as UTF-8; run: python -X utf8 -m pytest")
    config.pluginmanager.register(Skips(are_failures=config.getoption("--no-skips")))


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path / "site")

import signal

import pytest
from hypothesis import HealthCheck, settings

from tests.linking.library import Library

# A shell's background job ignores Ctrl-C, and so would the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path / "site")

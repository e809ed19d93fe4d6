import sys

import pytest
from hypothesis import HealthCheck, settings

from tests.support import SHARED, unavailable

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# Hypothesis also draws the constants of whatever project modules are loaded. A seeded test would
# then depend on which tests ran before it, so keep that pool as it starts: empty. The
# lowest version that we support has no such pool.
if providers := sys.modules.get("hypothesis.internal.conjecture.providers"):
    providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture(scope="session")
def shared():
    """The folder of public data files beside the checkout."""
    if not (SHARED / "data").is_dir():
        unavailable("the public data files in ../shared are not here")
    return SHARED

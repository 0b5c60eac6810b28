import os

import pytest
from hypothesis import settings

from support import Sandbox

settings.register_profile("caleta", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("caleta")
# Tests already run side by side, and small matrices gain nothing from more threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture
def sandbox(tmp_path):
    """An empty project, in a folder whose name has a space and an accent."""
    return Sandbox(tmp_path / "evaluación anual")


@pytest.fixture
def toy(sandbox):
    """A project with one tiny report, ``toy``, that builds in about a second."""
    return sandbox.add_toy()

from pathlib import Path

import pytest

SHARED = Path(__file__).parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of public ontologies and worked cases beside the checkout."""
    if not (SHARED / "corpus").is_dir():
        pytest.skip("the corpus is not beside the checkout")
    return SHARED

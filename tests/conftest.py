from pathlib import Path

import pytest

pytest.register_assert_rewrite("backends")

SHARED = Path(__file__).parents[2] / "shared"


def pytest_addoption(parser):
    parser.addoption("--round", type=int, default=0, help="each round gives the oracle tests seeds of its own")


def pytest_configure(config):
    config.addinivalue_line("markers", "oracle(seeds): compares a shortcut with the plain way, once for each seed")


def pytest_generate_tests(metafunc):
    if marker := metafunc.definition.get_closest_marker("oracle"):
        count = marker.kwargs["seeds"]
        first = metafunc.config.getoption("round") * count
        metafunc.parametrize("seed", range(first, first + count))


@pytest.fixture(scope="session")
def shared():
    """The folder of public ontologies and worked cases beside the checkout."""
    if not (SHARED / "corpus").is_dir():
        pytest.skip("the corpus is not beside the checkout")
    return SHARED

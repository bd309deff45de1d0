import pytest

from tests.store.driver import new_search


@pytest.fixture
def path(tmp_path):
    """A new search to 8 vertices."""
    return new_search(tmp_path / "search.sqlite")

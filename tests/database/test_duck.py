import duckdb
import pytest

from lode_rdf.database.duck import DuckDb
from lode_rdf.errors import LimitError

THREADS = "SELECT current_setting('threads')"


class Cramped:
    """A connection on which a table can be made only with so few threads."""

    def __init__(self, connection, most_threads):
        self._connection, self._most_threads = connection, most_threads

    def execute(self, sql, *parameters):
        if sql.startswith("CREATE") and self._connection.execute(THREADS).fetchone()[0] > self._most_threads:
            raise duckdb.OutOfMemoryException("failed to pin block")
        return self._connection.execute(sql, *parameters)

    def __getattr__(self, name):
        return getattr(self._connection, name)


@pytest.fixture
def db():
    db = DuckDb()
    db._connection.execute("SET threads = 2")
    yield db
    db.close()


def test_what_does_not_fit_is_tried_on_one_thread(db):
    db._connection = Cramped(db._connection, most_threads=1)
    db.store("numbers", "SELECT 7 AS number")
    assert db.column("SELECT number FROM numbers") == [7]
    assert db._connection.execute(THREADS).fetchone() == (2,)


def test_what_never_fits_names_the_flag(db):
    db._connection = Cramped(db._connection, most_threads=0)
    with pytest.raises(LimitError, match="--memory"):
        db.store("numbers", "SELECT 7 AS number")

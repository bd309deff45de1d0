"""Classes without code, classes closed under pivot-minors only, and matroids."""

from alembic import op

revision = "0002"
down_revision = "0001"

TABLES = """
CREATE TABLE definition (
    id INTEGER NOT NULL,
    parts TEXT NOT NULL,
    relation TEXT NOT NULL,
    frontier_of TEXT NOT NULL,
    describe_all INTEGER NOT NULL,
    tests_chain INTEGER NOT NULL,
    PRIMARY KEY (id),
    CHECK (id = 1)
) STRICT;

CREATE TABLE matroids (
    "key" TEXT NOT NULL,
    dual INTEGER NOT NULL,
    rank INTEGER NOT NULL,
    self_dual INTEGER NOT NULL,
    matrix TEXT NOT NULL,
    name TEXT,
    PRIMARY KEY ("key", dual)
) WITHOUT ROWID, STRICT;
"""


def upgrade() -> None:
    for statement in TABLES.split(";")[:-1]:
        op.execute(statement)

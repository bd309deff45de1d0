"""The first format."""

from alembic import op

revision = "0001"
down_revision = None

TABLES = """
CREATE TABLE search (
    id INTEGER NOT NULL,
    class_name TEXT NOT NULL,
    class_digest TEXT NOT NULL,
    chain TEXT NOT NULL,
    method TEXT NOT NULL,
    key_scheme TEXT NOT NULL,
    key_fingerprint TEXT NOT NULL,
    max_vertices INTEGER NOT NULL,
    keep_last_frontier INTEGER NOT NULL,
    bound INTEGER,
    PRIMARY KEY (id),
    CHECK (id = 1)
) STRICT;

CREATE TABLE stages (
    id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    task TEXT NOT NULL,
    fills TEXT NOT NULL,
    state TEXT NOT NULL,
    vertices INTEGER NOT NULL,
    position INTEGER NOT NULL,
    chunk_size INTEGER NOT NULL,
    source_table TEXT,
    source_vertices INTEGER,
    UNIQUE (task, vertices),
    CHECK (state IN ('waiting', 'cut', 'done'))
) STRICT;

CREATE TABLE workers (
    id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    pid INTEGER NOT NULL,
    cores INTEGER DEFAULT 0 NOT NULL,
    lock_seconds REAL DEFAULT 0 NOT NULL
) STRICT;

CREATE TABLE chunks (
    id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    stage INTEGER NOT NULL,
    low TEXT NOT NULL,
    state TEXT NOT NULL,
    high TEXT,
    inputs INTEGER NOT NULL,
    attempt INTEGER DEFAULT 0 NOT NULL,
    failures INTEGER DEFAULT 0 NOT NULL,
    owner INTEGER,
    error TEXT,
    cpu_seconds REAL DEFAULT 0 NOT NULL,
    kernel_seconds REAL DEFAULT 0 NOT NULL,
    CHECK (state IN ('pending', 'running', 'done', 'failed')),
    CHECK ((state = 'running') = (owner IS NOT NULL)),
    FOREIGN KEY(stage) REFERENCES stages (id) ON DELETE CASCADE,
    FOREIGN KEY(owner) REFERENCES workers (id)
) STRICT;
CREATE INDEX chunks_by_stage ON chunks (stage, state);
CREATE INDEX chunks_by_state ON chunks (state);

CREATE TABLE counters (
    chunk INTEGER NOT NULL,
    name TEXT NOT NULL,
    value INTEGER NOT NULL,
    PRIMARY KEY (chunk, name),
    FOREIGN KEY(chunk) REFERENCES chunks (id) ON DELETE CASCADE
) WITHOUT ROWID, STRICT;

CREATE TABLE children (
    id INTEGER NOT NULL,
    shelf TEXT NOT NULL,
    first_key TEXT NOT NULL,
    last_key TEXT NOT NULL,
    vertices INTEGER NOT NULL,
    chunk INTEGER NOT NULL,
    size INTEGER NOT NULL,
    run BLOB NOT NULL,
    PRIMARY KEY (id)
) STRICT;
CREATE INDEX children_by_shelf ON children (shelf, vertices, chunk, first_key, last_key, size);

CREATE TABLE obstructions (
    relation TEXT NOT NULL,
    "key" TEXT NOT NULL,
    local_key TEXT NOT NULL,
    graph6 TEXT NOT NULL,
    edges INTEGER NOT NULL,
    bipartite INTEGER NOT NULL,
    graphs INTEGER NOT NULL,
    pivot_classes INTEGER NOT NULL,
    automorphisms INTEGER NOT NULL,
    class_automorphisms INTEGER NOT NULL,
    contains TEXT NOT NULL,
    PRIMARY KEY (relation, "key")
) WITHOUT ROWID, STRICT;

CREATE TABLE names (
    relation TEXT NOT NULL,
    "key" TEXT NOT NULL,
    graph6 TEXT NOT NULL,
    name TEXT NOT NULL,
    position INTEGER NOT NULL,
    PRIMARY KEY (relation, "key")
) WITHOUT ROWID, STRICT;
"""

SHELVES = "frontier", "pivot_frontier", "pivot_parents", "candidates", "vertex_minors", "pivot_minors"


def upgrade() -> None:
    for statement in TABLES.split(";")[:-1]:
        op.execute(statement)
    for shelf in SHELVES:
        op.execute(
            f'CREATE TABLE {shelf} (vertices INTEGER NOT NULL, "key" TEXT NOT NULL, '
            'PRIMARY KEY (vertices, "key")) WITHOUT ROWID, STRICT'
        )

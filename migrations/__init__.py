"""The Alembic migrations that build and upgrade a database."""

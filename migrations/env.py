"""Alembic's entry point. `rwd2.store.schema` passes in a connection whose transaction is open."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], transactional_ddl=True)
context.run_migrations()

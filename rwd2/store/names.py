"""The published names of obstructions. Only the views read them."""

from collections.abc import Mapping

from sqlalchemy import Connection, insert, select

from rwd2.published.lists import PublishedGraph
from rwd2.store import tables


def are_stored(snapshot: Connection) -> bool:
    return snapshot.execute(select(tables.names).limit(1)).first() is not None


def store(connection: Connection, relation: str, by_key: Mapping[str, PublishedGraph]) -> None:
    rows = [
        {"relation": relation, "key": key, "name": graph.name, "graph6": graph.graph6, "position": position}
        for position, (key, graph) in enumerate(by_key.items())
    ]
    connection.execute(insert(tables.names).prefix_with("OR REPLACE"), rows)

"""What identifies the rules that make keys. Keys compare only when made by the same rules."""

from rwd2.errors import InputError, LimitError

KEY_SCHEME = "rwd2-1"

KEY_FINGERPRINT = "f895e4d44c51b2b5"
"""What `rwd2.keys.canonical.key_fingerprint` must give. With it, `init-db` need not compile."""

MAX_KEY_VERTICES = 24
MAX_SYMBOLS = 3 * MAX_KEY_VERTICES


def check_key_order(order: int) -> None:
    """Refuse a graph that is too large for a key."""
    if order > MAX_KEY_VERTICES:
        raise LimitError(f"the graph has {order} vertices, but keys take at most {MAX_KEY_VERTICES}.")


def require_same_keys(holder: object, scheme: str, fingerprint: str) -> None:
    """Refuse a file whose keys do not compare with this rwd2's."""
    for what, theirs, ours in ("scheme", scheme, KEY_SCHEME), ("fingerprint", fingerprint, KEY_FINGERPRINT):
        if theirs != ours:
            raise InputError(
                f"{holder} has key {what} {theirs}, not {ours}, so its keys follow other rules.",
                remedy="Use the rwd2 that made it, or start again in a new file.",
            )

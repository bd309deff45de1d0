"""What identifies the rules that make keys. Keys compare only when made by the same rules."""

KEY_SCHEME = "rwd2-1"

KEY_FINGERPRINT = "f895e4d44c51b2b5"
"""What `rwd2.equivalence.keys.key_fingerprint` must give. With it, `init-db` need not compile."""

MAX_KEY_VERTICES = 24
MAX_SYMBOLS = 3 * MAX_KEY_VERTICES

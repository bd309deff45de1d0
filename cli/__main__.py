"""`python -m rwd2.cli` is the `rwd2` command."""

from .main import main

main()

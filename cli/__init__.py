"""The command line. Each command parses, calls the library and prints."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before numpy loads: its idle threads only spin

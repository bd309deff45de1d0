"""The command line. Each command parses, calls the library and prints."""

import gc
import os

gc.set_threshold(50_000)  # at Python's 700, collecting takes a quarter of start-up and of compiling
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # before numpy loads: its idle threads only spin

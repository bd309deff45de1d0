"""The version of rwd2, written once."""

VERSION = "0.1.0"

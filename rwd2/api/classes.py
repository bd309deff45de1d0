"""Classes of graphs."""

from rwd2.classes.registry import FAMILIES, MAX_K


def builtin_classes() -> dict[str, str]:
    """Return what each family of built-in classes holds, by its name."""
    return {
        family.pattern: family.about + f" K runs from 1 to {MAX_K}." * ("K" in family.pattern)
        for family in FAMILIES
    }

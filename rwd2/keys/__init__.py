"""Isotropic systems: words, canonical keys, automorphisms, pivot classes, and the bridge to nauty."""

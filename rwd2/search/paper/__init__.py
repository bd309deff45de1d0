"""The computation of Oum's paper, as published."""

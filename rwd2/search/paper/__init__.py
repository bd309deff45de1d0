"""The computation as the paper describes it: every prime extension, nauty, and two separate searches."""

"""Checks of other people's work: cubature rules and floating-point programs."""

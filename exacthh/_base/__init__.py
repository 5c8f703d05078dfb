"""Polynomials, enclosures, errors and limits: what every other layer builds on."""

"""Touchstone files and scikit-rf networks."""

"""The exact solution of the flanged rectangular waveguide antenna."""

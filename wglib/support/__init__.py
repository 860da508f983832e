"""Plain helpers that know nothing of waveguides."""

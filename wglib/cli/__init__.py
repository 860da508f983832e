"""The ``wglib`` command."""

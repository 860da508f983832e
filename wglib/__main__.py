"""``python -m wglib`` is the ``wglib`` command."""

from .cli.options import main

if __name__ == "__main__":
    raise SystemExit(main())

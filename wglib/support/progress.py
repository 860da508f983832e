"""A progress bar that appears only when the work takes a while."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress(title: str, total: int, unit: str) -> Iterator[Callable[[int], object]]:
    """Yield a function that advances the bar. TQDM_DISABLE=1 in the environment hides it."""
    try:
        from tqdm import tqdm
    except ImportError:  # an install without dependencies still computes
        yield lambda _: None
        return
    with tqdm(desc=title, total=total, unit=unit, delay=1, leave=False, miniters=0) as bar:
        yield bar.update

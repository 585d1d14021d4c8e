"""Where the shipped files are, and writing a file whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

PARTIAL_PREFIX = ".partial-"


def shipped(*parts: str) -> Path:
    """A file under config/, data/ or workflow/: inside the package once installed, else here."""
    return _shipped_root().joinpath(*parts)


@cache
def _shipped_root() -> Path:
    package = Path(__file__).resolve().parents[1]
    installed = package / "_shipped"
    return installed if installed.is_dir() else package.parents[1]


@contextmanager
def written_whole(path: Path) -> Iterator[Path]:
    """A scratch path with the same suffix, which becomes `path` only if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"{PARTIAL_PREFIX}{os.urandom(4).hex()}{path.suffix}")
    try:
        yield partial
        partial.replace(path)
    except OSError as error:
        if error.filename in (None, str(partial)):
            error.filename = str(path.absolute())
        raise
    finally:
        partial.unlink(missing_ok=True)

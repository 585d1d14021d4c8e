"""Where a result's weather came from, in the words that every table, figure and page uses."""

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from tiltrisk.core.arrays import Flags
from tiltrisk.weather.series import GRID_CELL

if TYPE_CHECKING:
    import xarray as xr

MADE_UP = ("synthetic", "estimated")
"""The sources whose irradiance nobody observed. Every other one counts as real."""

_ONE_AND_MANY = {
    "file": ("weather file", "weather files"),
    "grid": ("from gridded weather", "from gridded weather"),
    "bundled": ("bundled real year", "bundled real years"),
    "synthetic": ("synthetic", "synthetic"),
    "estimated": ("estimated", "estimated"),
}


def is_real(dataset: "xr.Dataset") -> Flags:
    """By city: whether its weather is neither synthetic nor estimated."""
    return np.array([source not in MADE_UP for source in _texts(dataset, "source")], dtype=bool)


def with_provenance(dataset: "xr.Dataset", *names: str) -> "xr.Dataset":
    """Only these variables, and those that say where the weather came from."""
    said = [name for name in ("source", "source_detail", "credit") if name in dataset]
    return dataset[[*names, *said]]


def source_summary(dataset: "xr.Dataset") -> str:
    """Such as "Weather: 31 bundled real years, 189 synthetic", with no full stop."""
    sources = _texts(dataset, "source")
    if "file" in sources and "source_detail" in dataset:
        sources = [
            "grid" if source == "file" and GRID_CELL in detail else source
            for source, detail in zip(sources, _texts(dataset, "source_detail"), strict=True)
        ]
    return summarise_sources(sources)


def summarise_sources(sources: Iterable[str]) -> str:
    """`source_summary` of some cities' sources. Real weather comes first."""
    counts = Counter(sources)
    parts = []
    for source in sorted(counts, key=lambda source: (source in MADE_UP, -counts[source], source)):
        one, many = _ONE_AND_MANY.get(source, (f"from {source}",) * 2)
        parts.append(f"{counts[source]:,} {one if counts[source] == 1 else many}")
    return f"Weather: {', '.join(parts) or 'none'}"


def credits(dataset: "xr.Dataset") -> list[str]:
    """The lines that the weather's owners ask for, once each, the most used first."""
    counts = Counter(line.strip() for line in _texts(dataset, "credit") if line.strip())
    return sorted(counts, key=lambda line: (-counts[line], line))


def _texts(dataset: "xr.Dataset", name: str) -> list[str]:
    # An analysis that found nothing to do saves no variables.
    return [str(text) for text in np.ravel(dataset[name].values)] if name in dataset else []

"""Results that a worker reads once for all its tables and figures, if they are small."""

from pathlib import Path

import xarray as xr

from tiltrisk.outputs.results import Results, open_study

_LARGEST_KEPT = 32 << 20  # bytes in memory, for each file
_kept: dict[Path, tuple[tuple[int, ...], xr.Dataset]] = {}


class KeptResults(Results):
    """Each has its own copy of the values, so no job can change what the next one sees."""

    def _open(self, name: str) -> xr.Dataset:
        path = (self.folder / name).absolute()
        if not path.exists():
            return open_study(path)
        status = path.stat()
        state = status.st_ino, status.st_size, status.st_mtime_ns
        if path not in _kept or _kept[path][0] != state:
            opened = open_study(path)
            if opened.nbytes > _LARGEST_KEPT:
                return opened
            with opened:
                _kept[path] = state, opened.load()
        kept = _kept[path][1]
        return kept.assign({key: _copied(kept.variables[key]) for key in kept.data_vars})


def _copied(kept: xr.Variable) -> xr.Variable:
    """xarray's own copies go through a text variable word by word."""
    return xr.Variable(kept.dims, kept.values.copy(), kept.attrs, kept.encoding, fastpath=True)

"""Writing the netCDF files. study.nc goes some cities at a time, so that memory stays small."""

import json
import sys
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from math import prod
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr

from tiltrisk.analysis.case import Record
from tiltrisk.core.files import written_whole
from tiltrisk.core.paths import file_names
from tiltrisk.outputs.variables import COORDINATES, FORMAT_VERSION, VARIABLES, Variable

_MOST_CITIES_AT_ONCE, _VALUES_AT_ONCE = 256, 250_000
# A model's name is saved as characters: netCDF cannot compress strings, and xarray reads them all
# as soon as it opens the file.
_TYPES: dict[str, Any] = {"number": "f8", "count": "i4", "flag": "i1", "text": str, "model": "S1"}
_SENTENCES = ("source_detail", "credit", "extra")  # long, and so also saved as characters
_LETTERS = "model_name_length"
_COMPRESSED: dict[str, Any] = {"compression": "zlib", "complevel": 1, "shuffle": True}
_SMALLEST_COMPRESSED = 4096  # bytes; a compressed variable has an index of nearly that size


def file_attributes(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "Conventions": "CF-1.11",
        "title": "Deviation rates and risks of solar transposition models",
        "source": f"tiltrisk {version('tiltrisk')}",
        "references": "Abdulwahab et al. (2023), Meeting Solar Energy Demands: Significance of "
        "Transposition Models for Solar Irradiance",
        "format_version": FORMAT_VERSION,
        "settings": json.dumps(
            {key: file_names(value) for key, value in settings.items()}, ensure_ascii=False
        ),
        "versions": json.dumps({name: version(name) for name in ("tiltrisk", "numpy", "pvlib")}),
    }


@contextmanager
def _written_whole(path: Path) -> Iterator[Path]:
    """As `written_whole`. The netCDF library reports a full disk as a RuntimeError."""
    try:
        with written_whole(path) as partial:
            yield partial
    except RuntimeError as error:
        if "NetCDF" not in str(error):
            raise
        raise OSError(None, str(error), str(path)) from error


def write_dataset(
    path: Path,
    dataset: xr.Dataset,
    settings: Mapping[str, Any],
    pieces: Iterable[Mapping[str, xr.Variable]] = (),
) -> None:
    """`pieces` hold further variables of numbers, for the cities in their order."""
    encoding = {name: _encoding(variable) for name, variable in dataset.variables.items()}
    described = dataset.assign_attrs(file_attributes(settings) | dataset.attrs)
    with _written_whole(path) as partial:
        described.to_netcdf(partial, engine="netcdf4", encoding=encoding)
        first = 0
        for piece in pieces:
            with netCDF4.Dataset(partial, "a") as file:
                first = _append(file, piece, first)


def _append(file: netCDF4.Dataset, piece: Mapping[str, xr.Variable], first: int) -> int:
    """Writes from the city `first` on, and gives the city after the last."""
    for name, variable in piece.items():
        if not first:
            storage = _encoding(variable)
            dims = tuple(map(str, variable.dims))
            saved = file.createVariable(name, variable.dtype, dims, fill_value=np.nan, **storage)
            saved.setncatts(variable.attrs)
        file[name][first : first + len(variable)] = variable.values
    return first + len(variable)


def _encoding(variable: xr.Variable) -> dict[str, Any]:
    encoding = dict(_COMPRESSED) if variable.nbytes >= _SMALLEST_COMPRESSED else {}
    if variable.dtype.kind in "OU" and variable.size:
        # The netCDF library can crash when a file with xarray's string variables is open twice.
        return encoding | {"dtype": "S1"}
    if encoding and variable.dims[0] == "city":
        cities = _cities_at_once(len(variable), variable.size // len(variable))
        encoding["chunksizes"] = (cities, *variable.shape[1:])
    if encoding and variable.dtype.kind == "f":
        # Tenths of a degree repeat whole, which the shuffle of their bytes would hide.
        some = variable.values.flat[:1000]
        encoding["shuffle"] = not np.array_equal(some, some.round(1), equal_nan=True)
    return encoding


def _cities_at_once(cities: int, values_of_each: int) -> int:
    return max(1, min(cities, _VALUES_AT_ONCE // max(values_of_each, 1)))


def write_study(
    path: Path,
    coordinates: Mapping[str, Any],
    model_numbers: Sequence[int],
    row: Callable[[str], Record],
    attributes: Mapping[str, Any],
    left_out: Container[str] = (),
    uncompressed: Container[str] = (),
) -> None:
    """`row` gives a city's value of each variable, but for those `left_out`."""
    variables = {
        name: variable
        for name, variable in VARIABLES.items()
        if coordinates.keys() >= set(variable.dimensions) and name not in left_out
    }
    sentences: dict[str, list[str]] = {
        name: []
        for name in _SENTENCES
        if all(len(coordinates[d]) for d in variables[name].dimensions) and variables.pop(name)
    }
    labels = coordinates["city"]
    largest = max(prod(len(coordinates[d]) for d in v.dimensions) for v in variables.values())
    step = _cities_at_once(min(len(labels), _MOST_CITIES_AT_ONCE), largest)
    letters = np.array([name.encode() for name in (*coordinates["model"], "")])[:, None].view("S1")
    with _written_whole(path) as partial, netCDF4.Dataset(partial, "w") as file:
        file.setncatts(dict(attributes))
        file.createDimension(_LETTERS, letters.shape[1])
        _define(file, coordinates, variables, step, uncompressed)
        number = file.createVariable("model_number", "i4", ("model",))
        number.long_name = "the model's number in the paper, and 0 outside its 18"
        number[:] = model_numbers
        for first in range(0, len(labels), step):
            rows = [row(label) for label in labels[first : first + step]]
            for name, texts in sentences.items():
                texts += map(sys.intern, np.array([city[name] for city in rows], object).flat)
            for name, variable in variables.items():
                dtype = {"text": object, "model": int}.get(variable.kind, _TYPES[variable.kind])
                values = np.array([city[name] for city in rows], dtype)
                if values.size:
                    saved = letters[values] if variable.kind == "model" else values
                    file[name][first : first + len(rows)] = saved
        for name, texts in sentences.items():
            _write_sentences(file, name, texts)


def _write_sentences(file: netCDF4.Dataset, name: str, texts: Sequence[str]) -> None:
    """`texts` has the variable's values in a row."""
    inner = VARIABLES[name].dimensions
    shape = [len(file.dimensions[dimension]) for dimension in inner]
    by_city = np.array(texts, object).reshape(-1, *shape)
    width = max([1, *(len(text.encode()) for text in set(texts))])
    step = _cities_at_once(len(by_city), width)
    length = file.createDimension(f"{name}_length", width).name
    chunk = (step, *[1] * len(inner), width)
    saved = file.createVariable(
        name, "S1", ("city", *inner, length), chunksizes=chunk, chunk_cache=1, **_COMPRESSED
    )
    saved.setncatts({"long_name": VARIABLES[name].long_name, "_Encoding": "utf-8"})
    for first in range(0, len(by_city), step):
        some = by_city[first : first + step]
        letters = np.array([text.encode() for text in some.flat], f"S{width}").view("S1")
        saved[first : first + len(some)] = letters.reshape(*some.shape, width)


def _define(
    file: netCDF4.Dataset,
    coordinates: Mapping[str, Any],
    variables: Mapping[str, Variable],
    cities_in_chunk: int,
    uncompressed: Container[str],
) -> None:
    for name, values in coordinates.items():
        file.createDimension(name, len(values))
        is_text = isinstance(values, list)
        coordinate = file.createVariable(name, str if is_text else values.dtype, (name,))
        coordinate.setncatts(COORDINATES[name])
        if len(values):
            coordinate[:] = np.array(values, object) if is_text else values
    for name, variable in variables.items():
        inner = (*variable.dimensions, *([_LETTERS] if variable.kind == "model" else []))
        chunk = (cities_in_chunk, *(len(file.dimensions[dimension]) for dimension in inner))
        # Each chunk is written once and whole, so a cache would only take up memory.
        storage: dict[str, Any] = _COMPRESSED | {"chunksizes": chunk, "chunk_cache": 1}
        compressed = inner and all(chunk) and variable.kind != "text" and name not in uncompressed
        saved = file.createVariable(
            name, _TYPES[variable.kind], ("city", *inner), **(storage if compressed else {})
        )
        saved.set_auto_maskandscale(False)
        attributes = {
            "long_name": variable.long_name,
            "units": variable.units,
            "standard_name": variable.standard_name,
            "dtype": "bool" if variable.kind == "flag" else "",  # how xarray marks booleans
            "_Encoding": "utf-8" if variable.kind == "model" else "",
        }
        saved.setncatts({key: value for key, value in attributes.items() if value})

"""A place's weather from a file, from a provider, or offline."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from tiltrisk.core.errors import TiltriskError
from tiltrisk.places.coordinate_check import check_coordinates
from tiltrisk.places.options import WeatherOptions
from tiltrisk.tabular.limits import read_bytes
from tiltrisk.weather.estimate.clear_sky import CLEAR_SKY_MODELS
from tiltrisk.weather.read.request import ReadRequest
from tiltrisk.weather.series import Location, Weather

if TYPE_CHECKING:
    from tiltrisk.weather.download.place import PlaceDownload

_NAMELESS = "The site"
_LIKE_A_FILE = re.compile(r"[/\\]|\.[A-Za-z][A-Za-z0-9]{1,4}$")


def place_weather(
    place: str | Path | None,
    latitude: float | None,
    longitude: float | None,
    elevation: float | None,
    options: WeatherOptions,
    download: "PlaceDownload | None" = None,
) -> Weather:
    """From a file if `place` is one or looks like one; else by name or coordinates."""
    if place is None and (latitude is None or longitude is None):
        raise TiltriskError('name a weather file or a "City, CC", or give both coordinates.')
    request = ReadRequest(str(place or _NAMELESS), latitude, longitude, elevation, options)
    if place and names_a_file(place):
        if download:
            raise needs_no_source(request.name)
        return read_weather(Path(place), request)
    site, doubts = locate(request.name, "", request)
    with explained_by(doubts):
        if download:
            weather = download.weather(request.name, site)
        else:
            weather = offline_weather(request.name, site, options)
    return replace(weather.warned(*doubts), origin=replace(weather.origin, name=request.name))


def needs_no_source(name: str) -> TiltriskError:
    return TiltriskError(
        f'{name} is weather already. Leave out the source, or download for a "City, CC" or for '
        "coordinates."
    )


def names_a_file(place: str | Path) -> bool:
    """Also if it only looks like one: a mistyped path is not to be reported as an unknown city."""
    # Unlike Path.is_file, this takes any text, however long.
    return isinstance(place, Path) or os.path.isfile(place) or bool(_LIKE_A_FILE.search(place))  # noqa: PTH113


def locate(
    name: str, country: str, request: ReadRequest, state: str = ""
) -> tuple[Location, tuple[str, ...]]:
    """Where a place without a file is, by its coordinates or its name, and any doubt of that."""
    if request.latitude is not None or request.longitude is not None:
        if request.latitude is None or request.longitude is None:
            raise TiltriskError(f"{name}: give both latitude and longitude, or neither.")
        site = request.site()
        point = site.latitude, site.longitude
        doubts = [] if name == _NAMELESS else check_coordinates(point, name, country, state)
        return site, tuple(f"{request.name}: {doubt}" for doubt in doubts)
    from tiltrisk.places.gazetteer import find_place

    place = find_place(name, country, state)
    return request.site(place.latitude, place.longitude), place.warnings


@contextmanager
def explained_by(doubts: Sequence[str]) -> Iterator[None]:
    """Adds the doubts of a place to an error, such as a point at sea, that they may explain."""
    try:
        yield
    except TiltriskError as error:
        if not doubts:
            raise
        raise TiltriskError("\n".join([str(error), *doubts])) from None


def offline_weather(
    name: str, site: Location, options: WeatherOptions, synthetic_hours: bool = True
) -> Weather:
    """A bundled or a synthetic year, or a clear-sky year if the `estimator` asks for one."""
    if options.estimator in CLEAR_SKY_MODELS:
        from tiltrisk.weather.estimate.to_weather import station_weather, year_without_records

        return station_weather(year_without_records(name, site), options)
    from tiltrisk.weather.offline.year import offline_year

    return offline_year(site.latitude, site.longitude, site.elevation, synthetic_hours)


def read_weather(path: Path, request: ReadRequest | None = None) -> Weather:
    """The series in a provider's file or in a table of the user's own."""
    request = request or ReadRequest(str(path))
    return parse_weather(read_bytes(Path(path), request.name), request)


def parse_weather(data: bytes, request: ReadRequest) -> Weather:
    """The series in a file's bytes, or the one estimated from its days or months."""
    from tiltrisk.weather.read.dispatch import parse_file

    found = parse_file(data, request)
    if isinstance(found, Weather):
        return found
    from tiltrisk.weather.estimate.records import weather_from_records
    from tiltrisk.weather.read.plain.understanding import SEE_INSPECT

    try:
        return weather_from_records(found, request)
    except TiltriskError as refusal:
        raise TiltriskError(f"{refusal} {SEE_INSPECT}") from None

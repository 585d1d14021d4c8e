"""Get one shard's weather, check it, and keep its whole years. A bad city stops no other."""

import json
import sys
import traceback
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from tiltrisk.core.errors import TiltriskError
from tiltrisk.pipeline.packing import pack, pack_synthetic
from tiltrisk.pipeline.store import Record, RecordIndex, write_records
from tiltrisk.places.options import WeatherOptions
from tiltrisk.sky.albedo import check_albedo
from tiltrisk.sky.gaps import describe_span, fill_gaps
from tiltrisk.sky.prepare import checked
from tiltrisk.sky.quality import Quality
from tiltrisk.weather.load import explained_by, locate, offline_weather, read_weather
from tiltrisk.weather.read.request import ReadRequest
from tiltrisk.weather.series import Location, Weather

_SERIES = ("year", "measurements")


def run(
    weather: Path,
    facts: Path,
    places: Sequence[Mapping[str, Any]],
    cache: str | None,
    receipts: Sequence[Path] = (),
    cells: Sequence[Path] = (),
) -> None:
    """`weather` gets the series, and `facts` the little that the results say of each."""
    downloads = {k: v for path in receipts for k, v in json.loads(path.read_bytes()).items()}
    on_grid = RecordIndex(cells)
    noted: list[tuple[str, Record]] = []

    def series_of(place: Mapping[str, Any]) -> tuple[str, Record]:
        cell = on_grid[place["label"]] if place["label"] in on_grid.labels else None
        record = _record_or_error(place, cell or downloads.get(place["label"]), cache)
        if cell and "error" not in cell:
            record |= {f"cell_{key}": cell[key] for key in ("latitude", "longitude", "distance")}
        print(f"{place['label']}: {record.get('error') or record['origin']['source']}")
        noted.append((place["label"], {k: v for k, v in record.items() if k not in _SERIES}))
        return place["label"], {k: v for k, v in record.items() if k in (*_SERIES, "years")}

    write_records(weather, map(series_of, places))
    write_records(facts, noted)


def _record_or_error(place: Mapping[str, Any], receipt: Any, cache: str | None) -> Record:
    """`receipt` is that of the place's download, or its cell of the gridded weather."""
    try:
        request = ReadRequest(
            place["file"] or place["label"],
            place["latitude"],
            place["longitude"],
            place["elevation"],
            WeatherOptions(**place["options"]),
        )
        weather, site = _loaded(place, request, receipt, cache)
        if place.get("own_albedo"):
            weather = weather.warned(*check_albedo(weather))
        if (place["source"], weather.origin.source) == ("offline", "synthetic"):
            return _synthetic_record(weather, site)
        return _record(weather, site, request.options, place.get("only_validated", False))
    except TiltriskError as error:
        return {"error": str(error)}
    except Exception as error:
        traceback.print_exc(file=sys.stdout)
        return {
            "error": f"{place['file'] or place['label']}: tiltrisk failed on this weather "
            f"({type(error).__name__}: {error}). Please report it, with the log in logs/weather."
        }


def _loaded(
    place: Mapping[str, Any], request: ReadRequest, receipt: Any, cache: str | None
) -> tuple[Weather, Location]:
    """The series, and where the city is: a station or a grid cell may stand a little way off."""
    if place["file"]:
        weather = read_weather(Path(place["file"]), request)
        return weather, weather.site
    site, doubts = locate(place["name"], place["country"], request, place["state"])
    with explained_by(doubts):
        if place["source"] == "offline":
            weather = offline_weather(request.name, site, request.options, synthetic_hours=False)
        elif receipt.get("error"):
            raise TiltriskError(receipt["error"])
        elif "grid" in place:
            from tiltrisk.pipeline.gridded import from_cell

            weather = from_cell(receipt, site, place["years"])
        else:
            from tiltrisk.weather.download.cache import load

            assert cache
            weather = load(receipt, Path(cache))
            doubts += tuple(w for w in receipt["warnings"] if w not in weather.warnings)
    if site.elevation is None:
        site = replace(site, elevation=weather.site.elevation)
    return weather.warned(*doubts), site


def _synthetic_record(weather: Weather, site: Location) -> Record:
    """It is made whole, within bounds and by the sun's own clock, so it needs no checks."""
    return _facts(weather, site, Quality(0, 0.0, 0.0)) | {
        "year": pack_synthetic(weather),
        "years": 1,
        "filled": 0,
        "warnings": weather.warnings,
    }


def _facts(weather: Weather, site: Location, quality: Quality) -> Record:
    return {"site": vars(site), "origin": vars(weather.origin), **vars(quality)}


def _record(raw: Weather, site: Location, options: WeatherOptions, only_validated: bool) -> Record:
    weather, quality = checked(raw, options.clock_shift)
    record = _facts(weather, site, quality)
    if weather.measured:
        record["measurements"] = pack(weather)
    if only_validated:
        return record | {"warnings": weather.warnings}
    try:
        whole = fill_gaps(weather)
        if not whole.years:
            raise TiltriskError(
                f"{weather.origin.name} runs from {describe_span(weather)}, which is less than "
                "a year. The study needs a whole year; `tiltrisk site` totals a shorter period."
            )
    except TiltriskError as refusal:
        if not weather.measured:
            raise
        left_out = f"Validated, but left out of study.nc. {refusal}"
        return record | {"warnings": [*weather.warnings, left_out]}
    return record | {
        "year": pack(replace(whole.weather, measured={})),
        "years": whole.years,
        "filled": whole.filled,
        "warnings": whole.weather.warnings,
    }

"""A cell's series as the weather of a place in it. Steps of over an hour are spread over hours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from tiltrisk.core.arrays import Floats, Ints, ratio
from tiltrisk.core.errors import TiltriskError
from tiltrisk.core.sun import SOLAR_CONSTANT, geometric_elevation
from tiltrisk.places.labels import coordinate_label
from tiltrisk.tabular.dates import DAY, HOUR
from tiltrisk.tabular.units import WATTS
from tiltrisk.weather.estimate.records import weather_from_records
from tiltrisk.weather.gridded.timeline import MONTH, describe_step
from tiltrisk.weather.read.albedo import reflectance
from tiltrisk.weather.read.assemble import Reading, as_weather
from tiltrisk.weather.read.records import DailyRecords
from tiltrisk.weather.read.request import ReadRequest
from tiltrisk.weather.series import GRID_CELL, Location, Weather

_SAMPLES_AN_HOUR = 4


@dataclass(frozen=True, eq=False)
class CellSeries:
    name: str
    """Of the files, for messages."""
    product: str
    credit: str
    latitude: float
    longitude: float
    distance: float
    """From the place to the cell's centre, in km."""
    step: int
    instant: bool
    middle: Ints
    """Of each interval, in seconds since 1970 in UTC."""
    columns: Mapping[str, Floats]
    """Any of ghi, dhi and dni in W/m², albedo, and temp_air in °C."""

    def in_years(self, years: Sequence[int]) -> Self:
        own = self.middle.astype("datetime64[s]").astype("datetime64[Y]").astype(int) + 1970
        if absent := sorted(set(years) - set(own.tolist())):
            raise TiltriskError(
                f"{self.name} runs from {own[0]} to {own[-1]}, and lacks {absent[0]}. Choose other "
                "years, or leave that setting out."
            )
        kept = np.isin(own, years)
        columns = {role: values[kept] for role, values in self.columns.items()}
        return replace(self, middle=self.middle[kept], columns=columns)


def cell_weather(series: CellSeries, site: Location) -> Weather:
    """The cell's light under the sun of the site itself."""
    request = ReadRequest(series.name, site.latitude, site.longitude, site.elevation)
    if series.step >= DAY:
        weather = _from_days(series, request)
    elif series.step > HOUR:
        weather = _as_read(_in_hours(series, site), request)
        method = f"hours modelled from {describe_step(series.step)} values"
        origin = replace(
            weather.origin, source="estimated", detail=f"{weather.origin.detail}; {method}"
        )
        label = f"{series.name}: the irradiance is estimated: {method}."
        weather = replace(weather, origin=origin).warned(label)
    else:
        weather = _as_read(series, request)
    cell = coordinate_label(series.latitude, series.longitude)
    detail = f"{weather.origin.detail}{GRID_CELL}{cell}, {series.distance:,.0f} km away"
    return replace(weather, origin=replace(weather.origin, detail=detail))


def _as_read(series: CellSeries, request: ReadRequest) -> Weather:
    times, stamp = series.middle.astype("datetime64[s]"), "instant" if series.instant else "middle"
    rows = Reading(series.product, times, stamp, series.columns, step=series.step)
    return as_weather(replace(rows, credit=series.credit), request)


def _in_hours(series: CellSeries, site: Location) -> CellSeries:
    """Each step's light follows the sun's height. A mean is kept; instants give the clearness."""

    def height(seconds: Ints) -> Floats:
        times = seconds.ravel().astype("datetime64[s]")
        elevation = geometric_elevation(times, site.latitude, site.longitude)
        return np.maximum(np.sin(np.radians(elevation)), 0).reshape(seconds.shape)

    def parts(length: int, count: int) -> Ints:
        return (2 * np.arange(count) + 1 - count) * length // (2 * count)

    count = series.step // HOUR
    hours = series.middle[:, None] + parts(series.step, count)
    level = height(hours[..., None] + parts(HOUR, _SAMPLES_AN_HOUR)).mean(axis=2)
    columns = {role: np.repeat(v, count) for role, v in series.columns.items() if role != "dni"}
    for role in columns.keys() & {"ghi", "dhi"}:
        values = series.columns[role]
        if series.instant:
            light, sun = (
                np.interp(hours, series.middle, v) for v in (values, height(series.middle))
            )
            columns[role] = (np.minimum(ratio(light, sun), SOLAR_CONSTANT) * level).ravel()
        else:
            mean = level.mean(axis=1, keepdims=True)
            columns[role] = (values[:, None] * np.where(mean > 0, ratio(level, mean), 1)).ravel()
    return replace(series, step=HOUR, instant=False, middle=hours.ravel(), columns=columns)


def _from_days(series: CellSeries, request: ReadRequest) -> Weather:
    dates = series.middle.astype("datetime64[s]").astype("datetime64[D]")
    monthly = series.step == MONTH
    records = DailyRecords(
        "month" if monthly else "day",
        dates.astype("datetime64[M]").astype("datetime64[D]") if monthly else dates,
        np.arange(1, len(dates) + 1),
        ghi=series.columns.get("ghi"),
        dhi=series.columns.get("dhi"),
        irradiation_units={"ghi": WATTS, "dhi": WATTS},
        credit=series.credit,
    )
    weather = weather_from_records(records, request)
    albedo = series.columns.get("albedo")
    if albedo is not None:
        albedo = reflectance(np.interp(weather.start.astype(np.int64), series.middle, albedo))
    years = "-".join(dict.fromkeys(str(day)[:4] for day in dates[[0, -1]]))
    detail = f"{series.product}, {years}; {weather.origin.detail}"
    return replace(weather, albedo=albedo, origin=replace(weather.origin, detail=detail))

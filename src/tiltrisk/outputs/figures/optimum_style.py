"""What the figures of optimum tilts have in common."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tiltrisk.analysis.provenance import with_provenance
from tiltrisk.core.arrays import Floats
from tiltrisk.outputs.figures.chart import Chart
from tiltrisk.outputs.figures.labels import shortened, spread_evenly
from tiltrisk.outputs.figures.style import BLACK, BLUE, GREEN, ORANGE, PURPLE, VERMILION
from tiltrisk.outputs.figures.weather import (
    kinds_of_weather,
    mark_cities,
    marker_area,
    signed_name,
    signs_note,
    weather_chart,
)
from tiltrisk.outputs.topics.optimum import MONTHS, PAPER, paper_sites

FORMULA_LINES: dict[str, dict[str, Any]] = {
    "printed": {"color": VERMILION, "linestyle": ":"},
    "implied": {"color": ORANGE, "linestyle": "--"},
    "rerun": {"color": GREEN, "linestyle": "-"},
    "rerun_all": {"color": PURPLE, "linestyle": "-."},
    "refit": {"color": BLUE, "linestyle": "-"},
    "worldwide": {"color": BLACK, "linestyle": "-"},
}
FROM_EQUATOR = "Latitude, north or south (°)"
ROBUST = "The robust tilt is the one whose worst loss over the models is least."
_MOST_CITIES, _ENOUGH_OF_PAPER = 24, 10


def paper_chart(figure: Figure, cities: xr.Dataset, number: int, *sentences: str) -> Chart:
    """The counterpart of one of the paper's figures, drawn from these cities."""
    after = f"After Figure {number} of {PAPER}, “the paper”."
    return weather_chart(figure, cities, after, *sentences)


def named_cities(optimum: xr.Dataset) -> tuple[xr.Dataset, str]:
    """Few enough cities to name on an axis, from the equator outwards, and how they were chosen."""
    of_paper = paper_sites(optimum)[paper_sites(optimum) >= 0]
    sites = np.arange(optimum.sizes["city"])
    chosen = "Cities run from the equator outwards."
    if len(sites) > _MOST_CITIES and len(of_paper) >= _ENOUGH_OF_PAPER:
        sites, chosen = of_paper, f"The {len(of_paper)} of the paper's 19 cities in this run."
    sites = sites[np.argsort(np.abs(optimum["latitude"].values[sites]), kind="stable")]
    if len(sites) > _MOST_CITIES:
        chosen = f"{_MOST_CITIES} of {len(sites):,} cities, from the equator outwards."
        sites = sites[spread_evenly(len(sites), _MOST_CITIES)]
    cities = optimum.isel(city=sites)
    return cities, f"{chosen} {signs_note(cities['source'].values)}".rstrip()


def label_cities(axes: Axes, cities: xr.Dataset) -> None:
    named = zip(cities["city"].values, cities["source"].values, strict=True)
    names = [signed_name(name, source, 23) for name, source in named]
    if len(names) <= 4:
        axes.set_xticks(range(len(names)), names)
    else:
        axes.set_xticks(range(len(names)), names, rotation=45, ha="right", rotation_mode="anchor")
    axes.set_xlim(-0.6, len(names) - 0.4)


def dots(axes: Axes, cities: xr.Dataset, x: Floats, y: Floats, colour: str) -> None:
    mark_cities(axes, kinds_of_weather(cities), x, y, colour, 0.7 * marker_area(len(x)))


def year_and_day(year: Axes, day: Axes) -> None:
    """Labels the two panels of a city's weather."""
    year.set_xticks(np.arange(12) * 365 / 12 + 15, MONTHS)
    year.set_xlim(1, 365)
    day.set(xlim=(0, 24), xticks=range(0, 25, 6), xlabel="Hour of the day")
    day.set_title("The mean day")
    for axes in year, day:
        axes.grid(axis="y")


def example_city(optimum: xr.Dataset, topic: str) -> tuple[xr.Dataset, str, str]:
    """Whose weather is shown, a title naming it, and why it is or is not the paper's Tripoli."""
    city = str(optimum[f"{topic}_city"].values)
    tripoli = str(optimum["paper_match"].sel(paper_city="Tripoli").values)
    if city == tripoli:
        why = "as in the paper"
    elif tripoli:
        why = f"in place of the paper's Tripoli, whose weather in this run has no {topic}"
    else:
        why = "in place of the paper's Tripoli, which is not in this run"
    shown = with_provenance(optimum).sel(city=[city])
    (kind,) = kinds_of_weather(shown)
    return shown, f"{shortened(city)}, {kind.name} weather", f"{shortened(city, 60)}, {why}."

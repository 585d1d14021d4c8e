"""Clear-sky and sunshine models, hour by hour on the 21st of each month."""

import numpy as np

from tiltrisk.analysis.provenance import with_provenance
from tiltrisk.core.arrays import Floats
from tiltrisk.outputs.figures.chart import Chart, add_legend, labelled, new_figure
from tiltrisk.outputs.figures.estimation_style import REFERENCE, line_style
from tiltrisk.outputs.figures.weather import weather_chart
from tiltrisk.outputs.results import Results
from tiltrisk.outputs.topics.estimation import MONTHS, curve_site, has_reference

_DAYS_IN_A_ROW = 4


def draw(results: Results) -> Chart:
    """Four days share each axes, since twelve axes would take three times as long to lay out."""
    estimation = results.estimation
    curves, hours = estimation["curve"].values, estimation["curve_solar_time"].values
    reach = np.abs(hours - 12)[curves.max(axis=0) > 0].max() + 1.5
    shown = np.abs(hours - 12) < reach - 0.25
    noons = 2 * reach * np.arange(_DAYS_IN_A_ROW)
    clock = [8, 12, 16] if reach < 9.5 else [6, 12, 18]

    figure = new_figure(4.2)
    rows = figure.subplots(12 // _DAYS_IN_A_ROW, sharex=True, sharey=True)
    for axes, months in zip(rows, np.arange(12).reshape(-1, _DAYS_IN_A_ROW), strict=True):
        x = _joined(np.where(shown, hours - 12, np.nan)[months] + noons[:, None])
        for model, curve in zip(estimation["hourly_model"].values, curves, strict=True):
            axes.plot(x, _joined(curve[months]), linewidth=1.0, **line_style(model))
        if has_reference(estimation):
            axes.plot(x, _joined(estimation["curve_reference"].values[months]), **REFERENCE)
        for noon, month in zip(noons, months, strict=True):
            place = axes.get_xaxis_transform()
            axes.text(
                noon - reach + 0.5, 1, f"21 {MONTHS[month]}", transform=place, va="top", size=7
            )
        axes.grid(axis="y")
    headroom = 1.12 * rows[0].get_ylim()[1]  # for the dates
    rows[0].set(xlim=(-reach, noons[-1] + reach), ylim=(0, headroom))
    ticks = (noons[:, None] + clock - 12).ravel()
    rows[-1].set_xticks(ticks, [str(hour) for hour in clock] * _DAYS_IN_A_ROW)
    rows[-1].set_xlabel("Solar time (h)")
    rows[1].set_ylabel("Global horizontal irradiance (W/m²)")
    add_legend(figure, labelled(rows[0]))
    caption = f"Hourly means, modelled for {curve_site(estimation)}"
    if not has_reference(estimation):
        return Chart(figure, caption)
    own = estimation["city"].values == estimation.attrs["curve_city"]
    return weather_chart(figure, with_provenance(estimation).isel(city=own), caption)


def _joined(days: Floats) -> Floats:
    """Days end to end, with a break in the line after each."""
    return np.column_stack([days, np.full(len(days), np.nan)]).ravel()

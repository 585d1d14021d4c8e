"""The few lines that end a run: what was found, and where it is."""

import csv
from collections import Counter
from pathlib import Path

import netCDF4
import numpy as np

from tiltrisk.tabular.words import counted

_ERRORS_SHOWN = 5
_OUTLIER_SHARE = 0.05  # of the planes; rarer ones are left to the table of firmness


def read_problems(out: Path) -> list[dict[str, str]]:
    path = out / "problems.csv"
    if not path.exists():
        return []
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def findings(out: Path) -> list[str]:
    if not all((out / name).exists() for name in ("study.nc", "summary.nc")):
        return []
    with netCDF4.Dataset(out / "study.nc") as study:
        kinds = study["source"][:]
        if "cell_distance" in study.variables:
            kinds[(kinds == "file") & np.isfinite(study["cell_distance"][:])] = "gridded"
    sources = Counter(kinds)
    if not sources:
        return ["No city has a whole year of weather, so the study is empty."]
    with netCDF4.Dataset(out / "summary.nc") as summary:
        summary.set_auto_mask(False)
        cities, tilts, models = sources.total(), summary["tilt"][:], len(summary["model"])
        mean = list(summary["weather"][:]).index("all"), list(summary["statistic"][:]).index("mean")
        least, worst = (summary[f"{name}_risk_statistics"][mean] for name in ("pick", "worst"))
        winner, wins = summary["picked"][:][0], summary["picked_planes"][0]
        outliers = list(zip(summary["outlier"][:], summary["outlier_planes"][:], strict=True))
    shown = sorted({0, int(np.abs(tilts - 30).argmin()), len(tilts) - 1})

    def by_tilt(means: np.ndarray) -> str:
        return ", ".join(f"{means[i]:.1f} % at {tilts[i]:g}°" for i in shown)

    lines = [
        f"{counted(cities, 'city', 'cities')} × {counted(len(tilts), 'tilt')} × "
        f"{counted(models, 'model')}. Weather: "
        + ", ".join(f"{count:,} {source}" for source, count in sources.most_common())
        + ".",
        f"Mean risk of the least-risk model: {by_tilt(least)}.",
        f"Mean risk of the worst model:      {by_tilt(worst)}.",
        f"Picked most often: {winner}, for {wins / cities / len(tilts):.0%} of the planes.",
    ]
    lines += [
        f"{name} sets most other models' risk on {count / cities / len(tilts):.0%} of the planes."
        for name, count in outliers[:2]
        if count >= _OUTLIER_SHARE * cities * len(tilts)
    ]
    if sources["synthetic"]:
        lines.append("Synthetic years are not measurements. For satellite data: --source pvgis.")
    return lines


def whereabouts(out: Path) -> str:
    present = [
        n
        for n in ("report.html", "paper/", "study.nc", "tables/", "figures/")
        if (out / n).exists()
    ]
    return f"Results are in {_short(out)}: {', '.join(present)}"


def complaints(out: Path) -> list[str]:
    problems = read_problems(out)
    errors = [row for row in problems if row["severity"] == "error"]
    cities_of: dict[str, list[str]] = {}  # a provider that is down fails all its cities alike
    for row in errors:
        cities_of.setdefault(row["message"], []).append(row["city"])
    lines = [
        f"error: {first}{f' and {len(others)} more' if others else ''}: {message}"
        for message, (first, *others) in list(cities_of.items())[:_ERRORS_SHOWN]
    ]
    counts = [
        *([f"{counted(len(errors), 'city', 'cities')} left out"] if errors else []),
        *([counted(len(problems) - len(errors), "warning")] if problems != errors else []),
    ]
    return [*lines, f"{' and '.join(counts)}: see {_short(out / 'problems.csv')}"] if counts else []


def _short(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if Path.cwd() in path.parents else path

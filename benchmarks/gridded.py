"""Memory and time of a study of 1,000 cities on a 5 GB file like ERA5's.

    python benchmarks/gridded.py [--gigabytes 5] [--cities 1000] [--chunks time-step]

The file holds a year of made-up hours, and is written to the temporary folder and deleted. `months`
are compressed chunks of 720 hours of the whole map, and the size is that before compression. The
peer is one plain pass over it with netCDF4. Memory is the peak of any one process, and that of all
of the run's processes together.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import netCDF4
import numpy as np
import psutil
from scale import start

from tiltrisk.core.sun import declination_and_hour_angle

HOURS, CELL = 8760, 0.25
BLOCK, MONTH = 120, 720  # hours


def write_grid(path, rows, columns, chunks):
    latitude, longitude = 60 - CELL * np.arange(rows), CELL * np.arange(columns)
    ends = np.datetime64("2019-01-01T01", "s") + 3600 * np.arange(HOURS)
    declination, angle = declination_and_hour_angle(ends - 1800, 0)
    clearness = np.random.default_rng(0).uniform(0.3, 0.75, HOURS)
    storage = {
        "time-step": {"chunksizes": (1, rows, columns)},
        "tiles": {"chunksizes": (BLOCK, 32, 32)},
        "months": {"chunksizes": (MONTH, rows, columns), "zlib": True, "complevel": 1},
        "none": {},
    }[chunks]
    with netCDF4.Dataset(path, "w") as file:
        file.set_fill_off()
        axes = {"valid_time": ends.astype(int), "latitude": latitude, "longitude": longitude}
        for name, values in axes.items():
            file.createDimension(name, len(values))
            file.createVariable(name, values.dtype, name)[:] = values
        file["valid_time"].units = "seconds since 1970-01-01"
        for name in ("ssrd", "fdir"):
            file.createVariable(name, "f4", tuple(axes), **storage).units = "J m**-2"
        north = np.radians(latitude, dtype="f4")[:, None]
        for first in range(0, HOURS, MONTH):
            hours = slice(first, first + MONTH)
            sun, turn, clear = (
                v[hours, None, None].astype("f4") for v in (declination, angle, clearness)
            )
            height = np.cos(north) * np.cos(sun) * np.cos(turn + np.radians(longitude, dtype="f4"))
            ghi = np.maximum(height + np.sin(north) * np.sin(sun), 0) * (1361 * 3600 * clear)
            file["ssrd"][hours], file["fdir"][hours] = ghi, ghi * clear
    return latitude, longitude


def plain_pass(path):
    """Its CPU seconds, in a process of its own, whose memory the run does not inherit."""
    script = (
        "import netCDF4, sys, time; file = netCDF4.Dataset(sys.argv[1])\n"
        "began = time.process_time()"
        f"\nfor name in 'ssrd', 'fdir':\n for t in range(0, {HOURS}, {MONTH}): "
        f"file[name][t : t + {MONTH}]\nprint(time.process_time() - began)"
    )
    return float(subprocess.check_output([sys.executable, "-c", script, path]))


def watched(process):
    """The peak MB of one process and of all, and the run's CPU seconds."""
    run, one, together, cpu = psutil.Process(process.pid), 0, 0, {}
    while process.poll() is None:
        shares = []
        with suppress(psutil.Error):
            for each in (run, *run.children(recursive=True)):
                memory, cpu[each.pid] = each.memory_full_info(), sum(each.cpu_times()[:2])
                one = max(one, memory.rss)
                shares.append(memory.pss)  # counts shared pages once
        together = max(together, sum(shares))
        time.sleep(0.1)
    return one / 2**20, together / 2**20, sum(cpu.values())


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--gigabytes", type=float, default=5)
    parser.add_argument("--cities", type=int, default=1000)
    parser.add_argument(
        "--chunks", choices=["time-step", "tiles", "months", "none"], default="time-step"
    )
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        side = int(np.ceil((args.gigabytes * 1e9 / (2 * 4 * HOURS)) ** 0.5))
        axes = write_grid(folder / "era5.nc", side, side, args.chunks)
        random = np.random.default_rng(0)
        points = zip(*(random.uniform(a.min(), a.max(), args.cities) for a in axes), strict=True)
        rows = (f"Place {n},{north:.3f},{east:.3f}" for n, (north, east) in enumerate(points))
        (folder / "cities.csv").write_text("\n".join(["name,latitude,longitude", *rows]))
        peer = plain_pass(folder / "era5.nc")
        process = start(folder, ["study.nc", "--cities", "cities.csv", "--weather", "era5.nc"])
        one, together, cpu = watched(process)
        if process.returncode:
            sys.exit((folder / "said").read_text("utf-8"))
        disk = sum(path.stat().st_size for path in (folder / "results").rglob("*"))
        print(
            f"{args.cities:,} cities, {(folder / 'era5.nc').stat().st_size / 1e9:.2f} GB: "
            f"{one:.0f} MB in one process, {together:.0f} MB in all. {cpu:.0f} s of CPU to "
            f"study.nc, {cpu / peer:.1f} times a plain pass over the file ({peer:.1f} s). "
            f"{disk / 1000 / args.cities:.0f} kB a city on disk."
        )


if __name__ == "__main__":
    main()

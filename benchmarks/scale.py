"""Time, memory and disk of large studies, on offline weather and two cores.

    python benchmarks/scale.py [CHECKOUT] [--only whole large reruns] [--grids 1.2 0.38]

CHECKOUT is an earlier version with its own .venv, as a peer. `whole` builds everything on the first
grid. `large` builds the tables on both grids, which hold about 10,000 and 100,000 places, and needs
8 GB in the temporary folder. `reruns` adds a city, kills runs, and reruns the peer's results.
Memory is the peak of any one process, and disk counts .snakemake too. A virtual machine's speed
drifts, so a small fixed task, the probe, is timed once a second beside each run.
"""

import argparse
import os
import random
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import harmonic_mean
from typing import NamedTuple

import numpy as np

import tiltrisk
from tiltrisk.places.grid import world_grid

KILLS = 3


class Run(NamedTuple):
    places: int
    seconds: float
    cpu_seconds: float
    megabytes: float
    disk_bytes: int
    probe_seconds: float

    def __str__(self):
        return (
            f"{self.places:,} places: {self.seconds:.0f} s, "
            f"{1000 * self.seconds / self.places:.1f} ms a place "
            f"({1000 * self.cpu_seconds / self.places:.1f} ms of CPU), {self.megabytes:.0f} MB, "
            f"{self.disk_bytes / 1000 / self.places:.1f} kB a place on disk, "
            f"probe {1000 * self.probe_seconds:.1f} ms"
        )

    def over(self, other):
        """The ratio of times a place."""
        ratio = self.seconds / self.places / (other.seconds / other.places)
        level = ratio * other.probe_seconds / self.probe_seconds
        return f"{ratio:.2f} by the clock, {level:.2f} at the same speed of the probe"


def probe(finished):
    """The CPU time of a little Python and numpy, at the machine's mean speed until `finished`."""
    angles, times = np.linspace(0, 6, 8760), []
    while not (times and finished.wait(1)):
        began = time.thread_time()
        for _ in range(30):
            sum(range(3000), np.cos(angles)[0].item())
        times.append(time.thread_time() - began)
    return harmonic_mean(times)


def start(folder, words, python=sys.executable):
    command = [python, "-m", "tiltrisk", "run", *words, "--cores", "2"]
    with (folder / "said").open("w") as said:
        return subprocess.Popen(command, cwd=folder, stdout=said, stderr=said, process_group=0)


def run(folder, words, python=sys.executable):
    began, finished = time.perf_counter(), threading.Event()
    with ThreadPoolExecutor() as pool:
        pace = pool.submit(probe, finished)
        try:
            _, status, used = os.wait4(start(folder, words, python).pid, 0)
        finally:
            finished.set()
    seconds, said = time.perf_counter() - began, (folder / "said").read_text("utf-8")
    if status:
        sys.exit(said)
    places = int(re.search(r"([\d,]+) cities", said)[1].replace(",", ""))
    disk = sum(path.stat().st_size for path in folder.rglob("*"))
    cpu_seconds = used.ru_utime + used.ru_stime
    return Run(places, seconds, cpu_seconds, used.ru_maxrss / 1024, disk, pace.result())


def on_grid(target, spacing, python=sys.executable):
    with tempfile.TemporaryDirectory() as name:
        measured = run(Path(name), [target, "--cities", f"grid:{spacing}"], python)
        by_rule = Counter()
        for log in Path(name, "results", "logs").rglob("*.log"):
            rule = log.relative_to(Path(name, "results", "logs")).parts[0].removesuffix(".log")
            by_rule[rule] += float(re.search(r"Done in ([\d.]+) s", log.read_text("utf-8"))[1])
    print(f"{'ours' if python == sys.executable else 'peer'}, {target}, {measured}")
    jobs = ", ".join(f"{rule} {seconds:.0f}" for rule, seconds in by_rule.most_common())
    print(f"  seconds in jobs: {jobs}", flush=True)
    return measured


def whole(grids, peer):
    ours = on_grid("all", grids[0])
    if peer:
        print(f"time over the peer's: {ours.over(on_grid('all', grids[0], peer))}")


def large(grids, peer):
    small, big, again = (on_grid("tables", spacing) for spacing in (*grids, grids[0]))
    for when, other in (("before", small), ("after", again)):
        print(f"time a place, over the smaller study {when} it: {big.over(other)}")
    times = 1e6 / big.places
    growth = (big.megabytes - small.megabytes) / (big.places - small.places)
    print(
        f"a million, extrapolated: {times * big.seconds / 3600:.1f} hours, "
        f"{times * big.cpu_seconds / 3600:.1f} core-hours, "
        f"{times * big.disk_bytes / 1e9:.0f} GB on disk, "
        f"{(big.megabytes + growth * (1e6 - big.places)) / 1024:.1f} GB in the largest process"
    )


def new_folder(base, name, places):
    (base / name).mkdir(exist_ok=True)
    rows = "".join(f"{city.label},{city.latitude},{city.longitude}\n" for city in places)
    (base / name / "cities.csv").write_text(f"name,latitude,longitude\n{rows}")
    return base / name


def loaded(folder):
    with tiltrisk.open_study(folder / "results") as study:
        return study.load()


def logs(folder, rule="*"):
    return {(log, log.stat().st_mtime_ns) for log in folder.glob(f"results/logs/{rule}/*.log")}


def reruns(grids, peer):
    extra, *places = random.Random(0).sample(world_grid(1.2), 1101)
    words = ["study.nc", "--cities", "cities.csv"]
    with tempfile.TemporaryDirectory() as name:
        folder = new_folder(Path(name), "undisturbed", places)
        run(folder, words)
        expected, jobs, shards = loaded(folder), len(logs(folder)), logs(folder, "transpose")
        run(new_folder(Path(name), "undisturbed", [extra, *places]), words)
        again = shards - logs(folder, "transpose")
        print(f"one city more: {len(again)} of {len(shards)} shards rerun")

        for seed in range(KILLS):
            folder = new_folder(Path(name), f"killed {seed}", places)
            after = random.Random(seed).randrange(jobs)
            with start(folder, words) as process:
                while process.poll() is None and len(logs(folder)) < after:
                    time.sleep(0.02)
                os.killpg(process.pid, signal.SIGKILL)
            run(folder, words)
            print(
                f"killed at job {after} of {jobs}: identical {loaded(folder).identical(expected)}"
            )

        if peer:
            folder = new_folder(Path(name), "peer", places)
            run(folder, words, peer)
            before = loaded(folder)
            run(folder, words)
            after = loaded(folder)
            change = float(np.median(abs(after["gti"] / before["gti"] - 1)))
            print(
                f"the peer's folder opens, and reruns: identical to a new run "
                f"{after.identical(expected)}, variables lost {sorted(set(before) - set(after))}, "
                f"median change in gti {change:.2%}"
            )


def main():
    cases = {case.__name__: case for case in (whole, large, reruns)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("checkout", nargs="?", type=Path)
    parser.add_argument("--only", nargs="+", choices=cases, default=cases)
    parser.add_argument("--grids", nargs=2, default=["1.2", "0.38"], metavar="DEGREES")
    args = parser.parse_args()
    peer = args.checkout and args.checkout.absolute() / ".venv" / "bin" / "python"
    if peer and not peer.exists():
        parser.error(f"{peer} is absent. Run `make setup` in that checkout.")
    for name in args.only:
        cases[name](args.grids, peer)


if __name__ == "__main__":
    main()

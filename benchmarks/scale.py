"""Time, memory and disk of large studies, on offline weather and two cores.

    python benchmarks/scale.py [CHECKOUT] [--only whole large reruns] [--grids 1.2 0.38]

CHECKOUT is an earlier version with its own .venv, as a peer. `whole` builds everything on the first
grid. `large` builds the tables on both grids, which hold about 10,000 and 100,000 places, and needs
8 GB in the temporary folder. `reruns` adds a city, kills runs, and reruns the peer's results.
Memory is the peak of any one process, and disk counts .snakemake too. A virtual machine's speed
drifts, so the larger study is paused at intervals, and the smaller is run whole in each pause.
"""

import argparse
import os
import random
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import contextmanager, suppress
from pathlib import Path
from statistics import mean
from typing import NamedTuple

import numpy as np
import psutil

import tiltrisk
from tiltrisk.places.grid import world_grid

KILLS = 3
SECONDS_BETWEEN_PAUSES = 120


class Run(NamedTuple):
    places: int
    seconds: float
    cpu_seconds: float
    megabytes: float
    disk_bytes: int

    def __str__(self):
        return (
            f"{self.places:,} places: {self.seconds:.0f} s, "
            f"{1000 * self.seconds_a_place:.1f} ms a place "
            f"({1000 * self.cpu_seconds / self.places:.1f} ms of CPU), {self.megabytes:.0f} MB, "
            f"{self.disk_bytes / 1000 / self.places:.1f} kB a place on disk"
        )

    @property
    def seconds_a_place(self):
        return self.seconds / self.places


def start(folder, words, python=sys.executable):
    command = [python, "-m", "tiltrisk", "run", *words, "--cores", "2"]
    with (folder / "said").open("w") as said:
        return subprocess.Popen(command, cwd=folder, stdout=said, stderr=said, process_group=0)


@contextmanager
def paused(pid):
    parent = psutil.Process(pid)
    parent.suspend()  # first, so that it starts no other
    family = [parent, *parent.children(recursive=True)]
    try:
        for process in family:
            with suppress(psutil.NoSuchProcess):
                process.suspend()
        yield
    finally:
        for process in family:
            with suppress(psutil.NoSuchProcess):
                process.resume()


def run(folder, words, python=sys.executable, in_pauses=None):
    seconds, began, process = 0, time.perf_counter(), start(folder, words, python)
    while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
        time.sleep(0.05)
        if in_pauses and (turn := time.perf_counter() - began) > SECONDS_BETWEEN_PAUSES:
            with paused(process.pid):
                in_pauses()
            seconds, began = seconds + turn, time.perf_counter()
    seconds += time.perf_counter() - began
    (_, status, used), said = ended, (folder / "said").read_text("utf-8")
    if status:
        sys.exit(said)
    places = int(re.search(r"([\d,]+) cities", said)[1].replace(",", ""))
    disk = sum(path.stat().st_size for path in folder.rglob("*"))
    cpu_seconds = used.ru_utime + used.ru_stime
    return Run(places, seconds, cpu_seconds, used.ru_maxrss / 1024, disk)


def seconds_in_jobs(logs):
    by_rule = Counter()
    for log in logs.rglob("*.log"):
        rule = log.relative_to(logs).parts[0].removesuffix(".log")
        by_rule[rule] += float(re.search(r"Done in ([\d.]+) s", log.read_text("utf-8"))[1])
    return ", ".join(f"{rule} {seconds:.0f}" for rule, seconds in by_rule.most_common())


def on_grid(target, spacing, python=sys.executable, in_pauses=None):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measured = run(folder, [target, "--cities", f"grid:{spacing}"], python, in_pauses)
        print(f"{'ours' if python == sys.executable else 'peer'}, {target}, {measured}")
        if not in_pauses:  # a job's log counts the pauses
            print(f"  seconds in jobs: {seconds_in_jobs(folder / 'results' / 'logs')}", flush=True)
    return measured


def whole(grids, peer):
    ours = on_grid("all", grids[0])
    if peer:
        theirs = on_grid("all", grids[0], peer)
        print(f"time over the peer's: {ours.seconds / theirs.seconds:.2f}")


def large(grids, peer):
    small = on_grid("tables", grids[0])
    smaller = [small]
    big = on_grid("tables", grids[1], in_pauses=lambda: smaller.append(on_grid("tables", grids[0])))
    paces = [other.seconds_a_place for other in smaller]
    print(
        f"time a place, over the mean of {len(paces)} smaller studies: "
        f"{big.seconds_a_place / mean(paces):.2f} (they took {1000 * mean(paces):.1f} ms, "
        f"from {1000 * min(paces):.1f} to {1000 * max(paces):.1f})"
    )
    times = 1e6 / big.places
    growth = max(big.megabytes - small.megabytes, 0) / (big.places - small.places)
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

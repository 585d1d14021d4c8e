"""CPU time and memory of each rule's job, each in a fresh Snakemake process as on a cluster.

    python benchmarks/job_resources.py FOLDER [CASE…]

The cases are shard-18, shard-35, shard-1024, 220, 10000, 100000 and planning.
The studies stay in FOLDER, so a second call only measures. Under Slurm a job is two Snakemake
processes (the batch script and its srun step) and a worker, and the figures count all three.
A local rule shares the run's own Snakemake, so its jobs are measured together in one worker.
"""

import argparse
import json
import random
import subprocess
import sys
from pathlib import Path

from tiltrisk.core.files import shipped
from tiltrisk.outputs.products import ANALYSES
from tiltrisk.pipeline.launch import SNAPSHOT, file_targets
from tiltrisk.pipeline.plan import Plan
from tiltrisk.pipeline.settings import load_settings
from tiltrisk.places.grid import world_grid

# Memory is read from /proc, since a worker's ru_maxrss starts at that of its Snakemake.
SNAKEMAKE = r"""
import atexit, json, os, re, resource, sys
from pathlib import Path
import psutil
from snakemake.cli import main
from tiltrisk.pipeline.workers import stop_workers

def peak(pid):
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024

@atexit.register
def account():
    worker_mb = max((peak(child.pid) for child in psutil.Process().children()), default=0)
    stop_workers()
    own, worker = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    seconds = [used.ru_utime + used.ru_stime for used in (own, worker)]
    print(json.dumps([*seconds, peak(os.getpid()), worker_mb]))

main(sys.argv[1:])
"""
SHARD_FILES = {
    "weather": "weather",
    "transpose": "totals",
    "deviation_rates": "rates",
    "least_risk": "picks",
}
LOCAL_RULES = ("problems", "table", "figure")


def tiltrisk(out, *words):
    command = [sys.executable, "-m", "tiltrisk", "run", "--out", out, *words]
    subprocess.run(command, check=True, capture_output=True)


def snakemake(out, *words):
    """The CPU seconds of Snakemake and its worker, then the peak megabytes of each."""
    command = [sys.executable, "-c", SNAKEMAKE, *words, "--cores", "1", "--directory", out]
    command += ["--snakefile", shipped("workflow", "Snakefile"), "--configfile", out / SNAPSHOT]
    done = subprocess.run(command, check=True, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    return json.loads(done.stdout.splitlines()[-1])


def as_a_job(out, rule, targets):
    flags = ["--force", "--mode", "remote", "--force-use-threads", "--scheduler", "greedy"]
    return snakemake(out, *targets, "--allowed-rules", rule, "--nolock", "--no-hooks", *flags)


def measure(out, rule, targets, note=""):
    own_seconds, worker_seconds, own_mb, worker_mb = as_a_job(out, rule, targets)
    copies = 0 if rule in LOCAL_RULES else 2
    print(
        f"  {f'{rule} {note}':<22}{copies * own_seconds + worker_seconds:6.1f} s"
        f"{copies * own_mb + worker_mb:6.0f} MB   (worker {worker_seconds:.1f} s, "
        f"{worker_mb:.0f} MB; Snakemake {own_seconds:.1f} s, {own_mb:.0f} MB)",
        flush=True,
    )


def full_shard(out, models, size=64):
    places = random.Random(0).sample(world_grid(2.6), size)
    rows = "".join(f"{city.label},{city.latitude},{city.longitude}\n" for city in places)
    cities = out.with_suffix(".csv")
    cities.write_text(f"name,latitude,longitude\n{rows}")
    config = out.with_suffix(".yaml")
    config.write_text(f"shard_size: {size}\nmodels: {models}\n")
    tiltrisk(out, "--cities", cities, "--config", config, "--", "--dry-run")
    for rule, name in SHARD_FILES.items():
        measure(out, rule, [f"work/shards/s/{name}.records"])
    for analysis in ANALYSES:
        measure(out, "analyse", [f"work/shards/s/{analysis}.records"], analysis)


def gathering(out, *words):
    results = [f"{topic}.nc" for topic in ("study", *ANALYSES)]
    tiltrisk(out, *results, *words)
    measure(out, "gather", ["study.nc"])
    for analysis in ANALYSES:
        measure(out, "assemble", [f"{analysis}.nc"], analysis)
    measure(out, "problems", ["problems.csv"])
    for rule in ("table", "figure"):
        measure(out, rule, [name for name in file_targets() if name.startswith(f"{rule}s/")])
    measure(out, "report_page", ["report.html"])
    for pattern in ("*.nc", "work/shards/*/weather.records", "work/shards/*/*", "report.html"):
        print(f"  {pattern}: {sum(path.stat().st_size for path in out.glob(pattern)) / 1e6:.1f} MB")


def planning(out):
    """What one Snakemake process spends before it works, in a job and on the submitting machine."""
    (out / SNAPSHOT).parent.mkdir(parents=True, exist_ok=True)
    for spacing in (2.6, 1.2, 0.5):
        (out / SNAPSHOT).write_text(json.dumps({"cities": f"grid:{spacing}"}))
        plan = Plan(load_settings([out / SNAPSHOT]))
        target = f"work/shards/{next(iter(plan.shards))}/weather.records"
        seconds, _, megabytes, _ = as_a_job(out, "weather", [target])
        whole_seconds, _, whole_mb, _ = snakemake(out, "--dry-run", "--quiet", "all")
        print(
            f"  {len(plan.cities):,} places in {len(plan.shards):,} shards: in a job {seconds:.1f} "
            f"s, {megabytes:.0f} MB; the whole graph {whole_seconds:.1f} s, {whole_mb:.0f} MB",
            flush=True,
        )


CASES = {
    "shard-18": lambda out: full_shard(out, "paper"),
    "shard-35": lambda out: full_shard(out, "all"),
    "shard-1024": lambda out: full_shard(out, "paper", 1024),
    "220": gathering,
    "10000": lambda out: gathering(out, "--cities", "grid:1.2"),
    "100000": lambda out: gathering(out, "--cities", "grid:0.38"),
    "planning": planning,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("cases", nargs="*", default=list(CASES))
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    for case in args.cases:
        print(case, flush=True)
        CASES[case](args.folder.resolve() / case)


if __name__ == "__main__":
    main()

"""Runs the rules' steps in warm worker processes: as many as there are jobs at once.

A process for each job would spend most of a study importing libraries.
"""

import atexit
import gc
import json
import os
import re
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain
from numbers import Integral
from pathlib import Path
from typing import Any, NamedTuple, TextIO

from tiltrisk.core.errors import TiltriskError
from tiltrisk.pipeline.checksums import fingerprint, save_checksum

# Snakemake gives each job one core, so threads inside a worker would only fight over it.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
# glibc would hand each city's arrays back to the system, and fault them in again for the next.
_KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(64 << 20), "MALLOC_MMAP_THRESHOLD_": str(8 << 20)}
_FIRST_MODULES = (
    "tiltrisk.pipeline.steps.weather",
    "tiltrisk.weather.read.dispatch",
    "tiltrisk.pipeline.steps.transpose",
)
_WITHOUT_FIGURES = re.compile(r"tables|.*\.(nc|csv|md|tex)")
_MOST_FORKED = 32
_LARGE_WORKER = 320  # MB between jobs; the default study stays under it
OBJECTS_BETWEEN_COLLECTIONS = 50_000
"""Importing the libraries makes many objects and little garbage."""
# Tells a provider's limiter which jobs belong together. Download jobs all run on this machine.
RUN_ID = os.urandom(8).hex()

failures: list[str] = []
"""What went wrong in the jobs of this process, in plain words."""


class _Worker(NamedTuple):
    jobs: TextIO
    answers: TextIO
    only_for: str = ""
    """The step that has made it large, if one has."""


_processes: list["subprocess.Popen[bytes]"] = []
_idle: list[_Worker] = []
_guard = threading.Lock()


def run_step(input: Any, output: Any, params: Any, log: Any, **more: object) -> None:
    """Calls `run` of the module `params.step` with the rule's named files and other params.

    `more` are arguments whose change should not rerun the job.
    """
    out, named = Path(input.redo).parents[1], dict(params.items())
    made_from = fingerprint(out, (Path(path) for path in input if path != input.redo), named)
    job = {
        "step": params.step,
        "input": _named(input),
        "output": _named(output),
        "params": {k: v for k, v in named.items() if k not in ("step", "source")} | more,
        "out": str(out),
        "log": str(log[0]),
        "cwd": str(Path.cwd()),
    }
    worker, answer = _worker_for(params.step), ""
    with suppress(BrokenPipeError):
        print(json.dumps(job), file=worker.jobs, flush=True)
        answer = worker.answers.readline()
    if answer:
        failure, megabytes = json.loads(answer)
        _idle.append(worker._replace(only_for=params.step if megabytes > _LARGE_WORKER else ""))
    else:
        _close(worker)
        failure = f"the job for {output[0]} was killed. If memory ran out, lower shard_size."
    if failure:
        failures.append(failure)
        raise TiltriskError(failure)
    for path in output:
        save_checksum(out, Path(path), made_from)


def _worker_for(step: str) -> _Worker:
    """A new one in place of one that another step has left large, as a gazetteer does."""
    with _guard:
        if _idle:
            if (worker := _idle.pop()).only_for in ("", step):
                return worker
            _close(worker)
        return _started(1)[0]


def usable_cores(cores: int | None) -> int:
    """All that this process may use, unless a number is given."""
    if cores is None:
        return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    if not isinstance(cores, Integral) or cores < 1:
        raise TiltriskError(f"--cores is {cores!r}. Give 1 or more.")
    return int(cores)


def warm_up(cores: int, targets: Sequence[str]) -> None:
    """Starts workers that import the steps while Snakemake starts, which hides the wait."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # or the last collections would hold up the exit
    if sys.platform != "linux":  # macOS's libraries do not survive a fork
        for _ in range(min(cores, 2)):
            _idle.extend(_started(1, _FIRST_MODULES))
        return
    drawn = not targets or not all(_WITHOUT_FIGURES.fullmatch(target) for target in targets)
    steps = ["least_risk", "gather", "table", *(["figure"] if drawn else [])]
    later = [f"tiltrisk.pipeline.steps.{step}" for step in steps]
    later += ["matplotlib.backends.backend_pdf"] if drawn else []
    _idle.extend(_started(min(cores, _MOST_FORKED), [*_FIRST_MODULES, *later]))


@atexit.register
def stop_workers() -> None:
    """A process that forked workers outlives them, so that their time counts as this run's."""
    for process in _processes:
        _signal(process, signal.SIGTERM)
    for process in _processes:
        with suppress(subprocess.TimeoutExpired):
            process.wait(timeout=1)
        _signal(process, signal.SIGKILL)
        process.wait()
    while _idle:
        _close(_idle.pop())


def _close(worker: _Worker) -> None:
    for pipe in worker.jobs, worker.answers:
        with suppress(BrokenPipeError):
            pipe.close()


def _signal(process: "subprocess.Popen[bytes]", number: int) -> None:
    if process.poll() is None:
        with suppress(ProcessLookupError, PermissionError):  # it ended just now
            os.killpg(process.pid, number)


def _started(count: int, preload: Sequence[str] = ()) -> list[_Worker]:
    """So many workers, from one process that imports `preload` for them all."""
    pipes = [(os.pipe(), os.pipe()) for _ in range(count)]
    theirs = [(jobs[0], answers[1]) for jobs, answers in pipes]
    _processes.append(
        subprocess.Popen(
            [sys.executable, "-P", "-m", "tiltrisk.pipeline.worker", json.dumps(theirs), *preload],
            stdout=subprocess.DEVNULL,
            pass_fds=[*chain(*theirs)],
            env=_KEEP_MEMORY | os.environ | _ONE_THREAD,
            start_new_session=True,  # Ctrl-C reaches the run alone, which then stops its workers
        )
    )
    for end in chain(*theirs):
        os.close(end)
    return [_Worker(os.fdopen(jobs[1], "w"), os.fdopen(answers[0])) for jobs, answers in pipes]


def _named(files: Any) -> dict[str, str | list[str]]:
    return {
        name: str(paths) if isinstance(paths, str) else [str(path) for path in paths]
        for name, paths in files.items()
    }

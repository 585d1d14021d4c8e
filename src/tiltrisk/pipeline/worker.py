"""A process that runs steps one after another, so that each library is imported only once.

It reads a job as a line of JSON, and answers with a line: what went wrong or null, and the
megabytes that it still holds.
"""

import gc
import inspect
import json
import logging
import os
import queue
import resource
import signal
import sys
import threading
import time
import traceback
import warnings
from contextlib import redirect_stdout, suppress
from importlib import import_module
from itertools import chain
from pathlib import Path
from typing import Any

import psutil

from tiltrisk.core.errors import TiltriskError, plain_message
from tiltrisk.pipeline.saved_plan import looked_up
from tiltrisk.pipeline.workers import OBJECTS_BETWEEN_COLLECTIONS


def start(pipes: list[list[int]], preload: list[str]) -> None:
    """Serves each pair of pipes, for jobs and for answers: in a fork if there are several."""
    os.dup2(2, 1)
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    logging.captureWarnings(True)
    logging.basicConfig(handlers=[logging.NullHandler()])  # until a job gives it a log
    for module in preload:
        import_module(module)
    gc.freeze()
    _serve(*(_forked(pipes) if len(pipes) > 1 else pipes[0]))


def _forked(pipes: list[list[int]]) -> list[int]:
    """Returns in each fork, with its own pipes. The parent only waits for them to end."""
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
    for place, own in enumerate(pipes):
        # Python warns of a fork beside the thread of pyarrow's allocator, which provides for it.
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            is_fork = not os.fork()
        for end in chain(*pipes[place + 1 :]) if is_fork else own:
            os.close(end)
        if is_fork:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
            return own
    if signal.SIGTERM in signal.sigpending():  # it may have come before the last fork
        os.killpg(0, signal.SIGTERM)
    for _ in pipes:
        os.wait()
    os._exit(0)


def _serve(job_pipe: int, answer_pipe: int) -> None:
    for end in (job_pipe, answer_pipe):
        os.set_inheritable(end, False)
    answers = os.fdopen(answer_pipe, "w", buffering=1)
    jobs: queue.Queue[str] = queue.Queue()
    threading.Thread(target=_listen, args=(job_pipe, jobs), daemon=True).start()
    with suppress(BrokenPipeError):  # the run was killed just as a job ended
        while True:
            failure = _logged(json.loads(jobs.get()))
            print(json.dumps([failure, psutil.Process().memory_info().rss >> 20]), file=answers)
    os._exit(0)


def _listen(pipe: int, jobs: queue.Queue[str]) -> None:
    """Ends this process when the run ends, even by SIGKILL and in the middle of a job."""
    for line in os.fdopen(pipe):
        if line.endswith("\n"):  # a kill may cut the last one short
            jobs.put(line)
    os._exit(0)


def _logged(job: dict[str, Any]) -> str | None:
    os.chdir(job["cwd"])
    try:
        with Path(job["log"]).open("w", encoding="utf-8") as log, redirect_stdout(log):
            logging.basicConfig(stream=log, force=True)
            try:
                _run(job)
            except Exception as error:
                if not isinstance(error, TiltriskError):
                    traceback.print_exc(file=log)
                with suppress(OSError):
                    print(plain_message(error))
                raise
    except (TiltriskError, OSError) as error:
        return plain_message(error)
    except Exception as error:
        return f"{plain_message(error)} The log is {Path(job['log']).resolve()}."
    return None


def _run(job: dict[str, Any]) -> None:
    began = time.perf_counter()
    step = import_module(job["step"]).run
    files = {
        name: Path(paths) if isinstance(paths, str) else [Path(path) for path in paths]
        for name, paths in (job["input"] | job["output"]).items()
    }
    wanted = inspect.signature(step).parameters
    if unknown := sorted(job["params"].keys() - wanted):
        raise TiltriskError(
            f"{job['step']}.run takes no param {', '.join(unknown)}. Add it there, or remove it "
            "from the rule."
        )
    # A step need not name the files that it finds from the results folder.
    params = {name: looked_up(param, Path(job["out"])) for name, param in job["params"].items()}
    step(**{name: paths for name, paths in files.items() if name in wanted}, **params)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1024**2 if sys.platform == "darwin" else 1024)
    print(f"Done in {time.perf_counter() - began:.2f} s. Worker's peak memory: {megabytes:.0f} MB.")


if __name__ == "__main__":
    start(json.loads(sys.argv[1]), sys.argv[2:])

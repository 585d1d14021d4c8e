import subprocess
import sys

import psutil
import pytest

from tiltrisk.pipeline import workers

RUN = """
import sys
from tiltrisk.pipeline import workers

for worker in workers._started(3):
    print('{"cwd": ".", "log": "absent/log"}', file=worker.jobs, flush=True)
    assert "absent" in worker.answers.readline()
    workers._idle.append(worker)
print("answered", flush=True)
sys.stdin.read()
"""


STEP = """
import os

kept = []

def run(pid, megabytes):
    kept.append(b"x" * (megabytes << 20))
    pid.write_text(str(os.getpid()))
"""


class Named(dict):
    """As a rule's input, output and params are."""

    __getattr__ = dict.__getitem__

    def __iter__(self):
        return iter(self.values())


def test_a_worker_that_one_step_has_made_large_serves_no_other(tmp_path, monkeypatch):
    def pid_after(step, megabytes):
        (tmp_path / f"{step}.py").write_text(STEP)
        redo, pid = Named(redo=str(tmp_path / "work" / "redo")), Named(pid=str(tmp_path / "pid"))
        workers.run_step(redo, pid, Named(step=step, megabytes=megabytes), [tmp_path / "log"])
        return (tmp_path / "pid").read_text()

    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(workers, "_LARGE_WORKER", 100)
    try:
        first = pid_after("one", 0)
        assert pid_after("other", 100) == pid_after("other", 0) == first
        assert pid_after("one", 0) != first
    finally:
        workers.stop_workers()


@pytest.mark.skipif(sys.platform != "linux", reason="workers are forked only on Linux")
@pytest.mark.parametrize("killed", [False, True])
def test_forked_workers_answer_and_end_with_the_run(tmp_path, killed):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", RUN], cwd=tmp_path, text=True, **pipes) as run:
        assert run.stdout.readline() == "answered\n"
        assert len(psutil.Process(run.pid).children(recursive=True)) == 4
        if killed:
            run.kill()
        assert run.communicate(timeout=60) == ("", "")  # returns once no worker holds the pipe

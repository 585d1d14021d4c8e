"""Each use of Snakemake beyond its documentation, on a tiny workflow."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

SNAKEFILE = """
import json
import pytest
from tiltrisk.pipeline.snakemake_internals import *

if is_main_process(workflow):
    remove_unreadable_metadata()
files, values = given_config(workflow)
with open("seen.jsonl", "a") as seen:
    print(json.dumps([is_main_process(workflow), [f.name for f in files], values]), file=seen)

rule made:
    output: "made"
    params: tilt=30
    run: Path(output[0]).touch()

rule failing:
    input: "absent"
"""
NO_LIMIT = ("--max-jobs-per-timespan", "1000/1s")
DRIVER = """
import json, sys, threading
from tiltrisk.pipeline.snakemake_internals import run_snakemake

steps, timers = [], []
threading.Timer.start = lambda timer: timers.append(timer.interval)
words = [*sys.argv[1:], "--cores", "1", "--scheduler", "greedy"]
outcome = run_snakemake(words, True, lambda *step: steps.append(step))
unused = ("pandas", "requests", "snakemake_executor_plugin_")
spared = not any(name.startswith(unused) for name in sys.modules)
print(json.dumps(vars(outcome) | {"steps": steps, "spared": spared, "timers": timers}))
"""


def run(*words):
    return json.loads(subprocess.check_output([sys.executable, "-c", DRIVER, *words]))


@pytest.mark.slow
def test_what_is_taken_from_snakemakes_insides(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("Snakefile").write_text(SNAKEFILE)
    Path("c.yaml").write_text("a: 1")

    outcome = run("made", "--configfile", "c.yaml", "--config", "tilt=2", *NO_LIMIT)
    assert outcome["succeeded"] and outcome["executed"] and not outcome["errors"]
    assert (outcome["jobs_done"], outcome["steps"]) == (1, [[1, 1]])
    assert outcome["spared"] and not outcome["timers"]
    main, job = map(json.loads, Path("seen.jsonl").read_text().splitlines())
    assert main == [True, ["c.yaml"], {"tilt": 2}] and job[0] is False

    (sound,) = Path(".snakemake", "metadata").iterdir()
    (damaged := sound.with_name("cut")).write_bytes(b'{"ru\xff')
    outcome = run("failing")
    assert not outcome["succeeded"] and "absent" in outcome["errors"][0]
    assert sound.exists() and not damaged.exists()

"""What was released keeps working: its names, and the files that users stored with it."""

import csv
import inspect
import json
import re
import sys
from pathlib import Path

import pytest
import xarray as xr

import tiltrisk
from tiltrisk.cli.main import COMMANDS, build_parser
from tiltrisk.outputs.products import TOPICS
from tiltrisk.outputs.variables import VARIABLES
from tiltrisk.pipeline.launch import NAMED_TARGETS, file_targets
from tiltrisk.pipeline.settings import Settings, load_settings
from tiltrisk.places.reader import read_cities

FIXTURES = Path(__file__).parent / "fixtures"
STORED = FIXTURES / "study-v1"


def parameters(function):
    """Each with its default, and its position if it may be given by position."""
    return [
        f"{p.name}{'' if p.default is p.empty else f'={p.default!r}'}"
        + (f" at {place}" if p.kind == p.POSITIONAL_OR_KEYWORD else "")
        for place, p in enumerate(inspect.signature(function).parameters.values())
    ]


def flags(command):
    subparser = build_parser(command)._subparsers._group_actions[0].choices[command]
    return [flag for action in subparser._actions for flag in action.option_strings]


def columns(path):
    with path.open(encoding="utf-8-sig") as stream:
        return next(csv.reader(stream))


def variables(path):
    with xr.open_dataset(path) as dataset:
        return [f"{name}({', '.join(v.dims)})" for name, v in dataset.variables.items()]


def interface(results):
    public = {name: getattr(tiltrisk, name) for name in tiltrisk.__all__}
    members = {name: value for name, value in vars(tiltrisk.Site).items() if name[0] != "_"}
    return {
        "tiltrisk": list(public),
        "Site": list(members),
        **{f"{n}()": parameters(f) for n, f in public.items() if inspect.isfunction(f)},
        **{f"Site.{n}()": parameters(f) for n, f in members.items() if inspect.isfunction(f)},
        **{f"tiltrisk {command}": flags(command) for command in COMMANDS},
        "settings": list(Settings.model_fields),
        "models": tiltrisk.model_names("all"),
        "targets": [*NAMED_TARGETS, *file_targets()],
        **{f"{topic}.nc": variables(results / f"{topic}.nc") for topic in TOPICS},
        "summary.nc": variables(results / "summary.nc"),
        "any study.nc": [f"{name}({', '.join(v.dimensions)})" for name, v in VARIABLES.items()],
        **{path.name: columns(path) for path in sorted(results.glob("tables/*.csv"))},
        "problems.csv": columns(results / "problems.csv"),
    }


def test_no_released_name_is_gone_or_changed(small_study):
    released = json.loads((FIXTURES / "interface.json").read_text("utf-8"))
    now = interface(small_study)
    assert len(released) > 50
    # An argument that was required may gain a default.
    kept = {key: {*names, *(re.sub(r"=\S+", "", n) for n in names)} for key, names in now.items()}
    lost = {key: set(names) - kept.get(key, set()) for key, names in released.items()}
    assert {key: names for key, names in lost.items() if names} == {}
    for key in (key for key in released if key.endswith("()")):
        assert all("=" in added for added in set(now[key]) - set(released[key])), key


def test_a_study_of_format_1_opens_whole():
    with tiltrisk.open_study(STORED / "study.nc") as study:
        xr.testing.assert_equal(study.load(), xr.load_dataset(STORED / "study.nc"))
        assert study["city"].values.tolist() == ["Cairo", "سبها"]
        assert study["source"].values.tolist() == ["bundled", "synthetic"]
        flat = study["gti"].sel(tilt=0, model="liu_jordan")
        assert flat.values == pytest.approx(study["ghi"].values)


def test_a_config_and_a_cities_file_of_format_1_open():
    settings = load_settings([STORED / "config.yaml"])
    assert (settings.tilts, settings.azimuths, settings.albedo) == ((0, 30), (90,), 0.25)
    cairo, sabha = read_cities(Path(settings.cities))
    assert (cairo.latitude, cairo.albedo, cairo.extra) == (30.063, 0.3, {"client": "A"})
    assert (sabha.label, sabha.azimuth, sabha.error) == ("سبها", 170, None)


if __name__ == "__main__":
    path = FIXTURES / "interface.json"
    known = json.loads(path.read_text("utf-8")) if path.exists() else {}
    for key, names in interface(Path(sys.argv[1])).items():
        known[key] = list(dict.fromkeys([*known.get(key, []), *names]))
    lines = (
        f"{json.dumps(key)}: {json.dumps(names, ensure_ascii=False)}"
        for key, names in known.items()
    )
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")

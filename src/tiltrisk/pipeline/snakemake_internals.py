"""All that tiltrisk uses of Snakemake beyond its documentation.

pyproject.toml bounds Snakemake's version for this file, and test_snakemake_internals.py tries
each use.
"""

import io
import json
import logging
import os
import shutil
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext, redirect_stderr
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

_NO_JOB_LIMIT = 1000  # a second; the default profile has no other way to say none


@dataclass
class Outcome:
    succeeded: bool = False
    executed: bool = False
    """False if the flags asked for something else than a run, such as a dry run."""
    jobs_done: int = 0
    errors: list[str] = field(default_factory=list)


def run_snakemake(
    words: Sequence[str], quiet: bool, on_progress: Callable[[int, int], None]
) -> Outcome:
    """Snakemake's command in this process. Its documented API takes no flags and no profiles.

    A `quiet` run is one without flags of the user's.
    """
    if quiet and not any(name.startswith("SNAKEMAKE_") for name in os.environ):
        _spare_plugins()
        _spare_requests()
    from snakemake.cli import args_to_api, parse_args

    _spare_pandas()
    outcome = Outcome()
    with redirect_stderr(io.StringIO()) if quiet else nullcontext():  # it announces the profile
        parser, arguments = parse_args([*words, *(("--quiet", "all") if quiet else ())])
    # Any limit has a timer that wakes the scheduler, and that holds up the exit for a second.
    limit = arguments.max_jobs_per_timespan
    if limit and limit.max_jobs >= _NO_JOB_LIMIT * limit.timespan:
        arguments.max_jobs_per_timespan = None

    def listen(record: logging.LogRecord) -> bool:
        event = str(getattr(record, "event", ""))
        if event == "workflow_started":
            outcome.executed = not arguments.dryrun
        elif event == "progress":
            outcome.jobs_done = vars(record)["done"]
            on_progress(outcome.jobs_done, vars(record)["total"])
        elif record.levelno >= logging.ERROR:
            message = record.getMessage().strip()
            cause = message.splitlines()[-1] if message.startswith("Traceback") else message
            outcome.errors.append(" ".join(cause.split()))
        return True

    logging.getLogger("snakemake.logging").addFilter(listen)  # Snakemake would remove a handler
    outcome.succeeded = args_to_api(arguments, parser)
    return outcome


def _spare_plugins() -> None:
    """Snakemake would import every installed one, though only a flag or profile can choose it."""
    from snakemake_interface_common.plugin_registry import PluginRegistryBase
    from snakemake_interface_report_plugins import registry as reports  # type: ignore[import-untyped]

    registries: list[Any] = [PluginRegistryBase, reports.ReportPluginRegistry]
    for registry in registries:
        registry.collect_plugins = lambda self: setattr(self, "plugins", {})


def _spare_requests() -> None:
    """Snakemake opens even a local Snakefile with smart_open, which does without it if it must."""
    if "requests" not in sys.modules:
        sys.modules["requests"] = None  # type: ignore[assignment]
        try:
            import_module("smart_open")
        finally:
            del sys.modules["requests"]


def _spare_pandas() -> None:
    """Snakemake would import it after the first job, only to ask if a param is a DataFrame."""
    from snakemake import persistence

    base: Any = getattr(persistence, "PersistenceBase", None)
    if hasattr(base, "_serialize_param_pandas") and hasattr(base, "_serialize_param_builtin"):
        base._serialize_param_pandas = base._serialize_param_builtin


def given_config(workflow: Any) -> tuple[list[Path], Mapping[str, Any]]:
    """The files of --configfile, and the values of --config.

    The Snakefile's `config` does not say which file a relative path came from.
    """
    return [Path(file) for file in workflow.overwrite_configfiles], workflow.config_settings.config


def host_config(workflow: Any) -> tuple[Mapping[str, Any], list[Path]] | None:
    """The `config:` of the `module` that imports this workflow, and the host's config files."""
    if not workflow.modifier.skip_configfile:
        return None
    return workflow.modifier.globals["config"], [Path(file) for file in workflow.configfiles]


def with_prefix(workflow: Any, path: str) -> str:
    """The path after the `prefix:` or `replace_prefix:` of a `module`."""
    return str(workflow.modifier.path_modifier.replace_prefix(path))


def has_default_target(workflow: Any) -> bool:
    return workflow.default_target is not None


def source_cache() -> Path:
    """The folder in the user's cache that Snakemake must be able to write."""
    from snakemake.common import get_appdirs

    return Path(get_appdirs().user_cache_dir, "snakemake/source-cache/snakemake-runtime-cache")


def is_main_process(workflow: Any) -> bool:
    """False in the Snakemake that runs one job on a cluster's node."""
    return bool(workflow.is_main_process)


def remove_unreadable_metadata() -> None:
    """Snakemake dies on these: a file that a kill cut short, and tiltrisk 0.1.0's checksums."""
    metadata = Path(".snakemake", "metadata")
    shutil.rmtree(metadata / "seals", ignore_errors=True)
    for path in filter(Path.is_file, list(metadata.rglob("*"))):
        try:
            json.loads(path.read_text("ascii"))["params"]
        except (ValueError, KeyError, TypeError):
            path.unlink()

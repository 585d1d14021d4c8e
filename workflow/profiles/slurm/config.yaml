# Runs a study on Slurm. docs/performance.md says how to use it.
executor: slurm
jobs: 100
# Downloads, problems.csv, tables and figures run on the submitting machine.
local-cores: 2
retries: 2
latency-wait: 60
# sacct, the default, never answers on a cluster without accounting.
slurm-status-command: squeue
# Otherwise the command passes through one more shell, which would expand a $ in a path.
slurm-pass-command-as-script: true

# A shard's steps take seconds each, so they wait in the queue once, as one Slurm job.
groups:
  weather: shard
  transpose: shard
  deviation_rates: shard
  least_risk: shard
  analyse: shard
# They run in turn. Without this, the job would reserve a core for each step that could start.
resources:
  turn: 1
set-resource-scopes:
  turn: local

# For shards of up to 1,024 cities and 100,000 places, with room for about twice the memory and ten
# times the CPU time. A retry gets twice these, and the next three times.
set-resources:
  weather:
    mem_mb: 800 * attempt
    runtime: 5 * attempt
    turn: 1
  transpose:
    mem_mb: 800 * attempt
    runtime: 5 * attempt
    turn: 1
  deviation_rates:
    mem_mb: 800 * attempt
    runtime: 2 * attempt
    turn: 1
  least_risk:
    mem_mb: 800 * attempt
    runtime: 2 * attempt
    turn: 1
  analyse:
    mem_mb: 900 * attempt
    runtime: 10 * attempt
    turn: 1
  cells:
    mem_mb: 1500 * attempt
    runtime: 60 * attempt
  gather:
    mem_mb: 2000 * attempt
    runtime: 45 * attempt
  assemble:
    mem_mb: 2000 * attempt
    runtime: 20 * attempt
  report_page:
    mem_mb: 2000 * attempt
    runtime: 15 * attempt
  problems:
    mem_mb: 200 * attempt
    runtime: 5 * attempt
  table:
    mem_mb: 1200 * attempt
    runtime: 20 * attempt
  paper_figure:
    mem_mb: 100 * attempt
    runtime: 2 * attempt
  paper_index:
    mem_mb: 1100 * attempt
    runtime: 2 * attempt
  paper_table:
    mem_mb: 1600 * attempt
    runtime: 6 * attempt
  figure:
    mem_mb: 1400 * attempt
    runtime: 20 * attempt

# Snakemake 8 and later read this file in place of config.yaml. They need the package snakemake-executor-plugin-slurm.
# Choose the partition and the account on the command line:
#   --default-resources slurm_partition=NAME slurm_account=NAME
executor: slurm
jobs: 64
local-cores: 1
latency-wait: 60
keep-going: true
rerun-incomplete: true

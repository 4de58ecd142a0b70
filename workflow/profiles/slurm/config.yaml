# For Snakemake 7.21 to 7.32; later versions read config.v8+.yaml.
# Set SBATCH_PARTITION and SBATCH_ACCOUNT in the environment if the cluster needs them.
cluster: >-
  mkdir -p logs/slurm && sbatch --parsable --job-name=syncmers-{rule} --output=logs/slurm/%j.log
  --nodes=1 --ntasks=1 --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}

# Without this, Snakemake waits for ever for a job that Slurm killed. It is written out here because Snakemake 7
# does not quote the path of a script. A controller that does not answer is asked again later.
cluster-status: |-
  job_status() {
    job=${1%%;*}
    state=$(squeue --noheader --states=all --format=%T --jobs="$job" 2>&1) || case $state in
      *"Invalid job id"*) state= ;;
      *) state=RUNNING ;;
    esac
    [ -n "$state" ] || state=$(sacct --noheader --allocations --parsable2 --format=State --jobs="$job" 2>/dev/null)
    case $state in
      COMPLETED*) echo success ;;
      ""|BOOT_FAIL*|CANCELLED*|DEADLINE*|FAILED*|NODE_FAIL*|OUT_OF_MEMORY*|PREEMPTED*|TIMEOUT*) echo failed ;;
      *) echo running ;;
    esac
  }
  job_status
cluster-cancel: scancel
jobs: 64
local-cores: 1
latency-wait: 60
max-status-checks-per-second: 5
keep-going: true
rerun-incomplete: true

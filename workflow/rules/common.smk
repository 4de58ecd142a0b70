import json
import shlex
import sys
from pathlib import Path

SCRIPTS = Path(workflow.basedir, "scripts")
sys.path.insert(0, str(SCRIPTS))

from sample_sheet import read_samples
from settings import InputError, read_settings

try:
    SETTINGS = read_settings(config)
    SAMPLES = read_samples(Path(SETTINGS.samples))
except InputError as error:
    raise WorkflowError(str(error)) from None

for SAMPLE in SAMPLES.values():
    if SAMPLE.left_out:
        logger.warning(
            f"Sample '{SAMPLE.name}' is there as BAM, so {len(SAMPLE.left_out)} other read files are left out, such as "
            f"'{SAMPLE.left_out[0]}'. If they hold other reads, give each a row of its own."
        )

CHECKOUT = Path(workflow.basedir).parent / "Syncmers.psd1"
MODULE = SETTINGS.module or (str(CHECKOUT) if CHECKOUT.exists() else "Syncmers")
STEP = shlex.join([*SETTINGS.pwsh, "-NoProfile", "-NonInteractive", "-File", str(SCRIPTS / "Invoke-Step.ps1"), "-Module", MODULE])

# Names and paths reach PowerShell as one quoted JSON argument, so neither shell reads them as code.
COMMAND = "{STEP} -Step {rule} -ThreadCount {threads} -MemoryMB {resources.mem_mb} -Json {params.json:q} > {log:q} 2>&1"


wildcard_constraints:
    sample=r"[^/]+",
    shard=r"\d+",
    shards=r"\d+",


# Snakemake 7 quotes a cluster job's inputs for Python and hands them to a shell, which runs parts of a path with an
# apostrophe. Such a file is the input of a local rule instead, and the job waits for that rule.
def is_plain(path: str) -> bool:
    return repr(path) == f"'{path}'"


def plain_reads(wildcards: dict[str, str]) -> list[str]:
    return [path for path in SAMPLES[wildcards["sample"]].reads if is_plain(path)]


def other_reads(wildcards: dict[str, str]) -> list[str]:
    return [path for path in SAMPLES[wildcards["sample"]].reads if not is_plain(path)]


def reference(wildcards: object) -> str:
    if not SETTINGS.reference:
        raise WorkflowError("Setting 'reference' is missing. Only the target 'overlaps' needs none.")
    return SETTINGS.reference if is_plain(SETTINGS.reference) else "results/reference.seen"


def index_parameters(wildcards: object, output: list[str]) -> str:
    return json.dumps({**SETTINGS.index_options, "LiteralPath": SETTINGS.reference, "Preset": SETTINGS.preset, "OutFile": output[0]})


def map_parameters(wildcards: dict[str, str], input: list[str], output: list[str]) -> str:
    group = {"SampleName": SAMPLES[wildcards["sample"]].name} if SETTINGS.read_group else {}
    shard = f"{wildcards['shard']}/{wildcards['shards']}"
    return json.dumps({**SETTINGS.map_options, **group, "Index": input[0], "Shard": shard, "ReadList": input[1], "OutFile": output[0]})


def merge_parameters(wildcards: object, input: list[str], output: list[str]) -> str:
    return json.dumps({"LiteralPath": list(input), "OutFile": output[0]})


def summarize_parameters(wildcards: dict[str, str], input: list[str], output: list[str]) -> str:
    return json.dumps({"Bam": input[0], "Summary": output[0], "Report": output[1], "Title": SAMPLES[wildcards["sample"]].name})


def overlap_parameters(wildcards: dict[str, str], input: list[str], output: list[str]) -> str:
    shard = f"{wildcards['shard']}/{wildcards['shards']}"
    return json.dumps({**SETTINGS.overlap_options, "Preset": SETTINGS.overlap_preset, "Shard": shard, "ReadList": input[0], "OutFile": output[0]})

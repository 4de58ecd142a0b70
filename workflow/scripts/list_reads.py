"""Writes the paths of a sample's read files as a JSON list. Snakemake runs this, and defines `snakemake`."""

import json
from pathlib import Path

job = globals()["snakemake"]
reads: list[str] = list(job.params.reads)
Path(job.output[0]).write_text(json.dumps(reads), encoding="ascii")

"""Writes the paths of a sample's read files as a JSON list. Snakemake runs this, and defines `snakemake`."""

import json
import os

job = globals()["snakemake"]
reads: list[str] = list(job.params.reads)
with open(job.output[0], "w", encoding="ascii") as file:
    json.dump(reads, file)
    file.flush()
    os.fsync(file.fileno())

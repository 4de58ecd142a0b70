"""Checks the workflow's configuration and fills in its defaults."""

import os
from dataclasses import dataclass, fields, replace
from typing import Iterable, Mapping, TypeVar

T = TypeVar("T")


class InputError(Exception):
    """A fault in the configuration or the sample sheet."""


@dataclass(frozen=True)
class Job:
    threads: int
    mem_mb: int
    minutes: int


@dataclass(frozen=True)
class Settings:
    reference: str
    samples: str
    preset: str
    shards: int
    read_group: bool
    index_options: Mapping[str, object]
    map_options: Mapping[str, object]
    overlap_preset: str
    overlap_options: Mapping[str, object]
    jobs: Mapping[str, Job]
    pwsh: list[str]
    module: str


DEFAULT_JOBS = {
    "index": Job(threads=8, mem_mb=16000, minutes=60),
    "map": Job(threads=8, mem_mb=12000, minutes=240),
    "merge": Job(threads=8, mem_mb=8000, minutes=480),
    "summarize": Job(threads=2, mem_mb=4000, minutes=240),
    "overlap": Job(threads=8, mem_mb=16000, minutes=240),
}

OVERLAP_PRESETS = {"map-pb": "ava-pb", "map-hifi": "ava-hifi", "lr:hq": "ava-hifi"}


def read_settings(config: Mapping[str, object]) -> Settings:
    _refuse_unknown(config, (field.name for field in fields(Settings)), "setting")
    jobs = _get(config, "jobs", dict, {})
    _refuse_unknown(jobs, DEFAULT_JOBS, "job")
    pwsh = config.get("pwsh", "pwsh")
    reference = _get(config, "reference", str, "")
    preset = _get(config, "preset", str, "map-ont")
    return Settings(
        reference=reference and existing_file(reference, "Setting 'reference'"),
        samples=existing_file(_get(config, "samples", str, "config/samples.csv"), "Setting 'samples'"),
        preset=preset,
        shards=_count(config.get("shards", 4), "shards"),
        read_group=_get(config, "read_group", bool, True),
        index_options=_get(config, "index_options", dict, {}),
        map_options=_get(config, "map_options", dict, {}),
        overlap_preset=_get(config, "overlap_preset", str, OVERLAP_PRESETS.get(preset.lower(), "ava-ont")),
        overlap_options=_get(config, "overlap_options", dict, {}),
        jobs={name: _job(name, _get(jobs, name, dict, {})) for name in DEFAULT_JOBS},
        pwsh=[str(word) for word in pwsh] if isinstance(pwsh, list) else [str(pwsh)],
        module=_get(config, "module", str, ""),
    )


def existing_file(path: str, place: str) -> str:
    """The absolute path of an input file."""
    given = os.path.expanduser(path)
    # abspath takes ".." as text, which leads elsewhere after a linked folder.
    folder, name = os.path.split(given)
    full = os.path.join(os.path.realpath(folder), name) if os.pardir in folder.split(os.sep) else os.path.abspath(given)
    if not os.path.isfile(full):
        raise InputError(f"{place}: there is no file '{path}'.")
    if "{" in full or "}" in full:
        raise InputError(f"{place}: Snakemake takes the braces in '{full}' for a wildcard. Link the file under another name.")
    return full


def _get(section: Mapping[str, object], key: str, kind: type[T], default: T) -> T:
    value = section.get(key)
    if value is None:
        return default
    if not isinstance(value, kind):
        raise InputError(f"Setting '{key}' must be of type {kind.__name__}, not {value!r}.")
    return value


def _count(value: object, key: str) -> int:
    if isinstance(value, bool) or not isinstance(value, int) or value < 1:
        raise InputError(f"Setting '{key}' must be a whole number of 1 or more, not {value!r}.")
    return value


def _job(name: str, given: Mapping[str, object]) -> Job:
    _refuse_unknown(given, (field.name for field in fields(Job)), f"setting of job '{name}'")
    return replace(DEFAULT_JOBS[name], **{key: _count(value, f"jobs.{name}.{key}") for key, value in given.items()})


def _refuse_unknown(given: Iterable[str], known: Iterable[str], kind: str) -> None:
    names = list(known)
    for key in given:
        if key not in names:
            raise InputError(f"'{key}' is no {kind}. Use one of: {', '.join(names)}.")

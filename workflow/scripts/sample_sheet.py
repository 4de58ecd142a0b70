"""Reads a sample sheet, as a text editor or a spreadsheet saves it."""

import codecs
import csv
import io
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

from settings import InputError, existing_file

READ_FILE = re.compile(r"[^.].*\.((fastq|fq|fasta|fa|fna|sam)(\.b?gz)?|bam)", re.IGNORECASE)


@dataclass
class Sample:
    name: str
    reads: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)


def read_samples(sheet: Path) -> dict[str, Sample]:
    """The samples, by the form of their names that is used in file names."""
    samples: dict[str, Sample] = {}
    names: dict[str, str] = {}
    rows: dict[str, list[tuple[str, str, bool]]] = {}
    for place, name, reads in _entries(sheet):
        if not name.isprintable():
            raise InputError(f"{place}: a SAM header cannot hold the control character in {name!r}.")
        key = re.sub(r"^[.-]|[^\w.-]", "_", name)
        other = names.setdefault(key.casefold(), name)
        if other != name:
            raise InputError(f"{place}: samples '{other}' and '{name}' would share the folder '{key}'.")
        is_folder = Path(reads).expanduser().is_dir()
        files = _folder_files(reads, place) if is_folder else [existing_file(reads, place)]
        samples.setdefault(key, Sample(name))
        rows.setdefault(key, []).extend((place, file, is_folder) for file in files)
    for key, sample in samples.items():
        _take_one_form(sample, rows[key])
    if not samples:
        raise InputError(f"'{sheet}' lists no samples.")
    return samples


def _take_one_form(sample: Sample, rows: list[tuple[str, str, bool]]) -> None:
    """Of the files that came from folders, BAM stands for its run. The module's ReadFolder.cs follows the same rules."""
    with_bam = {_place(file) for _, file, from_folder in rows if from_folder and _is_bam(file)}
    listed: set[str] = set()
    for place, file, from_folder in rows:
        if from_folder and not _is_bam(file) and _place(file) in with_bam:
            sample.left_out.append(file)
        elif os.path.realpath(file) in listed:
            raise InputError(f"{place}: '{file}' is listed twice for sample '{sample.name}'.")
        else:
            listed.add(os.path.realpath(file))
            sample.reads.append(file)
    sample.left_out = [file for file in sample.left_out if os.path.realpath(file) not in listed]


def _is_bam(file: str) -> bool:
    return file.lower().endswith(".bam")


def _place(file: str) -> tuple[str, ...]:
    """The same for a folder and its twin, such as fastq_pass/barcode01 and bam_pass/barcode01."""
    return tuple(re.sub(r"^fastq(?=_|$)", "bam", folder) for folder in Path(file).parent.parts)


def _entries(sheet: Path) -> Iterator[tuple[str, str, str]]:
    """Each row's place, sample and reads. The separator is the one under which the header has both columns."""
    text = _decode(sheet.read_bytes())
    for separator in ",;\t":
        rows = _rows(text, separator)
        header = [cell.casefold() for cell in next(rows, (0, []))[1]]
        if header.count("sample") == header.count("reads") == 1:
            break
    else:
        raise InputError(f"'{sheet}' needs a header with one column 'sample' and one column 'reads'.")

    for line, cells in rows:
        place = f"'{sheet}', line {line}"
        if any(cells[len(header):]):
            raise InputError(f"{place}: there are more cells than columns. Quote a cell that holds {separator!r}.")
        row = dict(zip(header, cells))
        for column in ("sample", "reads"):
            if not row.get(column):
                raise InputError(f"{place}: the '{column}' cell is empty.")
        yield place, row["sample"], row["reads"]


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    for row in reader:
        cells = [cell.strip() for cell in row]
        is_separator_hint = reader.line_num == 1 and "".join(cells).startswith("sep=")
        if any(cells) and not is_separator_hint:
            yield reader.line_num, cells


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        # Excel's plain "CSV" on a Western Windows.
        return data.decode("cp1252", errors="replace")


def _folder_files(reads: str, place: str) -> list[str]:
    folder = Path(reads).expanduser()
    files = [existing_file(str(file), place) for file in sorted(folder.iterdir()) if READ_FILE.fullmatch(file.name)]
    if not files:
        raise InputError(f"{place}: the folder '{reads}' holds no read files.")
    return files

"""Reads a sample sheet, as a text editor or a spreadsheet saves it."""

import codecs
import csv
import io
import os
import re
import string
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator
from urllib.parse import quote

from settings import InputError, existing_file

READ_FILE = re.compile(r"[^.].*\.((fastq|fq|fasta|fa|sam)(\.b?gz)?|bam)", re.IGNORECASE)


@dataclass
class Sample:
    name: str
    reads: list[str] = field(default_factory=list)

    @property
    def read_group(self) -> str:
        """SAM allows letters beyond ASCII in DS alone, so ID and SM spell them as a URL does."""
        plain = quote(self.name, safe=string.punctuation + " ")
        return rf"@RG\tID:{plain}\tSM:{plain}" + ("" if plain == self.name else rf"\tDS:{self.name}")


def read_samples(sheet: Path) -> dict[str, Sample]:
    """The samples, by the form of their names that is used in file names."""
    samples: dict[str, Sample] = {}
    names: dict[str, str] = {}
    listed: set[tuple[str, str]] = set()
    for place, name, reads in _entries(sheet):
        if not name.isprintable() or "\\" in name:
            raise InputError(f"{place}: a SAM header cannot hold the backslash or control character in {name!r}.")
        key = re.sub(r"^[.-]|[^\w.-]", "_", name)
        other = names.setdefault(key.casefold(), name)
        if other != name:
            raise InputError(f"{place}: samples '{other}' and '{name}' would share the folder '{key}'.")
        for file in _files(reads, place):
            identity = (key, os.path.realpath(file))
            if identity in listed:
                raise InputError(f"{place}: '{file}' is listed twice for sample '{name}'.")
            listed.add(identity)
            samples.setdefault(key, Sample(name)).reads.append(file)
    if not samples:
        raise InputError(f"'{sheet}' lists no samples.")
    return samples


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


def _files(reads: str, place: str) -> list[str]:
    folder = Path(reads).expanduser()
    if not folder.is_dir():
        return [existing_file(reads, place)]
    files = [existing_file(str(file), place) for file in sorted(folder.iterdir()) if READ_FILE.fullmatch(file.name)]
    if not files:
        raise InputError(f"{place}: the folder '{reads}' holds no read files.")
    return files

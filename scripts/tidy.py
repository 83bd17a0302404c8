"""Runs clang-tidy on the files named: tidy.py FILE...

Most of its time goes on the standard headers, so files whose names do not clash are checked as one. Each file of a
batch that fails is checked again alone, and only that verdict counts.
"""
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache
from glob import glob
from pathlib import Path

ROOTS = ["include", "src", "tests"]
FLAGS = ["-std=c++20", *(f"-I{root}" for root in ROOTS), '-DSHOEBOX_VERSION=""', '-DSHOEBOX_DESCRIPTION=""']
MINGW = "/usr/lib/gcc/x86_64-w64-mingw32/*-posix/include/c++"
BATCH_SIZE = 8
DEFINITION = re.compile(r"^(?!namespace|TEST|INSTANTIATE)[A-Za-z].*?(?<![\w:])(\w+)(?: ?[({=;]| final| : )", re.M)


@cache
def own_names(path: Path) -> set[str]:
    return set(DEFINITION.findall(path.read_text()))


@cache
def headers(path: Path) -> set[Path]:
    named = [Path(root, name) for name in re.findall(r'^#include "(.*)"', path.read_text(), re.M) for root in ROOTS]
    return {each for header in named if header.exists() for each in {header} | headers(header)}


@dataclass
class Batch:
    files: list[Path] = field(default_factory=list)

    def takes(self, path: Path) -> bool:
        return len(self.files) < BATCH_SIZE and not any(clash(path, other) or clash(other, path) for other in self.files)


def is_for_windows(path: Path) -> bool:
    return path.parent.name == "windows"


def windows_flags() -> list[str]:
    """Clang does not find Debian's MinGW library by itself. After that come the system's header-only libraries."""
    library = glob(MINGW)[0]
    folders = ["-isystem", library, "-isystem", f"{library}/x86_64-w64-mingw32", "-idirafter", "/usr/include"]
    return ["--target=x86_64-w64-mingw32", "-DNOMINMAX", "-DNOGDI", *folders]


def clash(path: Path, other: Path) -> bool:
    """Whether `other` brings in a name that `path` defines. Tests, and the files for Windows, keep to their kind."""
    strangers = {other} | headers(other) - headers(path)
    is_other_kind = path.parts[0] != other.parts[0] or is_for_windows(path) != is_for_windows(other)
    return is_other_kind or any(own_names(path) & own_names(each) for each in strangers)


def tidy(files: list[Path]) -> subprocess.CompletedProcess[str]:
    before = [word for path in files[1:] for word in ("-include", str(path))]
    checks = ["--checks=-bugprone-suspicious-include"] if before else []
    system = windows_flags() if is_for_windows(files[0]) else []
    command = ["clang-tidy-19", "--quiet", *checks, str(files[0]), "--", *FLAGS, *system, *before]
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def passes(batch: Batch) -> bool:
    if len(batch.files) > 1 and tidy(batch.files).returncode == 0:
        return True
    failed = [run for run in (tidy([path]) for path in batch.files) if run.returncode != 0]
    print("".join(run.stdout for run in failed), end="", flush=True)
    return not failed


def batches(paths: list[Path]) -> list[Batch]:
    made: list[Batch] = []
    for path in paths:
        if not any(batch.takes(path) for batch in made):
            made.append(Batch())
        next(batch for batch in made if batch.takes(path)).files.append(path)
    return made


if __name__ == "__main__":
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sys.exit(not all(list(pool.map(passes, batches([Path(name) for name in sys.argv[1:]])))))

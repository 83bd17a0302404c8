"""Prints the linker script that gathers what short commands run: hot_code.py PROGRAM MAP

PROGRAM is a static Release build, and MAP the map that its linker wrote.
"""
import bisect
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from compare import make_disk, random_content

COMMANDS = ["ls a.d64", "get a.d64", "new b.d64 one.prg", "convert a.g64 c.d64", "ls a.p64"]
LONGEST_NAME = 72  # what follows is mostly parameters, and cutting it lets a name outlive a change to them
SECTION = re.compile(r"^ (\.text\S*)\s+0x(\w+)\s+0x(?!0\s)\w+ (\S+)", re.M)


def pattern(section: str, origin: str) -> str:
    """The C libraries have a section for each object, and the C++ code one for each function."""
    if member := re.fullmatch(r".*/(\S+\.a)\((.*)\)", origin):
        if not section.startswith(".text._"):
            return f"*{member[1]}:{member[2]}({section})"
    if not section.startswith(".text._"):
        return ""
    return f"*({section[:LONGEST_NAME]}{'*' if len(section) > LONGEST_NAME else ''})"


def addresses_run(shoebox: str, command: str) -> set[int]:
    tracer = ["valgrind", "--tool=callgrind", "--dump-instr=yes", "--compress-pos=no", "--callgrind-out-file=trace"]
    subprocess.run([*tracer, shoebox, *command.split()], check=True, capture_output=True)
    return {int(address, 16) for address in re.findall(r"^0x(\w+)", Path("trace").read_text(), re.M)}


def main() -> None:
    shoebox = os.path.abspath(sys.argv[1])
    sections = sorted((int(start, 16), pattern(name, origin)) for name, start, origin in SECTION.findall(Path(sys.argv[2]).read_text()))
    starts = [start for start, _ in sections]

    print("/* Made by `make hot-code`; docs/performance.md says why. A line that matches nothing is harmless. */")
    print("SECTIONS { .text.hot : {")
    listed = {""}
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name in ("a.d64", "a.g64", "a.p64"):
            make_disk(shoebox, name, random_content)
        for path in Path().glob("*.prg"):
            path.replace("one.prg")

        for command in COMMANDS:
            run = {sections[bisect.bisect(starts, address) - 1][1] for address in addresses_run(shoebox, command)}
            print(f"/* {command} */", *sorted(run - listed), sep="\n")
            listed |= run
    print("} } INSERT BEFORE .text;")


if __name__ == "__main__":
    main()

"""Measures the program against its peers: compare.py PROGRAM [disks] [tracks] [flux] [catalogue]"""
import hashlib
import os
import random
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Callable

from timing import Report, peak_megabytes, side_by_side
from wear import worn

FILES = 20
FILE_SIZE = 7900  # 640 of a disk's 664 blocks in all
MARK = b"@0123456789@"


def make_disk(shoebox: str, name: str, content: Callable[[int], bytes]) -> bytes:
    """A well-filled disk. Each file's name and first bytes hold MARK, so that distinct disks are cheap to make."""
    paths = [Path(f"{MARK.decode()}{number}.prg") for number in range(FILES)]
    for number, path in enumerate(paths):
        path.write_bytes((MARK + content(number))[:FILE_SIZE])
    subprocess.run([shoebox, "new", name, "--force", *paths], check=True)
    return Path(name).read_bytes()


def random_content(number: int) -> bytes:
    return random.Random(number).randbytes(FILE_SIZE)


def packable_content(number: int) -> bytes:
    return random.Random(number).randbytes(127) * 64


def tag(number: int) -> str:
    """In no order, as real names and hashes are."""
    return hashlib.sha256(str(number).encode()).hexdigest()[: len(MARK)].upper()


def variant(disk: bytes, number: int) -> bytes:
    return disk.replace(MARK, tag(number).encode())


def in_an_empty_folder(*copies: str) -> Callable[[], None]:
    """Enters a folder, and returns what leaves it holding only fresh copies of these files."""
    os.makedirs("out", exist_ok=True)
    os.chdir("out")

    def prepare() -> None:
        for name in os.listdir():
            os.remove(name)
        for name in copies:
            shutil.copyfile(f"../{name}", name)

    return prepare


def disks(shoebox: str, report: Report) -> None:
    make_disk(shoebox, "a.d64", random_content)
    report.ratio("ls a D64", "cc1541", side_by_side([[shoebox, "ls", "a.d64"], ["cc1541", "a.d64"]], 1000), 1)
    prepare = in_an_empty_folder()
    times = side_by_side([[shoebox, "get", "../a.d64"], ["cbmconvert", "-N", "-d", "../a.d64"]], 1000, prepare)
    report.ratio("get a D64", "cbmconvert", times, 1)


def tracks(shoebox: str, report: Report) -> None:
    make_disk(shoebox, "a.g64", random_content)
    make_disk(shoebox, "a.p64", random_content)
    prepare = in_an_empty_folder("a.p64")  # c1541 wipes the P64 that it opens
    floptool = ["floptool", "flopconvert", "g64", "d64", "../a.g64", "a.d64"]
    report.ratio("G64 to D64", "floptool", side_by_side([[shoebox, "convert", "../a.g64", "a.d64"], floptool], 30, prepare), 0.15)
    if not shutil.which("c1541"):
        print("The P64 figures are left out: they need VICE's c1541 on the PATH.")
        return
    for ours, theirs in (("ls", "-list"), ("get", "-extract")):
        times = side_by_side([[shoebox, ours, "a.p64"], ["c1541", "a.p64", theirs]], 15, prepare)
        report.ratio(f"{ours} a P64", "c1541", times, 0.07)


def flux(shoebox: str, report: Report) -> None:
    if not shutil.which("gw"):
        print("The flux figures are left out: they need Greaseweazle's gw on the PATH.")
        return
    make_disk(shoebox, "a.d64", random_content)
    subprocess.run([shoebox, "convert", "a.d64", "clean.scp"], check=True)
    for job, jitter, dropouts, target in ("lightly worn", 4, 0, 0.02), ("ruined", 13, 25, 0.2):
        Path("a.scp").write_bytes(worn(Path("clean.scp").read_bytes(), jitter, dropouts))
        ours = [shoebox, "convert", "a.scp", "b.d64", "--force", "--allow-loss"]
        theirs = ["gw", "convert", "--format", "commodore.1541", "--tracks", "c=0-34", "a.scp", "c.d64"]
        report.ratio(f"a {job} SCP to D64", "gw", side_by_side([ours, theirs], 7), target)


def forget_catalogue() -> None:
    Path("c.db").unlink(missing_ok=True)


def plain_collection(shoebox: str, report: Report) -> None:
    disk = make_disk(shoebox, "a.d64", random_content)
    os.mkdir("plain")
    paths = [f"plain/{number}.d64" for number in range(10_000)]
    for number, path in enumerate(paths):
        Path(path).write_bytes(variant(disk, number))
    os.sync()
    scan = [shoebox, "scan", "plain", "--catalog", "c.db"]
    first = side_by_side([scan, ["openssl", "dgst", "-sha256", *paths]], 5, forget_catalogue)
    report.ratio("first scan of 10,000 D64", "openssl", first, 2)
    report.ratio("rescan", "first scan", [side_by_side([scan], 5)[0], first[0]], 0.1)
    shutil.rmtree("plain")


def zipped_collection(shoebox: str, report: Report) -> None:
    disk = make_disk(shoebox, "a.d64", packable_content)
    os.makedirs("zipped/tenth")
    for number in range(100):
        path = f"zipped/{'tenth/' if number < 10 else ''}{number}.zip"
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for member in range(1000 * number, 1000 * number + 1000):
                archive.writestr(f"{member}.d64", variant(disk, member))
    os.sync()
    scans = [[shoebox, "scan", folder, "--catalog", "c.db"] for folder in ("zipped", "zipped/tenth")]
    large, small = side_by_side(scans, 1, forget_catalogue)
    report.ratio("an image among 100,000, zipped", "among 10,000", [large / 100_000, small / 10_000], 1.25)
    forget_catalogue()
    report.line("peak memory of that scan", "in MB", peak_megabytes(scans[0]), 150)
    Path("wanted").write_bytes((tag(77_777).encode() + packable_content(7))[:FILE_SIZE])
    for job, words in (("find by name", [tag(77_777) + "7"]), ("find by content", ["--same-as", "wanted"])):
        times = side_by_side([[shoebox, "find", *words, "--catalog", "c.db"], [shoebox, "ls", "a.d64"]], 300)
        report.ratio(f"{job} among 100,000", "ls", times, 3)


def main() -> int:
    groups = {"disks": [disks], "tracks": [tracks], "flux": [flux], "catalogue": [plain_collection, zipped_collection]}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(groups):
        raise SystemExit(__doc__)
    shoebox, report = os.path.abspath(sys.argv[1]), Report()
    for group in sys.argv[2:] or groups:
        for measure in groups[group]:
            with tempfile.TemporaryDirectory() as scratch:
                os.chdir(scratch)
                measure(shoebox, report)
                os.chdir("/")
    return 1 if report.missed else 0


if __name__ == "__main__":
    sys.exit(main())

"""Measures the program against its peers: compare.py PROGRAM [disks] [tracks] [flux] [scans] [catalogue]"""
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


def is_there(peer: str) -> bool:
    if not shutil.which(peer):
        print(f"The figures beside {peer} are left out, since it is not on the PATH.")
    return shutil.which(peer) is not None


def disks(shoebox: str, report: Report) -> None:
    make_disk(shoebox, "a.d64", random_content)
    report.ratio("ls a D64", "cc1541", side_by_side([[shoebox, "ls", "a.d64"], ["cc1541", "a.d64"]], 1000), 0.9)
    prepare = in_an_empty_folder()
    times = side_by_side([[shoebox, "get", "../a.d64"], ["cbmconvert", "-N", "-d", "../a.d64"]], 1000, prepare)
    report.ratio("get a D64", "cbmconvert", times, 0.9)
    one = f"../{MARK.decode()}0.prg"
    times = side_by_side([[shoebox, "new", "b.d64", one], ["cc1541", "-f", "one", "-w", one, "b.d64"]], 1000, prepare)
    report.ratio("new with one file", "cc1541", times, 1.1)


def tracks(shoebox: str, report: Report) -> None:
    make_disk(shoebox, "a.g64", random_content)
    make_disk(shoebox, "a.p64", random_content)
    prepare = in_an_empty_folder("a.p64")  # c1541 wipes the P64 that it opens
    ours = [shoebox, "convert", "../a.g64", "a.d64"]
    for peer, target in (["floptool", "flopconvert", "g64", "d64"], 0.15), (["nibconv"], 0.4):
        if is_there(peer[0]):
            report.ratio("G64 to D64", peer[0], side_by_side([ours, [*peer, "../a.g64", "a.d64"]], 100, prepare), target)
    if not is_there("c1541"):
        return
    for job, theirs in (("ls", "-list"), ("get", "-extract")):
        times = side_by_side([[shoebox, job, "a.p64"], ["c1541", "a.p64", theirs]], 15, prepare)
        report.ratio(f"{job} a P64", "c1541", times, 0.03)


def flux(shoebox: str, report: Report) -> None:
    if not is_there("gw"):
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
    report.ratio("first scan of 10,000 D64", "openssl", first, 1.2)
    report.ratio("rescan", "first scan", [side_by_side([scan], 5)[0], first[0]], 0.1)
    shutil.rmtree("plain")


def tunes(shoebox: str, report: Report) -> None:
    """Their paths and texts are as long as those of the High Voltage SID Collection."""
    Path("a.prg").write_bytes(b"\x00\x10" + MARK + random_content(0)[:4860])
    texts = ["--name", f"Tune {MARK.decode()}", "--author", "Some Composer (SC)", "--released", "1987 Some Group"]
    subprocess.run([shoebox, "convert", "a.prg", "a.sid", "--play", "0x1003", *texts], check=True)
    tune = Path("a.sid").read_bytes()
    paths = [f"C64Music/MUSICIANS/Composer_{number // 40}/{tag(number)}.sid" for number in range(20_000)]
    for number, path in enumerate(paths):
        os.makedirs(os.path.dirname(path), exist_ok=True)
        Path(path).write_bytes(variant(tune, number))
    scan = [shoebox, "scan", "C64Music", "--catalog", "c.db"]
    hashing, scanning = side_by_side([["openssl", "dgst", "-sha256", *paths], scan], 9, forget_catalogue)
    report.ratio("first scan of 20,000 tunes", "openssl", [scanning, hashing], 1.5)
    report.line("a tune in the catalogue", "in bytes", os.path.getsize("c.db") / len(paths), 700)


def zipped_collection(shoebox: str, report: Report) -> None:
    disk = make_disk(shoebox, "a.d64", packable_content)
    Path("notes.seq").write_bytes(b"THE NOTES OF DISK " + MARK + b"\rARE ABOUT A SEAL\r")
    subprocess.run([shoebox, "put", "a.d64", "notes.seq"], check=True)
    disk = Path("a.d64").read_bytes()
    rare = disk.replace(b"A SEAL", b"WALRUS").replace(b"NOTES\xa0\xa0\xa0", b"COMMANDO")
    os.makedirs("zipped/tenth")
    for number in range(100):
        path = f"zipped/{'tenth/' if number < 10 else ''}{number}.zip"
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for member in range(1000 * number, 1000 * number + 1000):
                archive.writestr(f"{member}.d64", variant(disk if member % 100 else rare, member))
    os.sync()
    scans = [[shoebox, "scan", folder, "--catalog", "c.db"] for folder in ("zipped", "zipped/tenth")]
    large, small = side_by_side(scans, 1, forget_catalogue)
    report.ratio("an image among 100,000, zipped", "among 10,000", [large / 100_000, small / 10_000], 1.25)
    forget_catalogue()
    report.line("peak memory of that, with --text", "in MB", peak_megabytes([*scans[0], "--text"]), 150)
    Path("wanted").write_bytes((tag(77_777).encode() + packable_content(7))[:FILE_SIZE])
    for job, words in (("find by name", [tag(77_777) + "7"]), ("find by content", ["--same-as", "wanted"])):
        times = side_by_side([[shoebox, "find", *words, "--catalog", "c.db"], [shoebox, "ls", "a.d64"]], 300)
        report.ratio(f"{job} among 100,000", "ls", times, 3)
    for words in ["*ando*"], ["--text", "walrus"]:
        times = side_by_side([[shoebox, "find", *words, "--catalog", "c.db"], [shoebox, "ls", "a.d64"]], 100)
        report.ratio(f"find {' '.join(words)}, 1,000 hits", "ls", times, 50)


def main() -> int:
    groups = {"disks": [disks], "tracks": [tracks], "flux": [flux], "scans": [plain_collection, tunes], "catalogue": [zipped_collection]}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(groups):
        raise SystemExit(__doc__)
    shoebox, report = os.path.abspath(sys.argv[1]), Report()
    for group in sys.argv[2:] or groups:
        for measure in groups[group]:
            with tempfile.TemporaryDirectory(dir=os.environ.get("TMPDIR", "/dev/shm")) as scratch:
                os.chdir(scratch)
                measure(shoebox, report)
                os.chdir("/")
    return 1 if report.missed else 0


if __name__ == "__main__":
    sys.exit(main())

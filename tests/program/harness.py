"""Runs the program in a scratch folder, as a user would."""
import contextlib
import io
import json
import os
import pty
import random
import subprocess
import tempfile
import termios
import unittest
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SHOEBOX_BUILD", ROOT / "build"))
WINDOWS = (BUILD / "shoebox.exe").exists()
PROGRAM = str(BUILD / "shoebox")  # beside an .exe, a script that runs that under Wine
linux_only = unittest.skipIf(WINDOWS, "it needs what only a POSIX system has")


def noise(size, seed=1):
    return random.Random(seed).randbytes(size)


def write(path, data):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(data)
    return str(path)


def read(path):
    return Path(path).read_bytes()


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def files_under(folder):
    return sorted(str(path.relative_to(folder)) for path in Path(folder).rglob("*") if path.is_file())


def on_a_terminal(*words, columns=80, **environment):
    reader, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (25, columns))
    plain = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    shown = b""
    with subprocess.Popen([PROGRAM, *words], stdin=terminal, stdout=terminal, stderr=terminal, env={**plain, "TERM": "xterm", **environment}):
        os.close(terminal)
        with contextlib.suppress(OSError):  # how the end is told
            while more := os.read(reader, 65536):
                shown += more
    os.close(reader)
    return shown


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(scratch.name)
        os.environ["XDG_DATA_HOME"] = os.path.join(os.getcwd(), ".data")

    def call(self, *words, status=0, **options):
        if WINDOWS and words and words[0] in ("scan", "find", "dupes") and "--catalog" not in words:
            words = (*words, "--catalog", os.path.abspath(".data/catalog.db"))  # Wine has one data folder for all tests
        done = subprocess.run([PROGRAM, *map(str, words)], capture_output=True, timeout=120, **options)
        self.assertEqual(done.returncode, status, done.stderr.decode(errors="replace"))
        return done

    def out(self, *words, **options):
        return self.call(*words, **options).stdout

    def results(self, *words, **options):
        return [json.loads(line) for line in self.out(*words, "--json", **options).splitlines()]

    def refusal(self, *words, **options):
        """The message of a command that must end with status 2 and change no file."""
        before = {name: read(name) for name in files_under(".")}
        message = self.call(*words, status=2, **options).stderr.decode()
        self.assertEqual({name: read(name) for name in files_under(".")}, before)
        return message

    def disk(self, name="a.d64", seed=1, label="test"):
        """A disk with the files GAME and NOTES."""
        with tempfile.TemporaryDirectory() as folder:
            files = write(folder + "/game.prg", noise(3000, seed)), write(folder + "/notes.seq", noise(300))
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            self.call("new", name, *files, "--label", label)
        return name

    def names(self, image):
        return [entry["name"] for entry in self.results("ls", image)[0]["entries"]]

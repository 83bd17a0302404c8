"""The docs' examples run, and their tables agree with the code."""
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import BUILD, ROOT, ProgramTest, noise, read, write, zipped

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    """Each sh block that runs the program is one script, and so is each such command in a table."""
    text = page.read_text()
    blocks = [block for block in re.findall(r"```sh\n(.*?)```", text, re.S) if re.match(r"(build/)?shoebox ", block)]
    return blocks + re.findall(r"\| `(shoebox [^`]*)`(?= \|$)", text, re.M)


class Docs(ProgramTest):
    def make_fixtures(self):
        """The files that examples may take for granted."""
        os.mkdir("fixtures")
        os.chdir("fixtures")
        shutil.copytree(ROOT / "examples", "examples")
        shutil.copytree(ROOT / "examples", ".", dirs_exist_ok=True)
        os.mkdir("build")
        os.symlink(BUILD / "shoebox", "build/shoebox")  # alone, or the scan would meet what the fuzzers keep there
        write("rom.bin", noise(8192))
        self.call("new", "demo.d64", "hello.prg", "notes.seq", write("old.seq", noise(600)))
        self.call("rm", "demo.d64", "old")
        self.call("new", "demo.d81")
        self.call("new", "demo.dsk", "hello.tap")
        for source, target, *options in (("demo.d64", "demo.g64"), ("demo.d64", "demo.scp"), ("rom.bin", "demo.crt"), ("hello.prg", "demo.sid", "--play", 0)):
            self.call("convert", source, target, *options)
        write("demo.zip", zipped({"demo.d64": read("demo.d64")}))
        self.call("new", "master.dsk")
        self.call("sector", "master.dsk", 0, 2, "--write", write("sector.bin", noise(256)))
        bitmap = bytearray(self.out("sector", "master.dsk", 20, 2, "--as", "raw"))
        bitmap[10] = 0
        self.call("sector", "master.dsk", 20, 2, "--write", "-", input=bitmap)
        self.call("scan", ".", "--text")
        os.chdir("..")

    def test_every_example_runs(self):
        self.make_fixtures()
        scripts = [(page.name, script) for page in PAGES for script in examples(page)]
        self.assertGreater(len(scripts), 40)
        for number, (page, script) in enumerate(scripts):
            with self.subTest(page=page, script=script):
                shutil.copytree("fixtures", str(number), symlinks=True)
                environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}", "XDG_DATA_HOME": os.path.abspath(f".data{number}")}
                shutil.copytree(".data", f".data{number}")
                done = subprocess.run(["bash", "-ec", script], cwd=str(number), env=environment, capture_output=True)
                self.assertEqual(done.returncode, 0, done.stderr.decode())
                shutil.rmtree(str(number))

    def test_the_command_reference_is_current(self):
        self.assertEqual(self.out("manual", "markdown"), read(ROOT / "docs/commands.md"), "run: make docs")

    def test_every_finding_code_is_explained_with_its_severity(self):
        defined = re.findall(r'Code \w+\{"([\w-]+)", (\w+)', (ROOT / "src/base/codes.hpp").read_text())
        explained = re.findall(r"^\| `([\w-]+)` \| (\w+) \|", (ROOT / "docs/findings.md").read_text(), re.M)
        self.assertGreater(len(defined), 40)
        self.assertEqual(sorted(explained), sorted(defined))

    def test_every_link_leads_somewhere(self):
        links = [page.parent / target for page in PAGES for target in re.findall(r"\w\]\(([^)#]+)", page.read_text())]
        self.assertGreater(len(links), 10)
        self.assertEqual([str(link) for link in links if not link.exists()], [])

    def test_each_layer_uses_only_those_above_it(self):
        layers = re.findall(r"^\| `(\w+)` \|", (ROOT / "docs/architecture.md").read_text(), re.M)
        self.assertEqual(sorted(layers), sorted(path.name for path in (ROOT / "src").iterdir() if path.is_dir()))
        for source in (ROOT / "src").rglob("*.?pp"):
            layer = source.relative_to(ROOT / "src").parts[0]
            allowed = set(layers[: layers.index(layer) + 1]) | {"shoebox"}
            if layer in ("cli", "web"):
                allowed -= {"fs", "archive", "content", "image"}  # they know no format
            headers = set(re.findall(r'#include "(.*)"', source.read_text()))
            if source.match("volume/file.hpp"):
                headers -= {"machine/attributes.hpp"}  # a File holds them by value
            self.assertLessEqual({Path(header).parts[0] for header in headers}, allowed, source)

    def test_no_layer_knows_what_it_should_ask(self):
        a_machine = r"commodore_machine|oric_machine|commodore_(of|in)\b|oric_(of|in)\b|machine/(commodore|oric)/"
        rules = [
            (r".*", r"dynamic_cast"),
            (r"volume/.*", r"Commodore\w|Oric\w|Geos|" + a_machine),
            (r"(?!ops/formats)(ops|report|cli|web|catalog|api)/.*", a_machine + r"|Family::"),
            (r"(?!host/(posix|windows)/).*", r"#include <(unistd|fcntl|dirent|windows|sys/\w+)\.h>"),
        ]
        for source in (ROOT / "src").rglob("*.?pp"):
            for files, forbidden in rules:
                if re.fullmatch(files, source.relative_to(ROOT / "src").as_posix()):
                    self.assertIsNone(re.search(forbidden, source.read_text()), source)


if __name__ == "__main__":
    unittest.main()

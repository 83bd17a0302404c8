"""The installed program and library, outside the checkout."""
import os
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import BUILD, ROOT, ProgramTest, files_under


class Installing(ProgramTest):
    def run_tool(self, *words, **options):
        done = subprocess.run([*map(str, words)], capture_output=True, text=True, **options)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def build_and_run_example(self, *flags):
        shutil.copytree(ROOT / "examples/library", "example")
        self.run_tool("cmake", "-S", "example", "-B", "built", *flags)
        self.run_tool("cmake", "--build", "built", "-j", os.cpu_count())
        self.assertEqual(self.run_tool("built/example"), "hello seq 3\n")

    def test_the_installed_program_completions_and_package_work(self):
        self.run_tool("cmake", "--install", BUILD, "--prefix", "first")
        os.rename("first", "prefix")  # an installation can be moved
        self.run_tool("prefix/bin/shoebox", "new", "a.d64", env={})
        self.assertIn("664 BLOCKS FREE.", self.run_tool("prefix/bin/shoebox", "ls", "a.d64", env={}))
        complete = "source prefix/share/bash-completion/completions/shoebox; COMP_WORDS=(shoebox new --bam d); COMP_CWORD=3; _shoebox; echo $COMPREPLY"
        self.assertEqual(self.run_tool("bash", "-c", complete), "dolphin\n")
        self.assertIn("libarchive", Path("prefix/share/doc/shoebox/copyright").read_text())
        self.build_and_run_example(f"-DCMAKE_PREFIX_PATH={Path('prefix').resolve()}")

    def test_the_debian_package_has_everything(self):
        self.run_tool("cpack", "-G", "DEB", "--config", BUILD / "CPackConfig.cmake")
        self.run_tool("dpkg-deb", "-x", next(Path().glob("shoebox_*.deb")), "unpacked")
        names = {os.path.basename(path) for path in files_under("unpacked")}
        self.assertLessEqual({"shoebox.1", "_shoebox", "shoebox.fish", "shoebox.hpp", "libshoebox.a", "shoeboxConfig.cmake", "copyright"}, names)
        self.assertIn("shoebox 1.", self.run_tool("unpacked/usr/bin/shoebox", "--version"))

    def test_the_library_can_be_fetched_from_git(self):
        for folder in ("cmake", "include", "src"):
            shutil.copytree(ROOT / folder, f"repository/{folder}")
        shutil.copy(ROOT / "CMakeLists.txt", "repository")
        git = ["git", "-C", "repository", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for words in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "The sources"]):
            self.run_tool(*git, *words)
        shutil.copytree(ROOT / "examples/library", "example")
        self.run_tool("cmake", "-S", "example", "-B", "built", "-G", "Ninja", f"-DSHOEBOX_GIT={Path('repository').resolve().as_uri()}")

        # Compiling the library again would take minutes, so this stops at the example's own file and the plan to link it.
        commands = self.run_tool("ninja", "-C", "built", "-t", "commands", "example").splitlines()
        self.assertIn("libshoebox.a", commands[-1])
        self.run_tool("sh", "-c", next(line for line in commands if "-o CMakeFiles/example.dir/" in line), cwd="built")


if __name__ == "__main__":
    unittest.main()

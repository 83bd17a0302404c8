"""What a Windows user expects of the .exe, which runs under Wine here."""
import os
import sqlite3
import subprocess
import unittest
from contextlib import closing

from harness import BUILD, PROGRAM, ROOT, ProgramTest, files_under, noise, on_a_terminal, read, write, zipped

WINE = str(ROOT / "scripts/wine")


def typed(path):
    """An absolute path as Windows has it."""
    return "Z:" + os.path.abspath(path).replace("/", "\\")


class Windows(ProgramTest):
    def test_paths_take_unicode_drives_and_backslashes_into_archives_too(self):
        write("Spiele 日本/💾.zip", zipped({"für/a.d64": read(self.disk())}))
        self.assertEqual(self.names(typed("Spiele 日本/💾.zip") + "\\für\\a.d64"), ["game", "notes"])
        self.call("get", "Spiele 日本\\💾.zip\\für\\a.d64", "-o", typed("Ωut/deep") + '"')
        self.assertEqual(files_under("Ωut"), ["deep/game.prg", "deep/notes.seq"])
        self.call("new", "Z:b.d81", "Ωut\\deep\\game.prg")
        self.call("mkdir", "b.d81", "sub")
        self.call("put", ".\\b.d81\\sub", "Ωut\\deep\\notes.seq", "--name", "a\\b")
        self.assertEqual((self.names("b.d81"), self.names("b.d81/sub")), (["game", "sub"], ["a\\b"]))

    def test_members_keep_their_unicode_names(self):
        self.disk("in/日本 é.d64")
        for archive, kind in (("a.7z", "7zip"), ("a.tar", "pax"), ("b.tar", "ustar")):
            subprocess.run(["bsdtar", "--format", kind, "-cf", archive, "in"], check=True, env={**os.environ, "LC_ALL": "C.UTF-8"})
            self.assertEqual([row["path"] for row in self.results("ls", archive)], [f"{archive}/in/日本 é.d64"])

    def test_a_read_only_image_stays(self):
        os.chmod(self.disk(), 0o444)
        self.assertIn("read-only", self.refusal("rm", "a.d64", "game"))

    def test_wildcards_are_expanded_for_host_files_alone(self):
        for name in ("in/b.prg", "in/A.PRG", "in/a.prgx", "in/.c.prg", "in/note", "game.txt"):
            write(name, noise(9))
        self.call("new", "one.d64", "i?\\*.prg")
        self.call("put", "o*.d64", "in\\n*")
        self.assertEqual(self.names("one.d64"), ["a", "b", "note"])
        self.call("rm", self.disk(), "g*")
        self.assertEqual(self.names("a.d64"), ["notes"])
        self.assertEqual(len(self.results("check", "*.d64")), 2)
        self.assertIn("matches 2 files", self.refusal("rm", "*.d64", "*"))
        self.assertIn("no such file", self.refusal("put", "a.d64", "*.seq"))
        self.assertIn("a name here cannot", self.refusal("new", "o*.d64", "--force"))

    def test_a_wildcard_leads_into_a_file_only_by_its_extension(self):
        write("all.zip", zipped({"b.d64": read(self.disk("in/b.d64"))}))
        self.assertEqual([row["path"] for row in self.results("check", "*\\*.d64", "*\\b.d64", "*.zip\\b.d64")],
                         ["in/b.d64", "in/b.d64", "all.zip/b.d64"])
        write("in/block", noise(256))
        self.call("sector", "in\\b.d64", 1, 0, "--write", "in\\bl*")
        self.assertEqual(read("in/b.d64")[:256], noise(256))

    def test_a_name_that_ends_in_a_dot_is_read_but_not_made(self):
        self.disk("made.d64")
        write("set/vol. 1./a.d64", read("made.d64"))
        self.assertEqual([row["path"] for row in self.results("ls", "set")], ["set/vol. 1./a.d64"])
        self.assertIn("a name here cannot", self.refusal("get", "made.d64", "-o", "out."))

    def test_long_paths_work(self):
        folder = "/".join(["x" * 100] * 4)
        self.call("get", self.disk(), "-o", folder)
        self.call("new", f"{folder}/b.d64", f"{folder}/game.prg")
        self.call("mv", f"{folder}/b.d64", "game", "far")
        self.call("scan", "x" * 100, "--catalog", f"{folder}/c.db")
        self.assertEqual(self.out("cat", self.results("find", "far", "--catalog", f"{folder}/c.db")[0]["path"]), noise(3000))

    def test_reserved_names_are_never_made_but_are_read(self):
        self.call("mv", self.disk(), "game", "aux")
        self.call("get", "a.d64", "aux", "-o", "out")
        self.assertEqual(files_under("out"), ["%41ux.prg"])
        for words in (["new", "con.d64"], ["new", "a.d64:b.d64"], ["get", "a.d64", "-o", "out\\lpt1"]):
            self.assertIn("a name here cannot", self.refusal(*words))
        self.call("convert", "a.d64", "NUL", "--format", "g64")
        self.assertEqual(self.names(write("prn.d64", read("a.d64"))), ["aux", "notes"])

    def test_pipes_are_binary(self):
        data = b"\r\n\x1a\n\0" * 30000
        self.call("put", self.disk(), "-", "--name", "raw", input=data)
        self.assertEqual(self.out("cat", "-", "raw", input=read("a.d64")), data)

    def test_a_console_gets_characters_and_a_pipe_utf_8(self):
        self.call("put", self.disk(), "--type", "del", "--name", "♥─")
        self.assertIn("♥─".encode(), on_a_terminal("ls", "a.d64", NO_COLOR="1"))
        self.assertIn("♥─".encode(), self.out("ls", "a.d64"))

    def test_the_catalogue_is_under_local_app_data(self):
        self.disk("set/a.d64")
        folder = subprocess.run([WINE, "cmd", "/c", "echo %LOCALAPPDATA%"], capture_output=True, text=True).stdout.strip()
        done = subprocess.run([PROGRAM, "find", "nothing at all"], capture_output=True, text=True)
        self.assertIn(folder.replace("\\", "/") + "/shoebox/catalog.db", done.stderr)
        self.call("scan", typed("SET"), "--catalog", "c.db")
        with closing(sqlite3.connect("c.db")) as database:
            self.assertEqual(database.execute("SELECT path FROM images").fetchall(), [("Z:" + os.path.abspath("set/a.d64"),)])

    def test_a_copy_under_a_tools_name_is_that_tool(self):
        write("bin/C1541.EXE", read(BUILD / "shoebox.exe"))
        write("in/game", noise(300))
        subprocess.run([WINE, "bin\\C1541.EXE", "-format", "x,01", "d64", "in\\a.d64", "-write", "in\\game"], check=True, capture_output=True)
        self.call("link-tools", "links")
        subprocess.run([WINE, "links\\cc1541.exe", "-w", "in\\game", "in\\b.d64"], check=True, capture_output=True)
        self.assertEqual((self.names("in/a.d64"), self.names("in/b.d64")), (["game"], ["game"]))

    def test_24_parallel_puts_lose_nothing(self):
        self.call("new", "a.d64")
        jobs = [subprocess.Popen([PROGRAM, "put", "a.d64", write(f"in/f{n}.prg", noise(900, n))]) for n in range(24)]
        self.assertEqual([job.wait() for job in jobs], [0] * 24)
        self.call("get", "a.d64", "-o", "out")
        self.assertEqual({name: read(f"out/{name}") for name in files_under("out")}, {f"f{n}.prg": noise(900, n) for n in range(24)})
        self.assertEqual(sorted(os.listdir()), ["a.d64", "in", "out"])

    def test_both_systems_give_the_same_bytes(self):
        steps = [["new", f"a.{kind}", "game.prg", "notes.seq"] for kind in ("d64", "d81", "d82", "g64", "p64", "t64", "lnx", "tap", "d2m")]
        steps += [["convert", "a.d64", "a.scp"], ["convert", "a.scp", "b.g64"], ["convert", "a.d81", "a.hfe"], ["convert", "a.d64", "1!a"],
                  ["new", "a.dsk", "hello.tap"], ["map", "a.d64", "-o", "a.svg"], ["get", "a.p64", "--as", "readable", "-o", "out"],
                  ["cat", "game.prg", "--as", "asm"], ["info", "a.scp", "--tracks", "--json"], ["ls", "a.lnx"]]
        results = []
        for folder, program in (("linux", ROOT / "build/shoebox"), ("windows", PROGRAM)):
            for name, data in (("game.prg", b"\x00\x60" + noise(10001)), ("notes.seq", b"TEXT\r"), ("hello.tap", read(ROOT / "examples/hello.tap"))):
                write(f"{folder}/{name}", data)
            printed = [subprocess.run([program, *step], cwd=folder, check=True, capture_output=True).stdout for step in steps]
            results.append({"printed": printed, **{name: read(f"{folder}/{name}") for name in files_under(folder)}})
        self.assertEqual(results[0].keys(), results[1].keys())
        self.assertEqual([name for name, made in results[0].items() if made != results[1][name]], [])


if __name__ == "__main__":
    unittest.main()

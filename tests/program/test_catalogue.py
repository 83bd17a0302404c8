"""scan, find and dupes."""
import contextlib
import csv
import hashlib
import io
import os
import signal
import sqlite3
import subprocess
import time
import unittest

from harness import PROGRAM, ROOT, ProgramTest, noise, read, write, zipped


def query(sql, catalogue="c.db"):
    with contextlib.closing(sqlite3.connect(catalogue, isolation_level=None)) as database:
        return database.execute(sql).fetchall()


class Catalogue(ProgramTest):
    def scan(self, status=0):
        summary = self.results("scan", "set", status=status)[-1]
        return summary["images"], summary["unchanged"], summary["failed"]

    def found(self, *words):
        return [os.path.relpath(row["path"], "set") for row in self.results("find", *words)]

    def test_follows_changes(self):
        self.disk("set/a.d64")
        write("set/b.zip", zipped({"b.d64": read("set/a.d64"), "bad.d64": b"x", "readme.txt": b"hi"}))
        os.symlink("..", "set/loop")
        os.symlink("nowhere", "set/dangling.d64")
        os.mkfifo("set/pipe.d64")
        self.assertEqual(self.scan(status=1), (2, 0, 1))
        self.assertEqual(self.scan(status=1), (2, 2, 1))
        self.call("mv", "set/a.d64", "game", "spiel")
        os.remove("set/b.zip")
        self.assertEqual(self.scan(), (1, 0, 0))
        self.assertEqual(self.found("SPIEL"), ["a.d64"])
        self.call("find", "game", status=1)

    def test_finds_by_every_key(self):
        self.disk("set/a.d64", label="summer games")
        self.call("mkdir", self.disk("set/b.d81", seed=2), "sub")
        self.call("put", "set/b.d81/sub", write("deep[1].usr", b"deep"))
        self.call("convert", ROOT / "examples/hello.prg", "set/t.sid", "--play", 0, "--author", "Zoë Example", "--name", "Song")
        self.call("sector", self.disk("set/c.d64", seed=3), 17, 0, "--write", write("loop", b"\x11\x00" + bytes(254)))
        self.scan()
        self.assertEqual(self.found("--label", "GAMES"), ["a.d64"])
        self.assertEqual(self.found("--author", "ZOË"), ["t.sid"])
        self.assertEqual(self.found("song"), ["t.sid"])
        self.assertEqual(self.found("g?me", "--format", "d81"), ["b.d81"])
        self.assertEqual(self.found("*[1]", "--type", "usr"), ["b.d81/sub"])
        self.assertEqual(self.found("--damaged"), ["c.d64"])
        self.assertEqual(self.found("--same-as", write("mine", noise(3000, 2))), ["b.d81"])
        self.assertEqual(self.found("--sha256", hashlib.sha256(read("set/a.d64")).hexdigest()), ["a.d64"])
        self.call("find", "' OR 1=1; --", status=1)

    def test_groups_duplicates(self):
        write("set/b.d64", read(self.disk("set/a.d64")))
        self.call("new", "set/c.t64", write("2.seq", noise(300)), write("1.prg", noise(3000)))
        self.disk("set/other.d64", seed=2)
        for name in ("set/blank.d64", "set/blank.d71"):
            self.call("new", name)
        self.scan()
        for words, wanted in ((["dupes"], ["a.d64", "b.d64"]), (["dupes", "--by", "files"], ["a.d64", "b.d64", "c.t64"])):
            self.assertEqual([[os.path.basename(path) for path in group["paths"]] for group in self.results(*words)], [wanted])

    def test_odd_names_stay_text_and_paths_lead_back(self):
        self.call("put", self.disk("set/a.d64"), write("x", b"xx"), "--name", '=cmd("a,b")')
        os.rename(b"set/a.d64", b"set/\xe9.d64")
        self.scan()
        row = next(csv.DictReader(io.StringIO(self.out("find", "=*", "--csv").decode("utf-8-sig"))))
        self.assertEqual(row["name"], '\'=cmd("a,b")')
        self.assertEqual(self.out("cat", row["path"], "--index", row["index"]), b"xx")

    def test_a_version_1_catalogue_opens(self):
        """These statements are version 1 as it was released, and never change."""
        with contextlib.closing(sqlite3.connect("c.db")) as database:
            database.executescript((ROOT / "tests/program/catalogue_1.sql").read_text())
        self.assertEqual([(row["path"], row["size"]) for row in self.results("find", "GAME", "--catalog", "c.db")], [("/old/a.d64", 3)])
        self.disk("set/a.d64")
        self.call("scan", "set", "--catalog", "c.db")
        self.assertEqual(len(self.results("find", "game", "--catalog", "c.db")), 2)

    def test_refuses_a_newer_or_foreign_database_untouched(self):
        self.disk("set/a.d64")
        self.call("scan", "set", "--catalog", "c.db")
        query("PRAGMA user_version = 2")
        query("CREATE TABLE mine(x)", "other.db")
        for words in (["scan", "set"], ["find", "game"], ["dupes"]):
            self.assertIn("version 2", self.refusal(*words, "--catalog", "c.db"))
            self.assertIn("not a Shoebox catalogue", self.refusal(*words, "--catalog", "other.db"))

    def test_can_be_searched_while_it_scans_and_goes_on_after_a_kill(self):
        slow = read(self.disk("slow.p64"))
        write("set/all.zip", zipped({f"{n}.p64": slow for n in range(16)}))
        for stop in (signal.SIGKILL, signal.SIGINT):
            scan = subprocess.Popen([PROGRAM, "scan", "set", "--catalog", stop.name], stderr=subprocess.DEVNULL)
            # Letting the scan run only in short turns makes it commit long before its end, on any machine.
            while subprocess.run([PROGRAM, "find", "game", "--catalog", stop.name], capture_output=True).returncode != 0:
                scan.send_signal(signal.SIGSTOP)
                time.sleep(0.3)
                scan.send_signal(signal.SIGCONT)
                time.sleep(0.02)
            scan.send_signal(stop)
            self.assertEqual(scan.wait(), -stop)
            summary = self.results("scan", "set", "--catalog", stop.name)[-1]
            self.assertEqual(summary["images"], 16)
            self.assertIn(summary["unchanged"], range(1, 16))
            self.assertEqual(query("SELECT count(*), count(DISTINCT path) FROM images", stop.name), [(16, 16)])


if __name__ == "__main__":
    unittest.main()

"""scan, find and dupes."""
import contextlib
import csv
import fnmatch
import hashlib
import io
import itertools
import json
import os
import random
import shutil
import signal
import sqlite3
import subprocess
import time
import unittest

from harness import PROGRAM, ROOT, WINDOWS, ProgramTest, linux_only, noise, read, write, zipped

CONTROL_C_EXIT = 0xC000013A & 0xFF


def query(sql, catalogue="c.db"):
    with contextlib.closing(sqlite3.connect(catalogue, isolation_level=None)) as database:
        return database.execute(sql).fetchall()


def vlir_file(name, record):
    """A GEOS file of one record of whole blocks, as CVT."""
    entry = b"\x83\0\0" + name.ljust(16, b"\xa0") + b"\0\0\x01\x07" + bytes(7) + b"PRG formatted GEOS file V1.0"
    return b"".join(block.ljust(254, b"\0") for block in (entry, b"\x03\x15\xbf", bytes([len(record) // 254, 255]))) + record


class Catalogue(ProgramTest):
    def scan(self, status=0):
        summary = self.results("scan", "set", status=status)[-1]
        return summary["images"], summary["unchanged"], summary["failed"]

    def found(self, *words):
        return [os.path.relpath(row["path"].removeprefix("Z:"), "set") for row in self.results("find", *words)]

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

    def test_finds_by_a_part_of_a_name_through_changes(self):
        """The blocks of names must agree with a plain search, also once files are forgotten and their IDs used again."""
        chance = random.Random(20)
        names = {}
        for turn in range(4):
            for disk in chance.sample(range(6), 4):
                shutil.rmtree(f"set/{disk}", ignore_errors=True)
                names[disk] = sorted({"".join(chance.choices("andox[", k=chance.randint(1, 16))) for _ in range(200 * (turn != 2))})
                self.call("new", write(f"set/{disk}/a.d81", b""), "--force", *(write(f"in/{name}.prg", b"xx") for name in names[disk]))
            self.scan()
            for pattern in ("*ando*", "*x", "?a*o?d*", "*[a*"):
                wanted = sorted(name for held in names.values() for name in held if fnmatch.fnmatch(name, pattern.replace("[", "[[]")))
                self.assertEqual(sorted(row["name"] for row in self.results("find", pattern)), wanted)

    def test_finds_kinds_and_empty_images(self):
        self.call("put", self.disk("set/a.d64"), write("art.prg", b"\x00\x60" + noise(10001)))
        self.call("new", "set/blank.d2m")
        self.call("new", "set/lines.d64", "--type", "del", "--name", "-----")
        self.scan()
        self.assertEqual([(row["name"], row["kind"]) for row in self.results("find", "--kind", "KO*")], [("art", "koala")])
        self.assertEqual(self.found("--empty"), ["blank.d2m", "lines.d64"])

    def test_finds_what_a_wrapper_or_tape_holds(self):
        self.call("put", self.disk("set/a.d64"), write("letter.cvt", vlir_file(b"Letter", noise(508, 5))))
        self.call("new", "set/b.d64", write("other.cvt", vlir_file(b"Letter", noise(508, 6))))
        self.scan()
        for tape in ("a.t64", "a.tap", "a.p00"):
            self.call("new", tape, write("other.prg", noise(3000)))
        for wrapped, name in (("letter.cvt", "Letter"), ("a.t64", "game"), ("a.tap", "game"), ("a.p00", "game")):
            rows = self.results("find", "--same-as", wrapped)
            self.assertEqual([(os.path.basename(row["path"]), row["name"]) for row in rows], [("a.d64", name)])

    def test_searches_texts_and_keeps_each_once(self):
        source = write("game.bas", b'10 print"purple walrus"\n20 poke53280,0:rem green\n')
        self.call("new", write("set/a.d64", b""), "--force", source, "--as", "basic")
        self.call("new", "set/b.d64", write("notes.seq", b"A GREEN\rWALRUS\r"), write("noise.seq", noise(900) + b" WALRUS "))
        write("set/c.d64", read("set/b.d64"))
        self.call("scan", "set", "--catalog", "c.db")
        self.assertIn("scan --text", self.refusal("find", "--text", "walrus", "--catalog", "c.db"))

        def lines(words, status=0):
            return [row["line"] for row in self.results("find", "--text", words, "--catalog", "c.db", status=status)]

        self.call("scan", "set", "--text", "--catalog", "c.db")
        self.assertEqual(lines("WALRUS"), ['10 print"purple walrus"', "walrus", "walrus"])
        self.assertEqual(lines("53280 purp* gre*"), ["20 poke53280,0:rem green"])
        self.assertEqual(lines('"green walrus"'), ["a green", "a green"])
        self.assertEqual(lines('"purple wal"*'), ['10 print"purple walrus"'])
        self.assertEqual(lines('walrus" OR (x* NEAR', status=1), [])
        self.assertIn("needs a word", self.refusal("find", "--text", "*", "--catalog", "c.db"))
        self.assertEqual(query("SELECT count(*) FROM texts"), [(2,)])

        self.call("put", "set/a.d64", write("game.seq", b"RED SEAL\r"), "--replace")
        self.disk("set/d.d64")
        self.call("scan", "set", "--catalog", "c.db")
        self.assertEqual((lines("seal"), lines("purple", status=1)), (["red seal"], []))
        self.assertEqual(query("SELECT count(*) FROM texts"), [(2,)])
        self.assertIn(b"without --text", self.call("find", "--text", "seal", "--catalog", "c.db").stderr)

    def test_groups_similar_disks_and_says_what_differs(self):
        disks = {"a": dict(a=1, b=2, c=3, d=4, e=5), "b": dict(x=1, b=2, c=3, d=9, f=6), "c": dict(a=1, b=2, y=7, z=8), "d": dict(c=3, d=9, f=6)}
        os.mkdir("set")
        for disk, files in disks.items():
            self.call("new", f"set/{disk}.d64", *(write(f"{name}.prg", noise(300, seed)) for name, seed in files.items()))
        os.symlink("c.d64", "set/link.d64")
        self.scan()
        a, b, d = (self.results("find", name)[-1]["path"] for name in "exf")
        self.assertEqual(self.results("dupes", "--similar"), [{"schema": 1, "paths": [a, b, d], "differences": [
            {"path": b, "like": a, "shared": 3, "changed": ["d"], "added": ["f"], "missing": ["e"]},
            {"path": d, "like": b, "shared": 3, "changed": [], "added": [], "missing": ["x", "b"]}]}])

    def test_files_of_one_name_or_content_pair_off_singly(self):
        common = [write(f"{name}.prg", noise(300, seed)) for seed, name in enumerate("pqrs")]
        os.mkdir("set")
        self.call("new", "set/a.d64", write("twin.prg", noise(300, 0)), *common, write("x.prg", noise(9, 1)), write("y.prg", noise(9, 2)))
        write("set/a.d64", read("set/a.d64").replace(b"Y" + b"\xa0" * 15, b"X" + b"\xa0" * 15))
        self.call("new", "set/b.d64", *common, write("x.prg", noise(9, 3)))
        self.scan()
        row = self.results("dupes", "--similar")[0]["differences"][0]
        self.assertEqual((row["shared"], row["changed"], row["added"], row["missing"]), (4, ["x"], [], ["twin", "x"]))

    def test_a_long_table_keeps_its_columns(self):
        self.call("new", write("set/a.d81", b""), "--force", *(write(f"in/{n}.prg", b"xx") for n in range(100, 350)))
        self.scan()
        lines = self.out("find").decode().splitlines()
        self.assertEqual((len(lines), len({line.index("a.d81") for line in lines[1:]})), (251, 1))

    def test_a_tunes_header_reads_back_whole(self):
        self.call("convert", ROOT / "examples/hello.prg", write("set/t.sid", b""), "--force", "--play", 0, "--author", 'pal "é"', "--name", "pal")
        self.call("scan", "set", "--catalog", "c.db")
        header = self.results("info", "set/t.sid")[0]["tune"]
        del header["md5"]
        self.assertEqual(json.loads(query("SELECT details FROM images")[0][0])["tune"], header)

    def version_1(self, images=0):
        """These statements are version 1 as it was released, and never change. Returns all that it holds."""
        with contextlib.closing(sqlite3.connect("c.db")) as database:
            database.executescript((ROOT / "tests/program/catalogue_1.sql").read_text())
            for n in range(2, images + 2):
                details = '{"tune":{"magic":"PSID","version":2,"name":"Zoë","author":"Me"}}'
                row = (n, f"/öld/{n}", "Zoë", "zoë", "Me", "me", noise(32, n), details)
                database.execute("INSERT INTO images VALUES(?, 1, ?, 'sid', 'none', ?, ?, ?, ?, 9, ?, NULL, 1, '[1]', ?)", row)
                database.execute("INSERT INTO files VALUES(?, 1, '/sub', 7, 'Tune', 'tune', 'prg', 5, NULL, ?, 1)", (n, b"\0\0\0\1" + noise(28, n)))
            database.commit()
        return self.old_rows()

    def old_rows(self):
        images = "id, source, path, format, filesystem, label, label_key, author, author_key, size, sha256, files_sha256, damaged, findings, details"
        files = "image, number, folder, entry, name, name_key, type, size, load, sha256, hash_key"
        return query(f"SELECT {images} FROM images WHERE source = 1 ORDER BY id"), query(f"SELECT {files} FROM files WHERE image IN (SELECT id FROM images WHERE source = 1) ORDER BY image")

    def test_a_version_1_catalogue_is_searched_unchanged_and_migrates_whole(self):
        rows, before = self.version_1(3), read("c.db")
        searches = [(words, self.results(*words, "--catalog", "c.db")) for words in (["find", "*AM*"], ["find", "--damaged"], ["dupes", "--similar"])]
        self.assertEqual([(row["path"], row["size"]) for row in searches[0][1]], [("/old/a.d64", 3)])
        self.call("find", "--empty", "--catalog", "c.db", status=1)
        for words in ["find", "--kind", "koala"], ["find", "--same-as", write("a.cvt", vlir_file(b"A", noise(254)))], ["dupes", "--similar"], ["dupes", "--by", "files"]:
            self.assertIn(b"scan them again", self.call(*words, "--catalog", "c.db", status=int(words[0] == "find")).stderr)
        self.assertEqual(read("c.db"), before)

        os.mkdir("set")
        self.call("scan", "set", "--catalog", "c.db")
        self.assertEqual((query("PRAGMA user_version"), self.old_rows()), ([(2,)], rows))
        for words, results in searches:
            self.assertEqual(self.results(*words, "--catalog", "c.db"), results)
        self.disk("set/a.d64")
        self.call("scan", "set", "--catalog", "c.db")
        self.assertEqual(len(self.results("find", "*ame", "--catalog", "c.db")), 2)

    def test_what_an_older_scan_left_unfinished_is_read_anew(self):
        self.disk("set/a.d64")
        self.call("scan", "set", "--catalog", "c.db")
        query("UPDATE sources SET complete = 0, images = 0")
        self.assertIn(b"scan them again", self.call("dupes", "--similar", "--catalog", "c.db").stderr)
        self.assertEqual(self.results("scan", "set", "--catalog", "c.db")[0]["unchanged"], 0)
        self.assertEqual(self.call("dupes", "--similar", "--catalog", "c.db").stderr, b"")

    @linux_only
    def test_an_interrupted_migration_loses_nothing(self):
        rows, before = self.version_1(40), read("c.db")
        os.mkdir("set")
        versions = set()
        for fault, step in itertools.product(("signal=KILL", "error=ENOSPC"), range(1, 160, 9)):
            write("c.db", before)
            subprocess.run(["strace", "-fo/dev/null", f"-einject=pwrite64:{fault}:when={step}", PROGRAM, "scan", "set", "--catalog", "c.db"], capture_output=True)
            self.assertEqual(len(self.results("find", "*un*", "--catalog", "c.db")), 40)
            self.assertEqual(self.old_rows(), rows)
            versions.add(query("PRAGMA user_version")[0][0])
            self.call("scan", "set", "--catalog", "c.db")
            self.assertEqual(self.old_rows(), rows)
        self.assertEqual(versions, {1, 2})

    def test_refuses_a_newer_or_foreign_database_untouched(self):
        self.disk("set/a.d64")
        self.call("scan", "set", "--catalog", "c.db")
        query("PRAGMA user_version = 3")
        query("CREATE TABLE mine(x)", "other.db")
        for words in (["scan", "set"], ["find", "game"], ["dupes"]):
            self.assertIn("version 3", self.refusal(*words, "--catalog", "c.db"))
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
            self.assertEqual(scan.wait(), CONTROL_C_EXIT if WINDOWS and stop == signal.SIGINT else -stop)
            summary = self.results("scan", "set", "--catalog", stop.name)[-1]
            self.assertEqual(summary["images"], 16)
            self.assertIn(summary["unchanged"], range(1, 16))
            self.assertEqual(query("SELECT count(*), count(DISTINCT path) FROM images", stop.name), [(16, 16)])


if __name__ == "__main__":
    unittest.main()

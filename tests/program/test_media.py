"""What cbmconvert and zip2disk make of the archives that Shoebox writes, and paths into files."""
import os
import subprocess
import unittest
from pathlib import Path

from harness import PROGRAM, ProgramTest, noise, read, write, zipped


class Media(ProgramTest):
    def test_cbmconvert_reads_lynx(self):
        files = {f"f{size}.prg": noise(size) for size in (3, 254, 255, 9000)}
        self.call("new", "a.lnx", *[write(name, data) for name, data in files.items()])
        os.mkdir("out")
        subprocess.run(["cbmconvert", "-v0", "-N", "-l", "../a.lnx"], cwd="out", check=True)
        self.assertEqual({path.name: read(path) for path in Path("out").iterdir()}, files)

    def test_zip2disk_reads_zipcode_after_an_edit(self):
        self.call("convert", self.disk(), "1!set")
        for image in "a.d64", "2!set":
            self.call("put", image, write("more.prg", noise(100000)))
        subprocess.run(["zip2disk", "set", "b.d64"], check=True)
        self.assertTrue(read("b.d64") == read("a.d64"))

    def test_whole_disks_with_the_names_of_parts_are_no_set(self):
        for ending in ".d64", "":
            disks = {f"{n}!game{ending}": read(self.disk(f"{n}{ending}.d64")) for n in (1, 2)}
            first, second = (write(f"set{ending}/{name}", data) for name, data in disks.items())
            self.call("rm", second, "game")
            self.assertEqual((self.names(first), self.names(second)), (["game", "notes"], ["notes"]))
            for collection in f"set{ending}", write("all.zip", zipped(disks)):
                self.assertEqual([row["path"] for row in self.results("ls", collection)], [f"{collection}/{name}" for name in disks])

    def test_archives_with_the_names_of_parts_are_each_read(self):
        archives = {f"{n}!games.zip": zipped({"a.d64": read(self.disk(f"{n}.d64"))}) for n in (1, 2)}
        for name, data in archives.items():
            write(f"set/{name}", data)
        for collection in "set", write("all.zip", zipped(archives)):
            self.assertEqual(len(self.results("ls", collection)), 2)

    def test_a_scan_notices_any_part_of_a_set_coming_and_going(self):
        def found():
            subprocess.run([PROGRAM, "scan", "all", "--catalog", "c.db"], capture_output=True)
            return subprocess.run([PROGRAM, "find", "game", "--catalog", "c.db", "--json"], capture_output=True).stdout.count(b"\n")

        os.mkdir("all")
        self.call("convert", self.disk(), "all/1!set")
        for number, files_without in (3, 0), (1, 1):
            os.rename(f"all/{number}!set", "away")
            self.assertEqual(found(), files_without)
            os.rename("away", f"all/{number}!set")
            self.assertEqual(found(), 1)

    def test_a_stale_fifth_part_is_not_left_beside_a_new_set(self):
        self.disk()
        write("5!set", b"old")
        self.assertIn("5!set", self.refusal("convert", "a.d64", "1!set", "--force"))

    def test_parallel_edits_of_a_set_lose_nothing(self):
        self.call("new", "1!set")
        runs = [subprocess.Popen([PROGRAM, "put", f"{1 + n % 4}!set", write(f"{n}.prg", noise(9000, n))]) for n in range(8)]
        self.assertEqual([run.wait() for run in runs], [0] * 8)
        self.assertEqual([self.out("cat", "1!set", n) for n in range(8)], [noise(9000, n) for n in range(8)])

    def test_a_path_runs_on_into_a_file_but_no_edit_does(self):
        self.call("convert", self.disk(), "demo.lnx", "--allow-loss")
        self.call("new", "outer.d64", "demo.lnx")
        write("all.zip", zipped({"outer.d64": read("outer.d64")}))
        self.assertEqual(self.names("all.zip/outer.d64/demo.lnx"), ["game", "notes"])
        self.assertIn("not edited there", self.refusal("rm", "outer.d64/demo.lnx", "game"))

    def test_a_scan_counts_a_zip_that_is_cut_off_once(self):
        os.mkdir("all")
        self.disk()
        write("all/a.d64", read("a.d64"))
        write("all/cut.zip", b"PK\3\4 cut short")
        self.assertEqual(self.results("scan", "all", status=1)[0]["failed"], 1)

    def test_a_scan_counts_a_set_once(self):
        os.mkdir("all")
        self.call("convert", self.disk(), "all/1!set")
        self.assertEqual(self.results("scan", "all")[0]["images"], 1)


if __name__ == "__main__":
    unittest.main()

"""Dumps on the host, and what other tools make of those that Shoebox writes."""
import os
import struct
import subprocess
import unittest

from harness import ProgramTest, noise, read, write, zipped


def streams(scp):
    """An SCP's first turns as KryoFlux files, at half its ticks."""
    for slot, at in enumerate(struct.unpack_from("<168I", scp, 16)):
        if at:
            count, offset = struct.unpack_from("<2I", scp, at + 8)
            pulses = bytes(ticks // 2 for ticks in struct.unpack_from(f">{count}H", scp, at + offset))
            yield f"track{slot // 2:02}.{slot % 2}.raw", b"\x0d\x04\x0c\x00sck=20000000" + pulses + pulses[:9000]


class Dumps(ProgramTest):
    def test_streams_are_one_image_in_a_folder_or_an_archive(self):
        self.call("convert", self.disk(), "a.scp")
        parts = dict(streams(read("a.scp")))
        for name, data in parts.items():
            write(f"all/set/{name}", data)
        write("all/set.zip", zipped({"notes.txt": b"", **{f"in/{name}": data for name, data in parts.items()}}))
        for path in "all/set", "all/set/track09.0.raw", "all/set.zip":
            self.assertEqual(self.names(path), ["game", "notes"])
        self.assertEqual([image["format"] for image in self.results("ls", "all")], ["kryoflux"] * 2)

    def test_a_dump_may_be_larger_than_any_other_image(self):
        self.call("convert", self.disk(), "a.scp")
        os.truncate("a.scp", 500 << 20)
        self.assertEqual(self.names("a.scp"), ["game", "notes"])
        os.truncate("a.scp", 513 << 20)
        self.assertIn(b"limit of 512 MiB", self.call("ls", "a.scp", status=2).stderr)

    def test_mame_reads_what_is_written(self):
        self.call("new", "a.d71", write("a.prg", noise(300000)))
        self.call("convert", "a.d71", "a.g71")
        subprocess.run(["floptool", "flopconvert", "g64", "d71", "a.g71", "b.d71"], check=True, capture_output=True)
        self.assertTrue(read("b.d71") == read("a.d71"))

    def test_merge_says_where_each_sector_came_from(self):
        whole = read(self.disk())
        write("b.d64", whole + b"\5\5" + b"\1" * 681)
        write("c.d64", whole + b"\5\1" + b"\1" * 681)
        said = self.out("merge", "b.d64", "c.d64", "-o", "d.d64", status=1).decode()
        self.assertEqual(said, "681 sectors from b.d64\n1 sector from c.d64: 1/1\n1 sector from nowhere: 1/0\n")


if __name__ == "__main__":
    unittest.main()

"""Paths into archives."""
import bz2
import gzip
import lzma
import os
import struct
import subprocess
import unittest

from harness import ProgramTest, files_under, noise, read, write, zipped


def lha(name, data):
    """One stored member with a level 0 header."""
    crc = 0
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    header = b"-lh0-" + struct.pack("<IIIBBB", len(data), len(data), 0x210000, 0x20, 0, len(name)) + name + struct.pack("<H", crc)
    return bytes([len(header), sum(header) & 255]) + header + data + b"\0"


class Archives(ProgramTest):
    def test_every_kind_is_read(self):
        image = read(self.disk("é/a.d81"))  # it begins with zeros, as an empty tar does
        paths = [write("a.d81" + suffix, pack(image)) for suffix, pack in ((".gz", gzip.compress), (".bz2", bz2.compress), (".xz", lzma.compress))]
        for suffix in ("zip", "7z", "tar", "tgz", "tar.bz2", "tar.xz"):
            subprocess.run(["bsdtar", "-a", "-cf", "set." + suffix, "./é"], check=True, env={**os.environ, "LC_ALL": "C.UTF-8"})
            paths.append(f"set.{suffix}/é/a.d81")
        paths.append(write("set.lha", lha(b"\xe9\\a.d81", image)) + "/é/a.d81")
        for path in paths:
            self.assertEqual(self.out("cat", path, "game"), noise(3000), path)

    def test_nested_archives_with_old_names_are_listed_by_paths_that_lead_back(self):
        image = read(self.disk())
        inner = zipped({"XXber.d64": image, "twin.d64": image, "twiN.d64": image}).replace(b"XXber", b"\x81\x81ber").replace(b"twiN", b"twin")
        write("set.zip", zipped({"readme": b"hi", "__MACOSX/._b.d64": b"fork", "in/more.zip": inner, "b.d64.gz": gzip.compress(image)}))
        paths = [row["path"] for row in self.results("ls", "set.zip")]
        self.assertEqual((len(set(paths)), paths[0]), (4, "set.zip/in/more.zip/üüber.d64"))
        for path in paths:
            self.assertEqual(self.names(path), ["game", "notes"])
        self.assertEqual(len(self.results("ls", "set.zip/in")), 3)

    def test_editing_is_refused_with_the_way_out(self):
        write("set.zip", zipped({"a.d64": read(self.disk())}))
        self.assertIn("shoebox convert", self.refusal("rm", "set.zip/a.d64", "game"))
        self.call("convert", "set.zip/a.d64", "copy.d64")
        self.assertEqual(read("copy.d64"), read("a.d64"))

    def test_get_gives_each_image_a_folder_inside_the_output(self):
        image = read(self.disk("set/a.d64"))
        write("set/more.zip", zipped({"../../up.d64": image, "/abs/a.d64": image, "/abs/A.d64.gz": gzip.compress(image), "bad.d64": b"x"}))
        self.call("get", "set", "game", "-o", "out", status=1)
        self.assertEqual(files_under("out"), ["a/game.prg", "more/abs/A~2/game.prg", "more/abs/a/game.prg", "more/up/game.prg"])

    def test_limits_refuse_bombs(self):
        self.assertIn("64 MiB", self.refusal("ls", write("big.d64.gz", gzip.compress(bytes(1 << 20)) * 2048)))
        data, path = read(self.disk()), "a.d64"
        for _ in range(8):
            data, path = zipped({path.split("/")[0]: data}), "z.zip/" + path
        write("z.zip", data)
        self.assertEqual(self.names(path), ["game", "notes"])
        write("z.zip", zipped({"z.zip": data}))
        self.assertIn("8 archives deep", self.refusal("ls", "z.zip/" + path))

    def test_a_bomb_of_many_small_members_is_refused(self):
        data = b""
        for _ in range(5):
            data = zipped({f"{n}.zip" if data else f"{n}": data for n in range(16)})
        self.assertIn("bomb", self.refusal("ls", write("wide.zip", data)))

    def test_damage_in_a_gzip_is_noticed(self):
        packed = bytearray(gzip.compress(read(self.disk()), compresslevel=0))
        packed[5000] ^= 1
        self.assertIn("CRC", self.refusal("ls", write("a.d64.gz", packed)))


if __name__ == "__main__":
    unittest.main()

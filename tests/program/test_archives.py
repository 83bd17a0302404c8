"""Paths into archives."""
import bz2
import gzip
import io
import lzma
import os
import random
import subprocess
import tarfile
import unittest
import zipfile

from archives import lha, rar4, rar5
from harness import PROGRAM, WINDOWS, ProgramTest, files_under, noise, read, write, zipped


def tarred(members):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, data in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return buffer.getvalue()


def zipped_with(method, members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def flipped(data, bit):
    changed = bytearray(data)
    changed[bit // 8] ^= 1 << bit % 8
    return changed


class Archives(ProgramTest):
    def test_every_kind_is_read(self):
        image = read(self.disk("é/a.d81"))  # it begins with zeros, as an empty tar does
        paths = [write("a.d81" + suffix, pack(image)) for suffix, pack in ((".gz", gzip.compress), (".bz2", bz2.compress), (".xz", lzma.compress))]
        for suffix in ("zip", "7z", "tar", "tgz", "tar.bz2", "tar.xz"):
            subprocess.run(["bsdtar", "-a", "-cf", "set." + suffix, "./é"], check=True, env={**os.environ, "LC_ALL": "C.UTF-8"})
            paths.append(f"set.{suffix}/é/a.d81")
        paths.append(write("set.lha", lha({b"\xe9\\a.d81": image})) + "/é/a.d81")
        paths += [write(f"{pack.__name__}.rar", pack({"é/a.d81".encode(): image})) + "/é/a.d81" for pack in (rar4, rar5)]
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

    def tapes(self, count):
        for n in range(count):
            self.call("new", f"{n}.t64", write("game.prg", noise(700, n)))
        return {f"{n}.t64": read(f"{n}.t64") for n in range(count)}

    def seven_zip(self, members, *options):
        subprocess.run(["7z", "a", *options, "made.7z", *members], check=True, capture_output=True)
        packed = read("made.7z")
        os.remove("made.7z")
        return packed

    def listed(self, path, status):
        return [row["path"].split("/", 1)[1] for row in self.results("ls", path, status=status)]

    @unittest.skipIf(WINDOWS, "starting Wine 600 times takes minutes")
    def test_no_flipped_bit_gives_wrong_bytes_with_status_0(self):
        members = self.tapes(2)
        raw = {name.encode(): data for name, data in members.items()}
        tar, second = tarred(members), members["1.t64"]
        archives = {f"method {method}": zipped_with(method, members) for method in (0, 8, 12, 14)}
        archives |= {"7z": self.seven_zip(members), "lha": lha(raw), "rar4": rar4(raw), "rar5": rar5(raw)}
        archives |= {"tar in zip": zipped({"1.t64": tarred({"inner.t64": second})}), "gz in tgz": gzip.compress(tarred({"1.t64": gzip.compress(second, 0)}), 0)}
        for pack in (lambda data: gzip.compress(data, 0), bz2.compress, lzma.compress):
            archives[f"tar, {len(archives)}"] = pack(tar[:3000]) + pack(tar[3000:])
            archives[f"single, {len(archives)}"] = pack(second[:1200]) + pack(second[1200:]) + b"\x1a" * 9

        generator = random.Random(1541)
        for kind, packed in archives.items():
            path = "a" if kind.startswith("single") else "a/1.t64"
            write("a", packed)
            self.assertEqual(self.out("cat", path, "game"), noise(700, 1), kind)
            refused = 0
            for bit in generator.sample(range(8 * len(packed)), 40):
                write("a", flipped(packed, bit))
                done = subprocess.run([PROGRAM, "cat", path, "game"], capture_output=True)
                self.assertIn(done.returncode, (0, 1, 2), (kind, bit))
                self.assertTrue(done.returncode != 0 or done.stdout == noise(700, 1), (kind, bit))
                refused += done.returncode != 0
            self.assertGreater(refused, 3, kind)

    def test_one_bad_member_hides_no_other(self):
        members = self.tapes(3)
        raw = {name.encode(): data for name, data in members.items()}
        for packed in (zipped_with(0, members), lha(raw), rar4(raw), rar5(raw), self.seven_zip(members, "-mx0", "-ms=off")):
            write("a", flipped(packed, 8 * packed.index(noise(700, 1)[50:70])))
            self.assertEqual(self.listed("a", 1), ["0.t64", "2.t64"], packed[:7])
        for packed in (zipped_with(0, members), lha(raw), rar4(raw), tarred(members)):
            write("a", flipped(packed, 8 * packed.index(b"1.t64") + 3))
            self.assertEqual(self.listed("a", 1), ["0.t64", "2.t64"], packed[:7])

    def test_an_encrypted_member_hides_no_other(self):
        members = self.tapes(3)
        write("a.rar", rar4({name.encode(): data for name, data in members.items()}, encrypted=[b"1.t64"]))
        for archive in ("a.zip", "a.7z"):
            for name, options in (("0.t64", []), ("1.t64", ["-psecret"]), ("2.t64", [])):
                subprocess.run(["7z", "a", *options, archive, name], check=True, capture_output=True)
        for archive in ("a.rar", "a.zip", "a.7z"):
            self.assertEqual(sorted(self.listed(archive, 1)), ["0.t64", "2.t64"], archive)
            self.assertIn("encrypted", self.refusal("ls", archive + "/1.t64"))

    def test_a_cut_off_archive_gives_what_it_has_and_says_so(self):
        members = self.tapes(3)
        tar = tarred(members)
        for packed in (zipped(members)[:-900], gzip.compress(tar, 0)[:6000], tar[: tar.index(b"2.t64")]):
            self.assertEqual(self.listed(write("a", packed), 1), ["0.t64", "1.t64"], packed[:7])

    def test_no_member_is_skipped_in_silence(self):
        members = self.tapes(1)
        os.link("0.t64", "hard.t64")
        os.symlink("0.t64", "soft.t64")
        for archive in ("a.tar", "a.zip"):
            subprocess.run(["bsdtar", "-a", "-cf", archive, "0.t64", "hard.t64", "soft.t64"], check=True)
            done = self.call("ls", archive)
            for name in ("hard.t64", "soft.t64"):
                self.assertIn(name.encode(), done.stdout + done.stderr)
                self.assertEqual(self.names(f"{archive}/{name}"), ["game"])

        piped = zipfile.ZipInfo("piped.t64")
        piped.external_attr = 0o010600 << 16
        self.assertEqual(self.listed(write("b.zip", zipped({piped: members["0.t64"]})), 0), ["piped.t64"])

    def test_what_is_not_read_is_named_and_fails_a_scan(self):
        packed = bytearray(zipped_with(0, self.tapes(1)))
        packed[8] = packed[packed.index(b"PK\1\2") + 10] = 6
        self.assertIn("Implode", self.refusal("ls", write("set/a.zip", packed)))
        write("set/b", b"\x28\xb5\x2f\xfd" + noise(99))
        self.assertEqual(self.results("scan", "set", status=1)[0]["failed"], 2)

    def test_names_do_not_depend_on_the_locale(self):
        tape = self.tapes(1)["0.t64"]
        write("a.lha", lha({b"it\x92s.t64": tape}))
        write("a.7z", self.seven_zip([write("grün.t64", tape)]))
        for archive, name in (("a.lha", "it’s.t64"), ("a.7z", "grün.t64")):
            self.assertEqual(self.results("ls", archive, env={"LC_ALL": "C"})[0]["path"], f"{archive}/{name}")

    def test_content_that_looks_like_an_archive_is_none(self):
        self.call("convert", write("m.prg", b"\1\x08" + b"x" * 228 + b"mustard" + b"y" * 900), "m.p00")
        self.assertEqual(self.names("m.p00"), ["m"])
        self.call("sector", self.disk(), 1, 0, "--write", write("s", zipped({"a": b"b"}).ljust(256)))
        self.assertEqual(self.names("a.d64"), ["game", "notes"])

    def test_every_layer_and_header_counts_towards_the_limit(self):
        folder = tarfile.TarInfo("d")
        folder.type = tarfile.DIRTYPE
        bomb = gzip.compress(gzip.compress(folder.tobuf(tarfile.USTAR_FORMAT) * 16384) * 1000)
        self.assertIn("bomb", self.refusal("ls", write("b.tar.gz", gzip.compress(bomb))))


if __name__ == "__main__":
    unittest.main()

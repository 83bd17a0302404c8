"""Other tools' command lines."""
import os
import random
import subprocess
import unittest
from pathlib import Path

from harness import ProgramTest, linux_only, noise, read, write


class C1541(ProgramTest):
    def setUp(self):
        super().setUp()
        write("a.prg", noise(3000))
        self.call("c1541", "-format", "demo,01", "d64", "a.d64", "-write", "a.prg", "Game", "-write", "a.prg", "notes,s")

    def test_lists_as_scripts_expect(self):
        self.assertEqual(self.out("c1541", "a.d64", "-dir").decode().splitlines(),
                         ['0 "demo            " 01 2a', '12   "Game"             prg ', '12   "notes"            seq ', "640 blocks free."])

    def test_another_tool_reads_its_disk(self):
        os.mkdir("out")
        subprocess.run(["cbmconvert", "-v0", "-N", "-d", "../a.d64"], cwd="out", check=True)
        self.assertEqual([read(path) for path in Path("out").iterdir()], [noise(3000)] * 2)

    def test_a_failure_leaves_the_disk_as_it_was(self):
        before = read("a.d64")
        write("big", noise(200000))
        for words in (["-write", "big"], ["-format", "no id"], ["-rename", "none", "x"], ["-write", "a.prg", "notes"],
                      ["-read", "Game", "a.d64"], ["-@", "b-f 0 17 0"], ["-@", "m-w"]):
            self.call("c1541", "a.d64", *words, status=1)
            self.assertEqual(read("a.d64"), before, words)

    def test_a_pattern_deletes_no_more_than_it_says(self):
        self.call("c1541", "a.d64", "-write", "a.prg", "0:x", "-delete", "*=s", "G*z", "-@", "r0:y=0:x")
        self.assertEqual(self.names("a.d64"), ["Game", "y"])

    def test_a_script_goes_on_but_owns_up(self):
        done = self.call("c1541", "a.d64", input=b'write missing\r\n!touch x\r\nwrite a.prg "two words"\r\n', status=1)
        self.assertIn("line 2: a script may not run a shell", done.stderr.decode())
        self.assertEqual(self.names("a.d64")[2:], ["two words"])

    def test_extraction_overwrites_none_of_its_own_files(self):
        os.mkdir("out")
        self.call("c1541", "a.d64", "-write", write("b", b""), "a/b", "-write", "a.prg", "a_b", "-cd", "out", "-extract")
        self.assertEqual((read("out/a_b"), read("out/a_b~2")), (b"", noise(3000)))


class Cc1541(ProgramTest):
    def test_random_builds_equal_the_real_tools(self):
        for seed in range(25):
            pick = random.Random(seed)
            words = ["-q", *pick.choice([[], ["-t"], ["-x"], ["-4"], ["-d", "19"], ["-S", "4", "-n", "A_b#a0"]])]
            for number in range(3):
                words += pick.choice([[], ["-e"], ["-E"], ["-s", "3"], ["-F", "-2"], ["-r", str(9 * number + 3), "-b", "5"], ["-T", "SEQ", "-P"]])
                words += ["-w", write(f"f{number}", noise(pick.randrange(1, 30000)))]
            subprocess.run(["cc1541", *words, f"real{seed}.d64"], check=True, capture_output=True)
            self.call("cc1541", *words, f"{seed}.d64")
            self.assertTrue(read(f"{seed}.d64") == read(f"real{seed}.d64"), words)

    def test_refusals_write_nothing(self):
        write("a", noise(10))
        self.assertIn(b"Transwarp", self.call("cc1541", "-W", "a", "a.d64", status=255).stderr)
        self.assertIn(b"collide", self.call("cc1541", "-M", 1, "-f", "ab", "-L", "-f", "ac", "-L", "a.d64", status=255).stderr)
        self.assertFalse(Path("a.d64").exists())

    def test_error_bytes_and_extra_tracks_stay(self):
        self.call("new", "a.d64", "--tracks", 40)
        write("a.d64", read("a.d64") + b"\1" * 767 + b"\5")
        self.call("cc1541", "-w", write("a", noise(10)), "a.d64")
        self.assertEqual((len(read("a.d64")), read("a.d64")[-1]), (197376, 5))


class Others(ProgramTest):
    @linux_only
    def test_links_pick_the_tool_and_replace_no_real_one(self):
        write("taken/petcat", b"real")
        self.assertIn("petcat is there already", self.refusal("link-tools", "taken"))
        self.call("link-tools", "bin")
        self.call("link-tools", "bin")
        made = subprocess.run(["bin/petcat", "-w2"], input=b"10 ?:pO:nE\n", capture_output=True, check=True).stdout
        self.assertEqual(made.hex(), "01080b080a00993a973a82000000")
        self.assertEqual(self.out("petcat", "-2", "-nh", input=made), b"   10 print:poke:next\n")

    def test_petcat_keeps_codes_outside_quotes_and_graphics_in_text(self):
        self.assertEqual(self.out("petcat", "-w2", input=b"1 {$99}|:rem{clr}\n")[6:].hex(), "995c3a8f93000000")
        self.assertEqual(self.out("petcat", "-text", input=b"A\xb0\xa0\x93\r"), b"a{CBM-A} \n")

    def test_petcat_leaves_no_half_program(self):
        self.call("petcat", "-w2", "-o", "a.prg", "--", write("a.bas", b'10 end\n20 "{nope}"\n'), status=255)
        self.assertFalse(Path("a.prg").exists())

    def test_cartconv_goes_there_and_back(self):
        self.call("cartconv", "-p", "-t", "md", "-i", write("a.bin", noise(70000)), "-o", "a.crt")
        self.assertIn(b"Name: Magic Desk\n", self.out("cartconv", "-f", "a.crt"))
        self.call("cartconv", "-i", "a.crt", "-o", "b.bin")
        self.assertEqual(read("b.bin"), noise(70000).ljust(96 << 10, b"\xff"))
        self.call("cartconv", "-t", "normal", "-i", "a.bin", "-o", "c.crt", status=1)

    def test_an_oric_build(self):
        self.call("bas2tap", "-b2t1", write("menu.bas", b'10 LOAD"FONT.BIN"\r\n'), "menu.tap")
        self.call("new", "font.tap", write("font", noise(120000 // 3)), "--load", "0x1000")
        self.assertIn(b"will not boot", self.call("tap2dsk", "-nGAME", "-iMENU", "menu.tap", "font.tap", "a.dsk").stderr)
        self.call("old2mfm", "a.dsk")
        self.assertEqual((read("a.dsk")[:8], self.names("a.dsk")), (b"MFM_DISK", ["MENU.COM", "FONT.BIN"]))
        self.call("old2mfm", "a.dsk", status=1)
        self.call("tap2dsk", "-c1:1", "menu.tap", "b.dsk", status=3)
        self.call("bas2tap", "-t2b", "menu.tap", "back.bas")
        self.assertEqual(read("back.bas"), b' 10 LOAD"FONT.BIN"\r\n')


if __name__ == "__main__":
    unittest.main()

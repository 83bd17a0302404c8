"""The command line: its feel, its exit statuses, and that it never half does a job."""
import os
import resource
import stat
import subprocess
import unittest
from pathlib import Path

from harness import PROGRAM, ProgramTest, files_under, linux_only, noise, on_a_terminal, read, write


class Feel(ProgramTest):
    def test_mistakes_get_suggestions(self):
        self.disk("games.d64")
        self.assertIn('did you mean "check"', self.refusal("chekc"))
        self.assertIn('did you mean "get"', self.refusal("extract"))
        self.assertIn('did you mean "--json"', self.refusal("ls", "games.d64", "--jsno"))
        self.assertIn('did you mean "games.d64"', self.refusal("ls", "gmaes.d64"))
        self.assertIn('did you mean "game"', self.refusal("cat", "games.d64", "gaem"))
        self.assertIn("--bam does not apply to a new d81", self.refusal("new", "b.d81", "--bam", "dolphin"))

    def test_success_is_quiet(self):
        image = self.disk()
        for words in (["put", image, write("x.prg", b"xx")], ["mv", image, "x", "y"], ["rm", image, "y"], ["check", image]):
            done = self.call(*words)
            self.assertEqual(done.stdout + done.stderr, b"")

    @linux_only
    def test_a_picture_is_drawn_as_wide_as_the_terminal(self):
        write("art.prg", b"\x00\x20" + noise(8000))
        for columns in (40, 170):
            lines = on_a_terminal("cat", "art.prg", "--as", "png", columns=columns).decode().splitlines()
            self.assertEqual({line.count("▀") for line in lines}, {columns - columns % 40})

    @linux_only
    def test_colour_needs_a_terminal_and_control_codes_never_reach_it(self):
        image = self.disk()
        self.call("put", image, write("x", b"\x1b[2J"), "--name", "%1B[2j%9B")
        self.assertNotIn(b"\x1b", self.out("ls", image))
        self.assertIn(b"\x1b[7m", on_a_terminal("ls", image))
        self.assertNotIn(b"\x1b", on_a_terminal("ls", image, NO_COLOR="1"))
        self.assertNotIn(b"\x1b", on_a_terminal("cat", image, "--index", "3", NO_COLOR="1"))

    def test_a_closed_pipe_is_no_error_but_a_full_disk_is(self):
        reader, writer = os.pipe()
        os.close(reader)
        done = subprocess.run([PROGRAM, "ls", self.disk()], stdout=writer, stderr=subprocess.PIPE)
        os.close(writer)
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        with open("/dev/full", "wb") as full:
            self.assertEqual(subprocess.run([PROGRAM, "ls", "a.d64"], stdout=full, stderr=subprocess.PIPE).returncode, 2)

    def test_names_may_look_like_options(self):
        image = self.disk()
        for name in ("--------", "--", "-rf"):
            self.call("put", image, "--type", "del", "--name", name)
        self.call("rm", image, "--------", "--", "-rf")
        self.assertEqual(self.names(image), ["game", "notes", "--"])

    def test_standard_streams_serve_as_files(self):
        image = self.disk()
        self.call("put", image, "-", "--name", "piped", input=b"abc")
        self.assertEqual(self.out("cat", "-", "piped", input=read(image)), b"abc")
        self.assertEqual(self.out("convert", image, "-", "--format", "d64"), read(image))

    def test_damage_gives_the_readable_part_and_status_one(self):
        image = self.disk()
        self.call("sector", image, 17, 10, "--write", write("loop", b"\x11\x00" + bytes(254)))
        self.assertEqual(self.out("cat", image, "game", status=1), noise(3000)[:254] + bytes(254))
        self.assertEqual(self.results("check", image, status=1)[0]["findings"][0]["code"], "chain-loop")
        before = read(image)
        self.assertIn(b"17/10", self.out("check", image, "--repair", "--dry-run", status=1))
        self.call("check", image, "--repair")
        self.call("check", image, "--repair")
        self.assertEqual([read(path) for path in Path().glob("*.bak")], [before])


class Writing(ProgramTest):
    def test_the_same_inputs_give_the_same_bytes(self):
        for suffix in ("d64", "g64", "p64", "t64"):
            self.assertEqual(read(self.disk("a." + suffix)), read(self.disk("b." + suffix)))

    def test_cbmconvert_reads_what_is_written(self):
        files = {f"f{size}.prg": noise(size, size) for size in (1, 253, 254, 255, 508, 100000)}
        for suffix in ("d64", "d71", "d81"):
            self.call("new", "a." + suffix, *[write(name, data) for name, data in files.items()])
            os.mkdir(suffix)
            subprocess.run(["cbmconvert", "-N", "-d", "../a." + suffix], cwd=suffix, check=True, capture_output=True)
            self.assertEqual({name: read(f"{suffix}/{name}") for name in files_under(suffix)}, files)

    def test_many_files_go_in_all_or_not_at_all(self):
        image = self.disk()
        message = self.refusal("put", image, write("small.prg", b"xx"), write("large.prg", noise(200000)))
        self.assertIn("needs 788 blocks, and 649 are free", message)

    def test_parallel_edits_all_land(self):
        image = self.disk("a.d81")
        jobs = [subprocess.Popen([PROGRAM, "put", image, write(f"{n}.prg", noise(900, n))]) for n in range(16)]
        self.assertEqual({job.wait() for job in jobs}, {0})
        self.assertEqual(len(self.names(image)), 18)

    @linux_only
    def test_mode_and_links_are_kept_and_read_only_is_respected(self):
        os.chmod(self.disk(), 0o640)
        os.symlink("a.d64", "link.d64")
        self.call("rm", "link.d64", "game")
        self.assertTrue(os.path.islink("link.d64"))
        self.assertEqual((self.names("a.d64"), stat.S_IMODE(os.stat("a.d64").st_mode)), (["notes"], 0o640))
        os.chmod("a.d64", 0o444)
        self.assertIn("read-only", self.refusal("rm", "a.d64", "notes"))
        self.assertIn("read-only", self.refusal("new", "a.d64", "--force"))

    @linux_only
    def test_no_space_changes_nothing(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        image = self.disk()
        self.assertIn("so nothing was changed", self.refusal("rm", image, "game", preexec_fn=limit))
        self.refusal("get", image, "-o", "out/deep", preexec_fn=limit)
        self.assertFalse(Path("out").exists())

    @linux_only
    def test_no_permission_changes_nothing(self):
        os.chmod(self.disk(), 0o666)
        os.chmod(write("shoebox", read(PROGRAM)), 0o755)
        os.chmod(".", 0o555)
        self.addCleanup(os.chmod, os.getcwd(), 0o700)
        other_user = {"user": 65534} if os.geteuid() == 0 else {}
        self.assertIn("cannot write in the folder", self.refusal("rm", "a.d64", "game", executable="./shoebox", **other_user))

    def test_a_refused_get_removes_only_what_it_made(self):
        image = self.disk()
        write("mine", b"precious")
        os.symlink("nowhere", "dangling")
        for folder in ("mine", "mine/", "mine/deeper", "new/../mine", "dangling"):
            self.assertIn("is not a folder", self.refusal("get", image, "-o", folder, "--force"))
        self.assertEqual(sorted(os.listdir()), [image, "dangling", "mine"])
        self.assertEqual(read("mine"), b"precious")

    def test_host_files_are_replaced_only_by_force(self):
        image = self.disk()
        write("notes.seq", b"mine")
        self.assertIn("--force", self.refusal("get", image))
        self.assertEqual(sorted(os.listdir()), [image, "notes.seq"])  # the file before the refused one is gone again
        self.assertIn("--force", self.refusal("convert", image, "notes.seq", "--format", "g64"))
        self.call("get", image, "--force")
        self.assertEqual(read("notes.seq"), noise(300))

    def test_force_spares_read_only_files_and_the_image_being_drawn(self):
        image = self.disk()
        os.chmod(write("notes.seq", b"mine"), 0o444)
        self.assertIn("notes.seq is read-only", self.refusal("get", image, "--force"))
        os.symlink(image, "a.svg")
        self.assertIn("is being read", self.refusal("map", image, "-o", "a.svg", "--force"))


if __name__ == "__main__":
    unittest.main()

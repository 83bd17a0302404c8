"""A host that fails, as network drives, cards and pipes do. strace injects the faults."""
import os
import re
import resource
import signal
import struct
import subprocess
import time
import unittest

from harness import PROGRAM, ProgramTest, files_under, noise, read, write, zipped

NO_LOCKS = ["-e", "inject=flock:error=ENOLCK"]
NO_LINKS = ["-e", "inject=link,linkat:error=EPERM", "-e", "inject=renameat2:error=EINVAL"]


def start(faults, *words, log=os.devnull):
    environment = {**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}  # that check cannot run under a tracer
    command = ["strace", "-f", "-o", log, *faults, PROGRAM, *words]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment)


def run(faults, *words, **options):
    process = start(faults, *words, **options)
    said = process.communicate(timeout=120)[1].decode()
    return process.returncode, said


def wait_until(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.01)
    raise TimeoutError


def on(path, fault):
    return ["-P", os.path.abspath(path), "-e", "inject=" + fault]


class Writing(ProgramTest):
    def test_parallel_edits_lose_nothing_without_locks(self):
        self.disk()
        writers = [start(NO_LOCKS, "put", "a.d64", write(f"{n}.prg", noise(300, n))) for n in range(8)]
        self.assertEqual([(writer.communicate(), writer.returncode)[1] for writer in writers], [0] * 8)
        self.assertEqual(len(self.names("a.d64")), 10)
        self.assertEqual([name for name in os.listdir() if name.startswith(".")], [])

    def test_a_killed_edit_blocks_nothing_without_locks(self):
        run([*NO_LOCKS, "-e", "inject=fsync:signal=KILL"], "rm", self.disk(), "game")
        self.assertEqual(run(NO_LOCKS, "rm", "a.d64", "notes")[0], 0)
        self.assertEqual(self.names("a.d64"), ["game"])
        self.assertEqual(len(self.results("ls", ".")), 1)

    def test_a_change_by_a_program_that_takes_no_lock_is_not_overwritten(self):
        editor = start(["-e", "inject=fsync:signal=STOP:when=1"], "rm", self.disk(), "game")
        wait_until(lambda: any(name.startswith(".") and os.path.getsize(name) for name in os.listdir()))
        write("a.d64", b"the emulator's")
        while editor.poll() is None:
            for child in read(f"/proc/{editor.pid}/task/{editor.pid}/children").split():
                os.kill(int(child), signal.SIGCONT)
            time.sleep(0.05)
        self.assertIn(b"another program changed", editor.communicate()[1])
        self.assertEqual(read("a.d64"), b"the emulator's")

    def test_the_lock_is_one_for_nfs_and_the_folder_is_flushed_last(self):
        run([], "rm", self.disk(), "game", log="trace")
        trace = read("trace").decode()
        self.assertRegex(trace, r'(?s)a\.d64", O_RDWR[^\n]* = (\d+)\n.*flock\(\1,')
        self.assertEqual(re.findall(r" (fsync|rename)", trace), ["fsync", "rename", "fsync"])

    def test_new_never_replaces_a_file_where_there_are_no_links(self):
        makers = [start(NO_LINKS, "new", "a.d64", write(f"{n}.prg", noise(9))) for n in range(6)]
        statuses = [(maker.communicate(), maker.returncode)[1] for maker in makers]
        self.assertEqual(sorted(statuses), [0, 2, 2, 2, 2, 2])
        self.assertEqual(self.names("a.d64"), [str(statuses.index(0))])

    def test_an_error_from_close_is_one(self):
        self.disk()
        self.assertEqual(run(on("out/notes.seq", "close:error=EDQUOT"), "get", "a.d64", "-o", os.path.abspath("out"))[0], 2)
        self.assertEqual(os.listdir(), ["a.d64"])

    def test_a_replaced_file_keeps_its_attributes_and_a_split_link_is_mentioned(self):
        os.chmod(self.disk(), 0o640)
        os.link("a.d64", "b.d64")
        entries = [(1, 6, -1), (2, 6, 1234), (4, 4, -1), (16, 6, -1), (32, 0, -1)]
        attributes = {"system.posix_acl_access": struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *e) for e in entries), "user.note": b"x"}
        try:
            for name, value in attributes.items():
                os.setxattr("a.d64", name, value)
        except OSError:
            attributes = {}  # this file system has none
        mode = os.stat("a.d64").st_mode
        self.assertIn(b"1 other hard link", self.call("rm", "a.d64", "game").stderr)
        self.assertEqual(({name: os.getxattr("a.d64", name) for name in attributes}, os.stat("a.d64").st_mode), (attributes, mode))

    def test_nothing_replaces_the_image_that_is_read(self):
        self.call("new", "GAME.DSK", write("n", b"x"), "--name", "game.dsk", "--load", 0)
        os.symlink("GAME.DSK", "link.dsk")
        for words in (["get", "GAME.DSK"], ["convert", "GAME.DSK", "link.dsk"], ["map", "link.dsk", "-o", "GAME.DSK"]):
            self.assertIn("is being read", self.refusal(*words, "--force"))

    def test_a_block_device_needs_force(self):
        try:
            os.mknod("card", 0o060000, os.makedev(240, 0))  # a number for local use: no driver is behind it
        except PermissionError:
            self.skipTest("only root can make a device")
        self.assertIn(b"--force", self.call("new", "card", "--format", "d64", status=2).stderr)

    def test_an_interrupt_leaves_no_litter(self):
        self.disk()
        for faults, words in ((on("out/notes.seq", "openat:signal=INT"), ["get", "a.d64", "-o", os.path.abspath("out")]),
                              (["-e", "inject=write:signal=TERM"], ["new", "b.d64"]),
                              ([*NO_LOCKS, "-e", "inject=fsync:signal=HUP"], ["rm", "a.d64", "game"])):
            self.assertLess(run(faults, *words)[0], 0)
            self.assertEqual((os.listdir(), self.names("a.d64")), (["a.d64"], ["game", "notes"]))

    def test_status_2_means_that_nothing_changed(self):
        self.disk()
        for name in ("game.prg", "notes.seq"):
            write(name, b"mine")
        for faults in (["-e", "inject=rename:error=EPERM:when=2"], [*NO_LINKS, "-e", "inject=rename:error=EPERM:when=4"]):
            self.assertEqual(run(faults, "get", "a.d64", "--force")[0], 2)
            self.assertEqual({name: read(name) for name in os.listdir() if name != "a.d64"}, {"game.prg": b"mine", "notes.seq": b"mine"})

        self.call("rm", "a.d64", "game")
        with open("/dev/full", "w") as full:
            self.assertEqual(subprocess.run([PROGRAM, "undelete", "a.d64"], stdout=full, stderr=full).returncode, 1)
        self.assertEqual(self.names("a.d64"), ["game", "notes"])


class Streams(ProgramTest):
    def test_closed_ones_never_become_a_file(self):
        os.link(self.disk("set/a.d64"), "b.d64")
        write("set/bad.d64", b"junk")
        for words, status in ((["scan", "set"], 1), (["rm", "b.d64", "game"], 0), (["ls", "b.d64"], 2)):
            self.assertEqual(subprocess.run([PROGRAM, *words], preexec_fn=lambda: os.closerange(0, 3)).returncode, status)
        self.assertEqual((self.names("b.d64"), len(self.results("find", "game"))), (["notes"], 1))

    def test_a_non_blocking_one_is_waited_for(self):
        self.call("new", "a.d64", write("big.prg", noise(150000)))
        reader, writer = os.pipe()
        os.set_blocking(writer, False)
        process = subprocess.Popen([PROGRAM, "cat", "a.d64"], stdout=writer)
        os.close(writer)
        with os.fdopen(reader, "rb", 0) as pipe:
            self.assertEqual(b"".join(iter(lambda: pipe.read(64), b"")), noise(150000))
        self.assertEqual(process.wait(), 0)

    def test_dev_stdout_may_be_a_file(self):
        with open(write("out", b"first"), "ab") as out:
            subprocess.run([PROGRAM, "convert", self.disk(), "/dev/stdout", "--format", "d64"], stdout=out, check=True)
        self.assertEqual(read("out"), b"first" + read("a.d64"))

    def test_an_image_that_shrinks_is_refused(self):
        status, said = run(on(self.disk(), "pread64:retval=0:when=2+"), "get", "a.d64")
        self.assertEqual((status, "shrank" in said, files_under(".")), (2, True, ["a.d64"]))

    def test_an_empty_option_value_takes_no_operand(self):
        self.call("new", "a.d64", "--label=", write("a.prg", noise(9)), "--id", "--")
        self.assertEqual((self.results("ls", "a.d64")[0]["label"], self.names("a.d64")), ("", ["a"]))


class Catalogue(ProgramTest):
    def test_a_passing_error_forgets_nothing_and_is_not_remembered(self):
        self.disk("set/sub/a.d64")
        self.call("scan", "set")
        for faults in (["-e", "inject=getdents64:error=EIO"], on("set/sub", "/stat:error=EIO"), on("set/sub/a.d64", "pread64:error=EIO")):
            os.utime("set/sub/a.d64")
            self.assertEqual(run(faults, "scan", "set")[0], 1)
            self.assertEqual(len(self.results("find", "game")), 1)
        self.assertEqual(self.results("scan", "set")[0]["images"], 1)

    def test_a_slow_reader_blocks_nobody(self):
        tape = read(self.disk("a.t64"))
        write("set/many.zip", zipped({f"{n}.t64": tape for n in range(600)}))
        self.call("scan", "set")
        with subprocess.Popen([PROGRAM, "find", "*", "--json"], stdout=subprocess.PIPE, bufsize=0) as search:
            first = search.stdout.read(1)
            self.disk("set/new.d64")
            self.assertEqual(self.call("scan", "set").stderr, b"")
            self.assertEqual((first + search.stdout.read()).count(b"\n"), 1200)

    def test_a_scan_that_waits_says_so(self):
        self.disk("set/a.d64")
        first = start(on("set/a.d64", "pread64:delay_enter=1500000:when=1"), "scan", "set", "--catalog", "c.db")
        wait_until(lambda: os.path.exists("c.db"))
        self.assertIn(b"waiting", self.call("scan", "set", "--catalog", "c.db").stderr)
        first.communicate()

    def test_one_file_by_two_paths_is_no_duplicate(self):
        os.link(self.disk("set/a.d64"), "set/hard.d64")
        os.symlink("a.d64", "set/soft.d64")
        self.call("scan", "set")
        self.assertEqual(self.results("dupes"), [])
        write("set/copy.d64", read("set/a.d64"))
        self.call("scan", "set")
        self.assertEqual([os.path.basename(path) for path in self.results("dupes")[0]["paths"]], ["a.d64", "copy.d64"])

    def test_find_takes_the_escapes_of_ls(self):
        self.disk("set/a.d64")
        for name in ("a%2Ab", "axb", "[%A0]", "♠£"):
            self.call("put", "set/a.d64", write("x.prg", noise(9)), "--name", name)
        self.call("scan", "set")
        for pattern in ("a%2Ab", "a%2A*", "a?b", "%5B%A0%5D", "[*", "♠£", "%41%58%42"):
            wanted = [entry["name"] for entry in self.results("ls", "set/a.d64", pattern)[0]["entries"]]
            self.assertEqual([row["name"] for row in self.results("find", pattern)], wanted, pattern)

    @unittest.skipIf(b"__asan_init" in read(PROGRAM), "the sanitizer needs more address space than any limit leaves")
    def test_running_out_of_memory_fails_one_archive_alone(self):
        self.disk("set/z.d64")
        write("set/big.zip", zipped({"big.d64": bytes(60 << 20)}))
        done = self.call("scan", "set", status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (50 << 20, 50 << 20)))
        self.assertIn(b"big.d64: there is not enough memory", done.stderr)
        self.assertEqual(len(self.results("find", "game")), 1)


if __name__ == "__main__":
    unittest.main()

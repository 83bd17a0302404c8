"""What ca65 makes of Shoebox's disassemblies, and netpbm of its pictures."""
import subprocess
import unittest

from harness import ProgramTest, noise, read, write


class Views(ProgramTest):
    def assembled(self, *words):
        write("a.s", self.out("cat", *words, "--as", "asm"))
        write("a.cfg", b"MEMORY { M: start = 0, size = $10002; } SEGMENTS { CODE: load = M; }")
        subprocess.run(["ca65", "a.s"], check=True)
        subprocess.run(["ld65", "-C", "a.cfg", "-o", "a.out", "a.o"], check=True)
        return read("a.out")

    def test_every_opcode_assembles_to_itself(self):
        for operand in b"\x00\x00", b"\x02\x10":
            program = b"\x00\x10" + b"".join(bytes([opcode]) + operand + b"\x60" for opcode in range(256))
            entries = ",".join(str(0x1000 + 4 * opcode) for opcode in range(256))
            self.assertEqual(self.assembled(write("a.prg", program), "--entry", entries), program)
            self.assertNotRegex(read("a.s"), rb"(?m)^L[0-9A-F]{3}[048C]:  \.byte [^;\n]*$")

    def test_noise_assembles_to_itself_anywhere_in_memory(self):
        for load in 0, 0x801, 0xF000:
            program = load.to_bytes(2, "little") + noise(4096, load)
            entries = ",".join(str(address) for address in range(load, load + 4096, 13))
            self.assertEqual(self.assembled(write("a.prg", program), "--entry", entries), program)

    def test_netpbm_reads_every_pixel(self):
        bitmap = noise(3000) + bytes(2000) + noise(8) * 375
        self.call("new", "a.d64", write("art.prg", b"\x00\x20" + bitmap))
        png = self.out("cat", "a.d64", "art", "--as", "png")
        bits = (bitmap[y // 8 * 320 + x // 8 * 8 + y % 8] >> 7 - x % 8 & 1 for y in range(200) for x in range(320))
        decoded = subprocess.run("pngtopnm | ppmtoppm", shell=True, input=png, stdout=subprocess.PIPE, check=True).stdout
        self.assertTrue(decoded == b"P6\n320 200\n255\n" + b"".join(bytes([255 * bit] * 3) for bit in bits))
        self.assertEqual(self.results("ls", "a.d64")[0]["entries"][0]["kind"], "bitmap")


if __name__ == "__main__":
    unittest.main()

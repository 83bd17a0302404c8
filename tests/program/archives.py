"""Makes the archives for which Debian's main section has no packer."""
import struct
import zlib


def lha(members):
    """Stored members with level 0 headers."""
    packed = b""
    for name, data in members.items():
        crc = 0
        for byte in data:
            crc ^= byte
            for _ in range(8):
                crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
        header = b"-lh0-" + struct.pack("<IIIBBB", len(data), len(data), 0x210000, 0x20, 0, len(name)) + name + struct.pack("<H", crc)
        packed += bytes([len(header), sum(header) & 255]) + header + data
    return packed + b"\0"


def rar4(members, encrypted=()):
    """Stored members."""
    def block(body):
        return struct.pack("<H", zlib.crc32(body) & 0xFFFF) + body

    packed = b"Rar!\x1a\x07\0" + block(struct.pack("<BHH6x", 0x73, 0, 13))
    for name, data in members.items():
        flags = 0x8004 if name in encrypted else 0x8000
        fields = struct.pack("<BHHIIBIIBBHI", 0x74, flags, 32 + len(name), len(data), len(data), 0, zlib.crc32(data), 0x210000, 20, 0x30, len(name), 0x20)
        packed += block(fields + name) + data
    return packed + block(struct.pack("<BHH", 0x7B, 0x4000, 7))


def rar5(members):
    """Stored members."""
    def number(value):
        return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + number(value >> 7)

    def block(body):
        body = number(len(body)) + body
        return struct.pack("<I", zlib.crc32(body)) + body

    packed = b"Rar!\x1a\x07\x01\0" + block(b"\1\0\0")
    for name, data in members.items():
        size = number(len(data))
        packed += block(b"\2\2" + size + b"\4" + size + b"\x20" + struct.pack("<I", zlib.crc32(data)) + b"\0\0" + number(len(name)) + name) + data
    return packed + block(b"\5\0\0")

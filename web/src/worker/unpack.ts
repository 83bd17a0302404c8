// Zip and gzip. fflate inflates, but verifies no checksum, so a zip's directory is read here.
import { inflateSync } from "fflate";
import { largestFile, tooLarge, type Bytes } from "../protocol";

export interface Member {
  path: string;
  /** As the archive states it. */
  size: number;
  /** Throws unless the bytes are as their checksum says. */
  read(): Bytes;
}

const endRecord = { mark: 0x06054b50, size: 22, count: 10, directorySize: 12, directory: 16, longestComment: 0xffff };
const zip64Locator = { mark: 0x07064b50, size: 20, record: 8 };
const zip64Record = { count: 32, directory: 48 };
const entry = { mark: 0x02014b50, size: 46, flags: 8, method: 10, crc: 16, packed: 20, unpacked: 24, lengths: 28, local: 42 };
const localHeader = { size: 30, lengths: 26 };
const [stored, deflated, encryptedFlag, zip64Field, inZip64] = [0, 8, 1, 1, 0xffffffff];

const codePage437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

const crcTable = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; ++bit) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Bytes): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; ++i) crc = (crc >>> 8) ^ (crcTable[(crc ^ (bytes[i] ?? 0)) & 0xff] ?? 0);
  return ~crc >>> 0;
}

function pathOf(bytes: Bytes): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => codePage437[byte - 0x80] ?? String.fromCharCode(byte)).join("");
  }
}

class Zip {
  private readonly view: DataView;

  constructor(private readonly bytes: Bytes) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  members(): Member[] {
    const directory = this.directory();
    const members: Member[] = [];
    let at = directory.start;
    while (this.u32(at) === entry.mark) {
      members.push(this.member(at));
      at += entry.size + this.u16(at + entry.lengths) + this.u16(at + entry.lengths + 2) + this.u16(at + entry.lengths + 4);
    }
    if (members.length < directory.count) throw new Error("the zip's directory is damaged; the program reads such a zip as far as it goes");
    return members.filter(({ path }) => !path.endsWith("/"));
  }

  private u16 = (at: number): number => (at >= 0 && at + 2 <= this.bytes.length ? this.view.getUint16(at, true) : 0);
  private u32 = (at: number): number => this.u16(at) + this.u16(at + 2) * 2 ** 16;
  private u64 = (at: number): number => this.u32(at) + this.u32(at + 4) * 2 ** 32;

  private directory(): { start: number; count: number } {
    const last = this.bytes.length - endRecord.size;
    let end = last;
    while (this.u32(end) !== endRecord.mark) {
      if (last - --end > endRecord.longestComment) throw new Error("the zip is cut short; the program reads such a zip as far as it goes");
    }
    const locator = end - zip64Locator.size;
    if (this.u32(locator) !== zip64Locator.mark) return { start: this.u32(end + endRecord.directory), count: this.u16(end + endRecord.count) };
    const record = this.u64(locator + zip64Locator.record);
    return { start: this.u64(record + zip64Record.directory), count: this.u64(record + zip64Record.count) };
  }

  private member(at: number): Member {
    const nameEnd = at + entry.size + this.u16(at + entry.lengths);
    const extraEnd = nameEnd + this.u16(at + entry.lengths + 2);
    let wide = nameEnd;
    while (wide < extraEnd && this.u16(wide) !== zip64Field) wide += 4 + this.u16(wide + 2);
    // Those of these three that do not fit follow each other in the zip64 field.
    const number = (field: number): number => (this.u32(at + field) === inZip64 ? this.u64((wide += 8) - 4) : this.u32(at + field));
    const [size, packed, local] = [number(entry.unpacked), number(entry.packed), number(entry.local)];

    const start = local + localHeader.size + this.u16(local + localHeader.lengths) + this.u16(local + localHeader.lengths + 2);
    const path = pathOf(this.bytes.subarray(at + entry.size, nameEnd)).replaceAll("\\", "/");
    return { path, size, read: () => this.unpack(at, this.bytes.subarray(start, start + packed), size) };
  }

  private unpack(at: number, packed: Bytes, size: number): Bytes {
    const method = this.u16(at + entry.method);
    if (this.u16(at + entry.flags) & encryptedFlag) throw new Error("it is encrypted");
    if (method !== stored && method !== deflated) throw new Error(`it is packed by method ${method}, and the page reads only Deflate`);
    if (size > largestFile) throw new Error(tooLarge);

    let bytes: Bytes;
    try {
      bytes = method === stored || size === 0 ? packed.slice(0, size) : (inflateSync(packed, { out: new Uint8Array(size) }) as Bytes);
    } catch {
      throw new Error("it is damaged, and does not unpack");
    }
    if (bytes.length !== size || crc32(bytes) !== this.u32(at + entry.crc)) throw new Error("it is damaged: its checksum is wrong");
    return bytes;
  }
}

const begins = (bytes: Bytes, mark: string): boolean => [...mark].every((letter, i) => bytes[i] === letter.charCodeAt(0));
export const isZip = (bytes: Bytes): boolean => begins(bytes, "PK\x03\x04") || begins(bytes, "PK\x05\x06");
export const isGzip = (bytes: Bytes): boolean => begins(bytes, "\x1f\x8b\x08");

export function zipMembers(bytes: Bytes): Member[] {
  return new Zip(bytes).members();
}

/** The browser's own decoder verifies the checksum. */
export async function gunzip(bytes: Bytes): Promise<Bytes> {
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  const pieces: Bytes[] = [];
  for (let size = 0; size <= largestFile; ) {
    const { value } = await reader.read().catch(() => Promise.reject(new Error("the gzip file is damaged, or is several joined")));
    if (!value) return new Uint8Array(await new Blob(pieces).arrayBuffer());
    pieces.push(value);
    size += value.length;
  }
  throw new Error(tooLarge);
}

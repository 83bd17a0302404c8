// The bridge to the C++ library. Everything about formats is on its far side.
import type { Answer, Bytes, Part } from "../protocol";

export type Progress = (done: number, total: number) => void;
export type Ask = <T = unknown>(request: object, image: Part[] | undefined, other: Part[]) => Answer & T;

interface Module {
  HEAPU8: Uint8Array;
  _shoebox_resize(buffer: number, size: number): number;
  _shoebox_size(buffer: number): number;
  _shoebox_answer(): void;
}
declare const createShoebox: (imports: { progress: Progress }) => Promise<Module>;

/** The library's buffers, in its order. */
const [requestBuffer, imageBuffer, otherBuffer, replyBuffer, replyBytesBuffer] = [0, 1, 2, 3, 4] as const;

interface Listed {
  name: string;
  size: number;
}

function write(module: Module, buffer: number, pieces: Uint8Array[]): void {
  let at = module._shoebox_resize(buffer, pieces.reduce((total, { length }) => total + length, 0));
  for (const piece of pieces) {
    module.HEAPU8.set(piece, at);
    at += piece.length;
  }
}

/** Files cross end to end, beside a list of their names and sizes. */
function writeParts(module: Module, buffer: number, parts: Part[] | undefined): Listed[] | undefined {
  write(module, buffer, parts?.map(({ bytes }) => bytes) ?? []);
  return parts?.map(({ name, bytes }) => ({ name, size: bytes.length }));
}

function read(module: Module, buffer: number): Bytes {
  const size = module._shoebox_size(buffer);
  const start = module._shoebox_resize(buffer, size);
  return module.HEAPU8.slice(start, start + size);
}

export async function load(progress: Progress): Promise<Ask> {
  const module = await createShoebox({ progress });
  return (request, image, other) => {
    const lists = { image: writeParts(module, imageBuffer, image), other: writeParts(module, otherBuffer, other) };
    write(module, requestBuffer, [new TextEncoder().encode(JSON.stringify({ ...request, ...lists }))]);
    module._shoebox_answer();

    const reply = JSON.parse(new TextDecoder().decode(read(module, replyBuffer)));
    const bytes = read(module, replyBytesBuffer);
    let at = 0;
    const files = (reply.files ?? []).map(({ name, size }: Listed) => ({ name, bytes: bytes.slice(at, (at += size)) }));
    return { ...reply, files };
  };
}

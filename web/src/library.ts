// The bridge to the C++ library. Everything about formats is on its far side.

interface Module {
  HEAPU8: Uint8Array;
  _shoebox_resize(buffer: number, size: number): number;
  _shoebox_size(buffer: number): number;
  _shoebox_answer(): void;
}
declare const createShoebox: () => Promise<Module>;

export type Bytes = Uint8Array<ArrayBuffer>;
export type Options = Record<string, string>;

export interface Finding {
  code: string;
  severity: "note" | "warning" | "error";
  message: string;
  file?: string;
  repair?: string;
}

export interface Entry {
  index: number;
  name: string;
  type: string;
  size: number;
  records_size?: number;
  kind?: string;
  directory?: boolean;
  decoration?: boolean;
  state?: string;
}

export interface Line {
  entry: number;
  spans: { text: string; reverse: boolean }[];
}

export interface Format {
  name: string;
  title: string;
  extension: string;
}

export interface View {
  format: Format;
  targets: Format[];
  facts: string;
  findings: Finding[];
  machine?: string;
  entries?: Entry[];
  deleted?: Entry[];
  upper?: Line[];
  lower?: Line[];
  map?: string;
  legend?: { name: string; colour: string; sectors: number }[];
}

/** An option that the library looked for, and so one that a form should offer. */
export interface Question {
  key: string;
  choices: string[];
}

export interface Reply {
  error?: string;
  questions: Question[];
  losses?: string[];
  findings?: Finding[];
  bytes: Bytes;
}

/** The library's buffers, in its order. */
const [requestBuffer, imageBuffer, otherBuffer, replyBuffer, replyBytesBuffer] = [0, 1, 2, 3, 4] as const;

export const largestFile = 64 * 1024 * 1024;
const nothing: Bytes = new Uint8Array();
let module: Module | undefined;

export async function loadLibrary(): Promise<void> {
  module = await createShoebox();
}

function write(library: Module, buffer: number, bytes: Uint8Array): void {
  const start = library._shoebox_resize(buffer, bytes.length);
  library.HEAPU8.set(bytes, start);
}

function read(library: Module, buffer: number): Bytes {
  const size = library._shoebox_size(buffer);
  const start = library._shoebox_resize(buffer, size);
  return library.HEAPU8.slice(start, start + size);
}

/** Never throws: a failure is a reply with `error`, and then has none of the fields of `T`. */
export function ask<T = unknown>(request: object, image: Bytes = nothing, other: Bytes = nothing): Reply & T {
  try {
    if (!module) throw new Error("it is not loaded yet");
    write(module, requestBuffer, new TextEncoder().encode(JSON.stringify(request)));
    write(module, imageBuffer, image);
    write(module, otherBuffer, other);
    module._shoebox_answer();
    return { ...JSON.parse(new TextDecoder().decode(read(module, replyBuffer))), bytes: read(module, replyBytesBuffer) };
  } catch (problem) {
    void loadLibrary(); // it keeps no state, so a fresh one loses nothing
    const failure: Reply = { error: `the library failed: ${String(problem)}`, questions: [], bytes: nothing };
    return failure as Reply & T;
  }
}

// The page's end of the line to the library, which runs in a worker, and the shapes of its replies.
import workerSource from "worker-source";
import { showProgress } from "./dom";
import { messageOf, type Answer, type Found, type Order, type Part, type Report } from "./protocol";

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
  locked: boolean;
  records_size?: number;
  records?: { record: number }[];
  kind?: string;
  pictures?: number;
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

/** Facts in pairs, or a table whose first row is its heading. */
export interface Section {
  title: string;
  rows: string[][];
  is_table?: boolean;
}

export interface View {
  format: Format;
  targets: Format[];
  facts: Section[];
  findings: Finding[];
  editable: boolean;
  machine?: string;
  has_graphics?: boolean;
  entries?: Entry[];
  deleted?: Entry[];
  upper?: Line[];
  lower?: Line[];
  map?: string;
  legend?: { name: string; colour: string; sectors: number }[];
}

export interface Reply extends Answer {
  losses?: string[];
  findings?: Finding[];
  /** The directory after an edit. */
  upper?: Line[];
}

/** Ends the whole of what the user asked for, and so is never taken for one step's failure. */
export class Stopped extends Error {}

// A page that is opened as a file may start a worker only from a blob.
const workerAddress = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
let worker: Worker | undefined;
/** The image that the worker has open. */
let held: Part[] | undefined;
let abandon: ((reason: Error) => void) | undefined;
let turn: Promise<unknown> = Promise.resolve();

function exchange(order: Order): Promise<Answer | Found> {
  return new Promise((resolve, reject) => {
    const running = (worker ??= new Worker(workerAddress));
    // It holds nothing that the page lacks, so a fresh one loses nothing.
    abandon = (reason): void => {
      running.terminate();
      worker = held = undefined;
reject(reason);
    };
    running.onerror = ({ message }): void => abandon?.(new Error(`the library failed: ${message}`));
    running.onmessage = ({ data }: MessageEvent<Report>): void => {
      if ("done" in data) showProgress(data.done / data.total);
      else if ("failure" in data) abandon?.(new Error(`the library failed: ${data.failure}`));
      else resolve(data.result);
    };
    running.postMessage(order);
  });
}

/** One order at a time. Each is made when its turn comes, since it depends on what the worker then holds. */
function send<T extends Answer | Found>(order: () => Order): Promise<T> {
  const sent = turn.then(async () => {
    showProgress("unknown");
    try {
      return (await exchange(order())) as T;
    } finally {
      abandon = undefined;
      showProgress("none");
    }
  });
  turn = sent.catch(() => undefined);
  return sent;
}

export function stopWork(): void {
abandon?.(new Stopped("the work was stopped"));
}

export function findImages(files: File[]): Promise<Found> {
  return send(() => {
    held = undefined;
    return { open: files };
  });
}

/** The message of one step's failure, after which the next step may go on. */
export function reasonFor(problem: unknown): string {
  if (problem instanceof Stopped) throw problem;
  return messageOf(problem);
}

/** Throws only `Stopped`: a failure is a reply with `error`, and then has none of the fields of `T`. */
export function ask<T = unknown>(request: object, image?: Part[], other: Part[] = []): Promise<Reply & T> {
  const order = (): Order => {
    const fresh = image === held ? undefined : image;
    held = image ?? held;
    return { request, image: fresh, other };
  };
  const failed = (problem: unknown): Reply => ({ error: reasonFor(problem), questions: [], files: [] });
  return send<Reply>(order).catch(failed) as Promise<Reply & T>;
}

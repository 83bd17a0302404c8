// The open images, what is chosen in each, and the order in which the user's acts change them.
import { tell } from "./dom";
import { ask, Stopped, type Entry, type Options, type Reply, type View } from "./library";
import { messageOf, type Part, type Parts } from "./protocol";

export type Tab = "file" | "gallery" | "sector" | "info" | "findings" | "deleted";

export interface Sector {
  track: number;
  sector: number;
}

const unread: View = { format: { name: "", title: "", extension: "" }, targets: [], facts: [], findings: [], editable: false };

export class OpenImage {
  folders: string[] = [];
  /** An image is read when it is first shown. */
  view = unread;
  index = 0;
  sector?: Sector;
  tab: Tab = "info";
  /** How the chosen file is shown; the library picks until the user does. */
  viewAs: Options = {};
  private saved: Parts | undefined;
  private readonly history: Parts[] = [];
  private undone: Parts[] = [];

  /** `isSaved` says that the user has a copy of it. */
  constructor(
    public parts: Parts,
    isSaved: boolean,
  ) {
    this.saved = isSaved ? parts : undefined;
  }

  get name(): string {
    return this.parts[0].name;
  }

  get place(): string {
    return [this.name, ...this.folders].join("/");
  }

  get entry(): Entry | undefined {
    return this.view.entries?.[this.index - 1];
  }

  get unsaved(): boolean {
    return this.parts !== this.saved;
  }

  get canUndo(): boolean {
    return this.history.length > 0;
  }

  ask<T = unknown>(job: string, options: Options = {}, fields: object = {}, other?: Part[]): Promise<Reply & T> {
    return ask<T>({ do: job, folders: this.folders, index: this.index, options, ...fields }, this.parts, other);
  }

  markSaved(): void {
    this.saved = this.parts;
  }

  // These five throw, and then change nothing, if the library cannot show the result.

  async read(): Promise<void> {
    if (this.view !== unread) return;
    await this.show(this.parts, []);
    if (this.view.entries?.some(({ pictures }) => pictures)) this.tab = "gallery";
    if (this.view.findings.some(({ severity }) => severity === "error")) this.tab = "findings";
  }

  async change(parts: Parts): Promise<void> {
    const before = this.parts;
    await this.show(parts, this.folders);
    this.history.push(before);
    this.undone = [];
  }

  undo(): Promise<void> {
    return this.travel(this.history, this.undone);
  }

  redo(): Promise<void> {
    return this.travel(this.undone, this.history);
  }

  async goTo(folders: string[]): Promise<void> {
    await this.show(this.parts, folders, false);
    this.index = 0;
  }

  private async travel(from: Parts[], to: Parts[]): Promise<void> {
    const [before, wanted] = [this.parts, from.at(-1)];
    if (!wanted) return;
    await this.show(wanted, this.folders);
    from.pop();
    to.push(before);
  }

  /** `orAbove` is for an undo that takes the directory away. */
  private async show(parts: Parts, folders: string[], orAbove = true): Promise<void> {
    const reply = await ask<View>({ do: "view", folders }, parts);
    if (reply.error !== undefined && orAbove && folders.length > 0) return this.show(parts, folders.slice(0, -1));
    if (reply.error !== undefined) throw new Error(`${this.name}: ${reply.error}`);
    [this.parts, this.folders, this.view] = [parts, folders, reply];
    this.index = Math.min(this.index, this.view.entries?.length ?? 0);
  }
}

export const state = {
  images: [] as OpenImage[],
  current: undefined as OpenImage | undefined,
  /** The image that was changed last, until another is shown. A copy changes one that is not shown. */
  changed: undefined as OpenImage | undefined,
  /** Draws the page again. Set once by main.ts. */
  render: (): Promise<void> => Promise.resolve(),
};

let acts = Promise.resolve();
let waiting = 0;
/** What the user sees, which lags behind the state while work goes on. */
let drawn: { image?: OpenImage; view?: View } = {};
let era = 0;

/** Forgets what the user has done to the image and is still waiting, since it was meant for a page that is no more. */
export function dropWaitingActs(): void {
  ++era;
}

function report(problem: unknown): void {
  if (problem instanceof Stopped) dropWaitingActs();
  tell([messageOf(problem)]);
}

function draw(): Promise<void> {
  drawn = { image: state.current, view: state.current?.view };
  return state.render();
}

/** Does something and draws the result, after all that the user did before, so that no edit starts from stale bytes. */
export function act(deed: () => unknown): void {
  document.body.ariaBusy = String(++waiting > 0);
  acts = acts
    .then(deed)
    .catch(report)
    .then(draw)
    .catch(report)
    .then(() => void (document.body.ariaBusy = String(--waiting > 0)));
}

function actUnless(isStale: () => boolean, deed: (image: OpenImage) => unknown): void {
  const [{ image }, then] = [drawn, era];
  act(() => {
    if (!image || then !== era) return undefined;
    if (image === state.current && !isStale()) return deed(image);
    dropWaitingActs();
    throw new Error("The page changed before your last click or key had its turn, so nothing was done.");
  });
}

/** The same for the image that the user sees. */
export function actOnImage(deed: (image: OpenImage) => unknown): void {
  actUnless(() => false, deed);
}

/** The same for a row that the user sees, whose place may be another's after any edit. */
export function actOnRow(deed: (image: OpenImage) => unknown): void {
  const { view } = drawn;
  actUnless(() => state.current?.view !== view, deed);
}

/** Whether the user has done more meanwhile, so that slow drawing should give way. */
export function isOvertaken(): boolean {
  return waiting > 1;
}

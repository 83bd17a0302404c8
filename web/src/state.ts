// The open images, and what is chosen in each.
import { ask, type Bytes, type Entry, type Options, type Reply, type View } from "./library";

export type Tab = "file" | "gallery" | "sector" | "info" | "findings" | "deleted";

export interface Sector {
  track: number;
  sector: number;
}

export class OpenImage {
  folders: string[] = [];
  view: View;
  index = 0;
  sector?: Sector;
  tab: Tab = "info";
  /** How the chosen file is shown; the library picks until the user does. */
  viewAs?: string;
  private readonly history: Bytes[] = [];

  /** Throws if the bytes are no image. `saved` is what the user has a copy of. */
  constructor(
    readonly name: string,
    public bytes: Bytes,
    private saved: Bytes | undefined,
  ) {
    this.view = this.look();
    if (this.view.findings.some((finding) => finding.severity === "error")) this.tab = "findings";
  }

  get place(): string[] {
    return [this.name, ...this.folders];
  }

  get entry(): Entry | undefined {
    return this.view.entries?.[this.index - 1];
  }

  get unsaved(): boolean {
    return this.bytes !== this.saved;
  }

  get canUndo(): boolean {
    return this.history.length > 0;
  }

  ask<T = unknown>(job: string, options: Options = {}, fields: object = {}, other?: Bytes): Reply & T {
    return ask<T>({ do: job, place: this.place, index: this.index, options, ...fields }, this.bytes, other);
  }

  markSaved(): void {
    this.saved = this.bytes;
  }

  change(bytes: Bytes): void {
    this.history.push(this.bytes);
    this.show(bytes);
  }

  undo(): void {
    this.show(this.history.pop() ?? this.bytes);
  }

  goTo(folders: string[]): void {
    this.folders = folders;
    this.index = 0;
    this.show(this.bytes);
  }

  private look(): View {
    const reply = this.ask<View>("view");
    if (reply.error === undefined) return reply;
    if (this.folders.pop() === undefined) throw new Error(reply.error);
    return this.look(); // an undo took the directory away
  }

  private show(bytes: Bytes): void {
    this.bytes = bytes;
    this.view = this.look();
    this.index = Math.min(this.index, this.view.entries?.length ?? 0);
  }
}

export const state = {
  images: [] as OpenImage[],
  current: undefined as OpenImage | undefined,
  /** Draws the page again. Set once by main.ts. */
  render: (): void => undefined,
};

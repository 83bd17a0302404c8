// Building elements. Text only ever goes in as text nodes, so nothing from a file can become markup.
import { zipSync } from "fflate";
import type { Finding, Line } from "./library";
import type { Bytes, Part } from "./protocol";

type Child = Node | string;

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export function button(label: string, action: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const element = make("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

/** For a button that, once it has acted, would act on the next file. */
export function takeSingleClicks(element: HTMLElement): void {
  element.addEventListener("click", (event) => event.detail > 1 && event.stopImmediatePropagation(), { capture: true });
}

export function byId<T extends HTMLElement = HTMLElement>(id: string, kind?: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof (kind ?? HTMLElement))) throw new Error(`the page has no #${id}`);
  return element as T;
}

/** Replaces an element's children. If one of them had the focus, its successor with the same id gets it. */
export function refill(parent: HTMLElement, children: Child[]): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement?.id : undefined;
  parent.replaceChildren(...children);
  if (focused) document.getElementById(focused)?.focus();
}

export function hint(text: string): Node[] {
  return [make("p", { class: "quiet" }, text)];
}

export function listing(text: string): HTMLElement {
  const longestShown = 400_000;
  const shown = text.length > longestShown ? `${text.slice(0, longestShown)}\n… download the file for the rest` : text;
  return make("pre", { tabindex: "0" }, shown);
}

export function findingText(finding: Finding): string {
  const quoted = `"${finding.file}"`;
  return !finding.file || finding.message.startsWith(quoted) ? finding.message : `${quoted}: ${finding.message}`;
}

/** Shows messages above the page; none hides the bar. */
export function tell(lines: string[], kind: "error" | "warning" = "error"): void {
  const bar = byId("message");
  bar.hidden = lines.length === 0;
  bar.className = kind;
  bar.replaceChildren(...(bar.hidden ? [] : [make("span", {}, lines.join("\n")), button("Dismiss", () => tell([]))]));
}

/** The style sheet lets the bar appear only once work has gone on for a moment. */
export function showProgress(done: number | "unknown" | "none"): void {
  const bar = byId("progress", HTMLProgressElement);
  byId("working").hidden = done === "none";
  if (typeof done === "number") bar.value = done;
  else bar.removeAttribute("value");
}

/** A line of a directory, in the machine's characters. */
export function screenLine({ spans }: Line, attributes: Record<string, string> = {}): HTMLElement {
  return make("div", attributes, make("span", {}, ...spans.map(({ text, reverse }) => make("span", reverse ? { class: "reverse" } : {}, text))));
}

/** Several files come as one zip, since browsers hold back a second download. */
export function download(files: Part[]): void {
  const [first] = files;
  if (!first) return;
  const zipped = (): Bytes => zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])), { level: 1 }) as Bytes;
  const [name, bytes] = files.length === 1 ? [first.name, first.bytes] : [`${first.name}.zip`, zipped()];
  const url = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  make("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

// Building elements. Text only ever goes in as text nodes, so nothing from a file can become markup.
import type { Bytes, Finding } from "./library";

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

export function download(name: string, bytes: Bytes): void {
  const url = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  make("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

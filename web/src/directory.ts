// The directory, as the machine's screen shows it.
import { byId, screenLine } from "./dom";
import { addSeparator, changeFields, deleteEntry, moveEntry, renameEntry, toggleLock } from "./edits";
import type { Line } from "./library";
import { actOnImage, actOnRow, type OpenImage } from "./state";

const usualColumns = 32;
const linesInPage = 20;
let drawn: Line[] | undefined;
let scrolledTo = 0;

function lineElement(line: Line): HTMLElement {
  const entry = String(line.entry);
  return screenLine(line, line.entry > 0 ? { role: "option", id: `entry-${entry}`, "data-entry": entry, draggable: "true" } : { role: "presentation" });
}

function width(line: Line): number {
  return line.spans.reduce((total, { text }) => total + [...text].length, 0);
}

export function renderDirectory(image: OpenImage): void {
  const { view } = image;
  const list = byId("directory");
  const lines = (byId("lower", HTMLInputElement).checked ? view.lower : view.upper) ?? [];
  byId("directory-title").textContent = `${image.place} · ${view.format.title}`;
  byId("up").hidden = image.folders.length === 0;
  byId("letters").hidden = JSON.stringify(view.lower) === JSON.stringify(view.upper);
  byId("lock").ariaPressed = String(image.entry?.locked ?? false);

  list.className = `screen ${view.machine ?? ""} ${lines.some((line) => width(line) > usualColumns) ? "wide" : ""}`;
  if (lines !== drawn) list.replaceChildren(...(view.entries ? lines.map(lineElement) : ["No directory. See Info."]));
  for (const row of list.querySelectorAll("[role=option]")) row.ariaSelected = String(row.id === `entry-${image.index}`);
  list.setAttribute("aria-activedescendant", image.entry ? `entry-${image.index}` : "");
  if (scrolledTo !== image.index) document.getElementById(`entry-${image.index}`)?.scrollIntoView({ block: "nearest" });
  [drawn, scrolledTo] = [lines, image.index];
}

export function choose(image: OpenImage, index: number): void {
  image.index = Math.min(Math.max(index, 1), image.view.entries?.length ?? 0);
  image.tab = "file";
  image.viewAs = {};
}

export async function enterDirectory(image: OpenImage): Promise<void> {
  if (image.entry?.directory) await image.goTo([...image.folders, image.entry.name]);
}

export async function leaveDirectory(image: OpenImage): Promise<void> {
  if (image.folders.length > 0) await image.goTo(image.folders.slice(0, -1));
}

/** The place of the entry on whose line an event happened; 0 if it was on none. */
export function entryAt({ target }: Event): number {
  return Number((target instanceof Element ? target.closest<HTMLElement>("[data-entry]") : null)?.dataset.entry ?? 0);
}

const keys: Record<string, (image: OpenImage) => unknown> = {
  ArrowDown: (image) => choose(image, image.index + 1),
  ArrowUp: (image) => choose(image, image.index - 1),
  PageDown: (image) => choose(image, image.index + linesInPage),
  PageUp: (image) => choose(image, image.index - linesInPage),
  Home: (image) => choose(image, 1),
  End: (image) => choose(image, Infinity),
  Enter: enterDirectory,
  Backspace: leaveDirectory,
  Delete: (image) => image.entry && deleteEntry(image),
  F2: (image) => image.entry && renameEntry(image),
  Insert: addSeparator,
  l: (image) => image.entry && toggleLock(image),
  "Alt+Enter": (image) => changeFields(image, image.index),
  "Alt+ArrowDown": (image) => image.entry && moveEntry(image, image.index + 1),
  "Alt+ArrowUp": (image) => image.entry && moveEntry(image, image.index - 1),
};

export function listenToDirectory(): void {
  const list = byId("directory");
  list.addEventListener("click", (event) => {
    const index = entryAt(event);
if (index > 0) actOnRow((image) => choose(image, index));
  });
  list.addEventListener("dblclick", () => actOnImage(enterDirectory));
  list.addEventListener("keydown", (event) => {
    const action = keys[(event.altKey ? "Alt+" : "") + event.key];
    if (!action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    actOnImage(action);
  });
}

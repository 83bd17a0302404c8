// The directory, as the machine's screen shows it.
import { deleteEntry, renameEntry } from "./actions";
import { byId, make } from "./dom";
import type { Line } from "./library";
import { state, type OpenImage } from "./state";

const usualColumns = 32;
let drawn: Line[] | undefined;

function lineElement(line: Line): HTMLElement {
  const spans = line.spans.map(({ text, reverse }) => make("span", reverse ? { class: "reverse" } : {}, text));
  const attributes: Record<string, string> =
    line.entry > 0 ? { role: "option", id: `entry-${line.entry}`, "data-entry": String(line.entry) } : { role: "presentation" };
  return make("div", attributes, make("span", {}, ...spans));
}

function width(line: Line): number {
  return line.spans.reduce((total, { text }) => total + [...text].length, 0);
}

export function renderDirectory(image: OpenImage): void {
  const { view } = image;
  const list = byId("directory");
  const lines = (byId("lower", HTMLInputElement).checked ? view.lower : view.upper) ?? [];
  byId("directory-title").textContent = `${image.place.join("/")} · ${view.format.title}`;
  byId("up").hidden = image.folders.length === 0;
  byId("letters").hidden = JSON.stringify(view.lower) === JSON.stringify(view.upper);
  list.className = `${view.machine ?? ""} ${lines.some((line) => width(line) > usualColumns) ? "wide" : ""}`;
  if (lines !== drawn) list.replaceChildren(...(view.entries ? lines.map(lineElement) : ["No directory. See Info."]));
  drawn = lines;
  for (const row of list.querySelectorAll("[role=option]")) {
    row.setAttribute("aria-selected", String(row.id === `entry-${image.index}`));
  }
  list.setAttribute("aria-activedescendant", image.entry ? `entry-${image.index}` : "");
}

function choose(image: OpenImage, index: number): void {
  image.index = Math.min(Math.max(index, 1), image.view.entries?.length ?? 0);
  image.tab = "file";
  image.viewAs = undefined;
  state.render();
  document.getElementById(`entry-${image.index}`)?.scrollIntoView({ block: "nearest" });
}

export function enterDirectory(image: OpenImage): void {
  if (image.entry?.directory) image.goTo([...image.folders, image.entry.name]);
  state.render();
}

export function leaveDirectory(image: OpenImage): void {
  if (image.folders.length > 0) image.goTo(image.folders.slice(0, -1));
  state.render();
}

const keys: Record<string, (image: OpenImage) => unknown> = {
  ArrowDown: (image) => choose(image, image.index + 1),
  ArrowUp: (image) => choose(image, image.index - 1),
  PageDown: (image) => choose(image, image.index + 20),
  PageUp: (image) => choose(image, image.index - 20),
  Home: (image) => choose(image, 1),
  End: (image) => choose(image, Infinity),
  Enter: enterDirectory,
  Backspace: leaveDirectory,
  Delete: (image) => image.entry && deleteEntry(image),
  F2: (image) => image.entry && renameEntry(image),
};

export function listenToDirectory(): void {
  const list = byId("directory");
  list.addEventListener("click", ({ target }) => {
    const row = target instanceof Element ? target.closest<HTMLElement>("[data-entry]") : null;
    if (row && state.current) choose(state.current, Number(row.dataset.entry));
  });
  list.addEventListener("dblclick", () => state.current && enterDirectory(state.current));
  list.addEventListener("keydown", (event) => {
    const action = keys[event.key];
    if (!action || !state.current) return;
    event.preventDefault();
    action(state.current);
  });
}

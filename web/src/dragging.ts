// Host files dropped on the page, and entries dragged within the directory or to another image.
import { choose, entryAt } from "./directory";
import { byId } from "./dom";
import { addFiles, copyEntryTo, moveEntry } from "./edits";
import { openFiles } from "./files";
import { act, actOnRow, state, type OpenImage } from "./state";

/** The place of the entry that is being dragged; 0 while it is something from outside. */
let dragged = 0;

function elementAt({ target }: Event, selector: string): HTMLElement | null {
  return target instanceof Element ? target.closest<HTMLElement>(selector) : null;
}

function imageAt(event: Event): OpenImage | undefined {
  return state.images[Number(elementAt(event, "[data-image]")?.dataset.image)];
}

function mark(element: HTMLElement | null, how = ""): void {
  for (const marked of document.querySelectorAll<HTMLElement>("[data-drop]")) delete marked.dataset.drop;
  if (element) element.dataset.drop = how;
}

function markTarget(event: DragEvent): void {
  const row = elementAt(event, "#directory [data-entry]");
  if (dragged === 0) mark(elementAt(event, "#directory, [data-image]") ?? document.body, "into");
  else if (row) mark(row, entryAt(event) < dragged ? "above" : "below");
  else mark(elementAt(event, "[data-image]"), "into");
}

function dropEntry(event: DragEvent, from: number): void {
  const [to, target] = [elementAt(event, "#directory") ? entryAt(event) : 0, imageAt(event)];
  actOnRow((image) => {
    choose(image, from);
    if (to > 0) return moveEntry(image, to);
    return target && target !== image ? copyEntryTo(image, target) : undefined;
  });
}

/** Files dropped on the directory or on an image's name are added to it; anywhere else, they are opened. */
function dropFiles(event: DragEvent): void {
  const files = [...(event.dataTransfer?.files ?? [])];
  const target = elementAt(event, "#directory") ? state.current : imageAt(event);
  act(() => (target ? addFiles(target, files) : openFiles(files)));
}

export function listenToDrags(): void {
  byId("directory").addEventListener("dragstart", (event) => {
    dragged = entryAt(event);
    event.dataTransfer?.setData("application/x-shoebox-entry", String(dragged)); // Firefox drags nothing without data
  });
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    markTarget(event);
  });
  document.addEventListener("dragleave", () => mark(null));
  document.addEventListener("dragend", () => {
    dragged = 0;
    mark(null);
  });
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    mark(null);
    if (dragged > 0) dropEntry(event, dragged);
    else if (event.dataTransfer?.files.length) dropFiles(event);
    dragged = 0;
  });
}

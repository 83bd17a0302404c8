// Wires the page together.
import sample from "sample-disk";
import { renderDetails } from "./details";
import { leaveDirectory, listenToDirectory, renderDirectory } from "./directory";
import { button, byId, refill, takeSingleClicks, tell } from "./dom";
import { listenToDrags } from "./dragging";
import * as edits from "./edits";
import * as files from "./files";
import { ask, stopWork } from "./library";
import { listenToMap, renderMap } from "./map";
import { act, actOnImage, state, type OpenImage } from "./state";

interface Tool {
  run(image: OpenImage): unknown;
  enabled?(image: OpenImage): boolean;
}

async function travel(shown: OpenImage, way: "undo" | "redo"): Promise<void> {
  const image = state.changed ?? shown;
  await image[way]();
  tell(image === shown ? [] : [`That ${way} was in ${image.name}, which changed last.`], "warning");
}

const hasEntry = (image: OpenImage): boolean => image.entry !== undefined;
const editable = ({ view }: OpenImage): boolean => view.editable;
const editableEntry = (image: OpenImage): boolean => editable(image) && hasEntry(image);
const takesArt = ({ view }: OpenImage): boolean => view.editable && view.has_graphics === true && view.map !== undefined;
const movable = (image: OpenImage): boolean => takesArt(image) && hasEntry(image);

/** By the id of each one's button. */
const tools: Record<string, Tool> = {
  header: { run: (image) => edits.changeFields(image, 0), enabled: editable },
  separator: { run: edits.addSeparator, enabled: takesArt },
  rename: { run: edits.renameEntry, enabled: editableEntry },
  properties: { run: (image) => edits.changeFields(image, image.index), enabled: editableEntry },
  lock: { run: edits.toggleLock, enabled: editableEntry },
  "move-up": { run: (image) => edits.moveEntry(image, image.index - 1), enabled: movable },
  "move-down": { run: (image) => edits.moveEntry(image, image.index + 1), enabled: movable },
  delete: { run: edits.deleteEntry, enabled: editableEntry },
  copy: { run: edits.copyEntry, enabled: (image) => hasEntry(image) && state.images.length > 1 },
  "download-file": { run: files.downloadEntry, enabled: hasEntry },
undo: { run: (image) => travel(image, "undo"), enabled: (image) => (state.changed ?? image).canUndo },
  download: { run: files.downloadImage },
  close: { run: files.closeImage },
  up: { run: leaveDirectory },
};

function imageButton(image: OpenImage, position: number): HTMLElement {
  const attributes = { id: `image-${position}`, "data-image": String(position), "aria-pressed": String(image === state.current) };
  return button(image.unsaved ? `${image.name} •` : image.name, () => act(() => files.showImage(image)), attributes);
}

async function render(): Promise<void> {
  const image = state.current;
  byId("welcome").hidden = image !== undefined;
  byId("workspace").hidden = image === undefined;
  refill(byId("images"), state.images.map(imageButton));
  if (!image) return;

  for (const [id, tool] of Object.entries(tools)) byId(id, HTMLButtonElement).disabled = tool.enabled?.(image) === false;
  byId("add", HTMLButtonElement).disabled = !editable(image);
  renderDirectory(image);
  renderMap(image);
  await renderDetails(image);
}

/** A browser opens its file dialog only straight from a click. */
function listenToPicker(id: string, buttons: string[], take: (chosen: File[]) => void): void {
  const input = byId(id, HTMLInputElement);
  for (const opener of buttons) byId(opener).addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    take([...(input.files ?? [])]);
    input.value = "";
  });
}

function listen(): void {
  for (const [id, tool] of Object.entries(tools)) {
    byId(id).addEventListener("click", () => actOnImage((image) => tool.enabled?.(image) === false || tool.run(image)));
  }
takeSingleClicks(byId("delete"));
  byId("new").addEventListener("click", () => act(files.newImage));
  byId("sample").addEventListener("click", () => act(() => files.openImage([{ name: "sample.d64", bytes: sample }], true)));
  byId("lower").addEventListener("change", () => act(() => undefined));
  byId("stop").addEventListener("click", stopWork);

  listenToPicker("picker", ["open", "welcome-open"], (chosen) => act(() => files.openFiles(chosen)));
  listenToPicker("adder", ["add"], (chosen) => actOnImage((image) => edits.addFiles(image, chosen)));
  listenToDrags();
  listenToDirectory();
  listenToMap();

  document.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z" || document.querySelector("dialog")) return;
    actOnImage((image) => travel(image, event.shiftKey ? "redo" : "undo"));
  });
  window.addEventListener("beforeunload", (event) => {
    if (state.images.some((image) => image.unsaved)) event.preventDefault();
  });
}

state.render = render;
listen();
act(async () => {
  const { error } = await ask({ do: "formats" });
  if (error !== undefined) throw new Error(`Shoebox needs WebAssembly, and could not start it: ${error}`);
});

// Wires the page together.
import sample from "sample-disk";
import * as actions from "./actions";
import { renderDetails } from "./details";
import { leaveDirectory, listenToDirectory, renderDirectory } from "./directory";
import { button, byId, refill, tell } from "./dom";
import { loadLibrary } from "./library";
import { listenToMap, renderMap } from "./map";
import { state, type OpenImage } from "./state";

interface Tool {
  run(image: OpenImage): unknown;
  enabled?(image: OpenImage): boolean;
}

function undo(image: OpenImage): void {
  image.undo();
  tell([]);
  state.render();
}

const hasEntry = (image: OpenImage): boolean => image.entry !== undefined;

/** By the id of each one's button. */
const tools: Record<string, Tool> = {
  add: { run: () => byId("adder").click(), enabled: ({ view }) => view.entries !== undefined },
  rename: { run: actions.renameEntry, enabled: hasEntry },
  delete: { run: actions.deleteEntry, enabled: hasEntry },
  copy: { run: actions.copyEntry, enabled: (image) => hasEntry(image) && state.images.length > 1 },
  "download-file": { run: actions.downloadEntry, enabled: hasEntry },
  undo: { run: undo, enabled: (image) => image.canUndo },
  download: { run: actions.downloadImage },
  close: { run: actions.closeImage },
  up: { run: leaveDirectory },
};

function imageButton(image: OpenImage, position: number): HTMLElement {
  const show = (): void => {
    state.current = image;
    render();
  };
  const label = image.unsaved ? `${image.name} •` : image.name;
  return button(label, show, { id: `image-${position}`, "aria-pressed": String(image === state.current) });
}

function render(): void {
  const image = state.current;
  byId("welcome").hidden = image !== undefined;
  byId("workspace").hidden = image === undefined;
  refill(byId("images"), state.images.map(imageButton));
  if (!image) return;
  for (const [id, tool] of Object.entries(tools)) byId(id, HTMLButtonElement).disabled = tool.enabled?.(image) === false;
  renderDirectory(image);
  renderMap(image);
  renderDetails(image);
}

function listenToPicker(id: string, take: (files: File[]) => unknown): void {
  const input = byId(id, HTMLInputElement);
  input.addEventListener("change", () => {
    take([...(input.files ?? [])]);
    input.value = "";
  });
}

/** Files dropped on the directory are added to it; anywhere else, they are opened. */
function listenToDrops(): void {
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    const files = [...(event.dataTransfer?.files ?? [])];
    const onDirectory = event.target instanceof Node && byId("directory").contains(event.target);
    void (onDirectory && state.current ? actions.addFiles(state.current, files) : actions.openFiles(files));
  });
}

function listen(): void {
  for (const [id, tool] of Object.entries(tools)) byId(id).addEventListener("click", () => state.current && tool.run(state.current));
  for (const id of ["open", "welcome-open"]) byId(id).addEventListener("click", () => byId("picker").click());
  byId("new").addEventListener("click", () => void actions.newImage());
  byId("sample").addEventListener("click", () => actions.openImage("sample.d64", sample, true));
  byId("lower").addEventListener("change", render);
  listenToPicker("picker", actions.openFiles);
  listenToPicker("adder", (files) => state.current && actions.addFiles(state.current, files));
  listenToDrops();
  listenToDirectory();
  listenToMap();
  document.addEventListener("keydown", (event) => {
    const wanted = (event.ctrlKey || event.metaKey) && event.key === "z" && !document.querySelector("dialog");
    if (wanted && state.current) undo(state.current);
  });
  window.addEventListener("beforeunload", (event) => {
    if (state.images.some((image) => image.unsaved)) event.preventDefault();
  });
}

state.render = render;
loadLibrary().then(
  () => {
    listen();
    document.body.dataset.ready = "true";
  },
  (problem) => tell([`Shoebox needs WebAssembly, and could not start it: ${String(problem)}`]),
);

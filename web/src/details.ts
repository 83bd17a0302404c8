// The tabs under the directory: the chosen file or sector, the image's facts, its findings and its deleted files.
import { repairImage, undeleteEntry } from "./actions";
import { enterDirectory } from "./directory";
import { button, byId, findingText, make, refill } from "./dom";
import { sectorElement } from "./map";
import { drawable, galleryPane, picture, type FileView } from "./pictures";
import { state, type OpenImage, type Tab } from "./state";

const viewLabels = { png: "Picture", basic: "BASIC", text: "Text", asm: "Code", hex: "Hex" };
const longestShown = 400_000;

function hint(text: string): Node[] {
  return [make("p", { class: "quiet" }, text)];
}

function listing(text: string): HTMLElement {
  const shown = text.length > longestShown ? `${text.slice(0, longestShown)}\n… download the file for the rest` : text;
  return make("pre", { tabindex: "0" }, shown);
}

function filePane(image: OpenImage): Node[] {
  const { entry } = image;
  if (!entry) return hint("Choose a file in the directory.");
  if (entry.decoration) return hint("This line is directory art: there is no file behind it.");
  if (entry.directory) return [button(`Open "${entry.name}"`, () => enterDirectory(image))];
  const reply = image.ask<FileView>("file", image.viewAs ? { as: image.viewAs } : {});
  const views = Object.entries(viewLabels).map(([view, label]) => {
    const show = (): void => {
      image.viewAs = view;
      state.render();
    };
    return button(label, show, { id: `as-${view}`, "aria-pressed": String(view === (image.viewAs ?? reply.as)) });
  });
  const about = make("span", { class: "quiet" }, `${entry.type}, ${entry.records_size ?? entry.size} bytes`);
  const notes = (reply.findings ?? []).map((finding) => make("p", { class: finding.severity }, finding.message));
  const shown = reply.error !== undefined ? hint(reply.error) : [reply.as === "png" ? picture(reply.bytes, entry.name) : listing(reply.text)];
  return [make("div", { class: "buttons" }, make("b", {}, entry.name), about, make("span", { class: "gap" }), ...views), ...notes, ...shown];
}

function sectorPane(image: OpenImage): Node[] {
  if (!image.sector) return hint("Choose a sector on the disk.");
  const reply = image.ask<{ status: string; text: string }>("sector", {}, image.sector);
  if (reply.error !== undefined) return hint(reply.error);
  const title = make("b", {}, `Sector ${sectorElement(image.sector)?.textContent ?? ""}`);
  return [make("div", { class: "buttons" }, title, make("span", { class: "quiet" }, reply.status)), listing(reply.text)];
}

function findingsPane(image: OpenImage): Node[] {
  const { findings } = image.view;
  if (findings.length === 0) return hint("Nothing is wrong with this image.");
  const rows = findings.map((finding) => {
    const repair = finding.repair ? [make("div", { class: "quiet" }, `A repair would ${finding.repair}.`)] : [];
    return make("li", {}, make("b", { class: finding.severity }, finding.severity), make("div", {}, findingText(finding), ...repair));
  });
  const preview = button("Preview the repair…", () => void repairImage(image), { id: "repair" });
  return [make("ul", { class: "rows" }, ...rows), ...(findings.some(({ repair }) => repair) ? [preview] : [])];
}

function deletedPane(image: OpenImage): Node[] {
  const rows = (image.view.deleted ?? []).map((entry) => {
    const restore = button("Undelete", () => undeleteEntry(image, entry.index), { "aria-label": `Undelete ${entry.name}` });
    restore.disabled = entry.state === "gone";
    return make("li", {}, make("b", {}, entry.name), make("span", { class: "quiet" }, `${entry.state}, ${entry.size} bytes`), restore);
  });
  return rows.length > 0 ? [make("ul", { class: "rows" }, ...rows)] : hint("No deleted files were found.");
}

interface Pane {
  tab: Tab;
  label: string;
  draw(image: OpenImage): Node[];
}

function panesOf(image: OpenImage): Pane[] {
  const { view } = image;
  const counted = (label: string, count: number): string => (count > 0 ? `${label} (${count})` : label);
  const all: [Pane, boolean][] = [
    [{ tab: "file", label: "File", draw: filePane }, view.entries !== undefined],
    [{ tab: "gallery", label: "Pictures", draw: galleryPane }, drawable(image).length > 0],
    [{ tab: "sector", label: "Sector", draw: sectorPane }, view.map !== undefined],
    [{ tab: "info", label: "Info", draw: () => [listing(view.facts)] }, true],
    [{ tab: "findings", label: counted("Findings", view.findings.filter(({ severity }) => severity !== "note").length), draw: findingsPane }, true],
    [{ tab: "deleted", label: counted("Deleted", view.deleted?.length ?? 0), draw: deletedPane }, view.map !== undefined],
  ];
  return all.filter(([, applies]) => applies).map(([pane]) => pane);
}

export function renderDetails(image: OpenImage): void {
  const panes = panesOf(image);
  const tabs = panes.map(({ tab, label }) => {
    const show = (): void => {
      image.tab = tab;
      state.render();
    };
    return button(label, show, { id: `tab-${tab}`, role: "tab", "aria-selected": String(tab === image.tab) });
  });
  refill(byId("tabs"), tabs);
  refill(byId("details"), panes.find(({ tab }) => tab === image.tab)?.draw(image) ?? []);
}

// The tabs under the directory: the chosen file or sector, the image's facts, its findings and its deleted files.
import { button, byId, findingText, hint, listing, make, refill, takeSingleClicks } from "./dom";
import { repairImage, undeleteEntry } from "./edits";
import { filePane } from "./file-pane";
import type { Section } from "./library";
import { sectorElement } from "./map";
import { drawGallery, pictureCount } from "./pictures";
import { act, actOnRow, isOvertaken, type OpenImage, type Tab } from "./state";

function factsOf({ title, rows, is_table }: Section): HTMLElement {
  const cells = (row: string[], tag: "th" | "td"): HTMLElement => make("tr", {}, ...row.map((text) => make(tag, {}, text)));
  const body = is_table
    ? make("table", {}, ...rows.map((row, i) => cells(row, i === 0 ? "th" : "td")))
    : make("dl", {}, ...rows.flatMap(([key = "", value = ""]) => [make("dt", {}, key), make("dd", {}, value)]));
  return make("div", {}, make("h3", {}, title), body);
}

function infoPane({ view }: OpenImage): Node[] {
  return [make("div", { class: "facts" }, ...view.facts.map(factsOf))];
}

async function sectorPane(image: OpenImage): Promise<Node[]> {
  if (!image.sector) return hint("Choose a sector on the disk.");
  const reply = await image.ask<{ status: string; text: string }>("sector", {}, image.sector);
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
  const preview = button("Preview the repair…", () => act(() => repairImage(image)), { id: "repair" });
  return [make("ul", { class: "rows" }, ...rows), ...(findings.some(({ repair }) => repair) ? [preview] : [])];
}

function deletedPane(image: OpenImage): Node[] {
  const rows = (image.view.deleted ?? []).map((entry) => {
    const restore = button("Undelete", () => actOnRow(() => undeleteEntry(image, entry.index)), { "aria-label": `Undelete ${entry.name}` });
    takeSingleClicks(restore);
    restore.disabled = entry.state === "gone";
    return make("li", {}, make("b", {}, entry.name), make("span", { class: "quiet" }, `${entry.state}, ${entry.size} bytes`), restore);
  });
  return rows.length > 0 ? [make("ul", { class: "rows" }, ...rows)] : hint("No deleted files were found.");
}

interface Pane {
  tab: Tab;
  label: string;
  /** Gives what the pane holds, or fills it by itself. */
  draw(image: OpenImage, holder: HTMLElement): Node[] | Promise<Node[]> | Promise<void>;
}

function panesOf(image: OpenImage): Pane[] {
  const { view } = image;
  const counted = (label: string, count: number): string => (count > 0 ? `${label} (${count})` : label);
  const all: [Pane, boolean][] = [
    [{ tab: "file", label: "File", draw: filePane }, view.entries !== undefined],
    [{ tab: "gallery", label: counted("Pictures", pictureCount(image)), draw: drawGallery }, pictureCount(image) > 0],
    [{ tab: "sector", label: "Sector", draw: sectorPane }, view.map !== undefined],
    [{ tab: "info", label: "Info", draw: infoPane }, true],
    [{ tab: "findings", label: counted("Findings", view.findings.filter(({ severity }) => severity !== "note").length), draw: findingsPane }, true],
    [{ tab: "deleted", label: counted("Deleted", view.deleted?.length ?? 0), draw: deletedPane }, view.map !== undefined],
  ];
  return all.filter(([, applies]) => applies).map(([pane]) => pane);
}

export async function renderDetails(image: OpenImage): Promise<void> {
  const panes = panesOf(image);
  const shown = panes.find(({ tab }) => tab === image.tab) ?? panes[0];
  const tabButton = ({ tab, label }: Pane): HTMLElement =>
    button(label, () => act(() => (image.tab = tab)), { id: `tab-${tab}`, role: "tab", "aria-selected": String(tab === shown?.tab) });
  refill(byId("tabs"), panes.map(tabButton));
  if (isOvertaken()) return;

  const content = await shown?.draw(image, byId("details"));
  if (content) refill(byId("details"), content);
}

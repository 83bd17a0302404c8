// The chosen file, in the view that suits it or in one that the user picks.
import { enterDirectory } from "./directory";
import { button, hint, listing, make } from "./dom";
import type { Entry, Options } from "./library";
import { picture } from "./pictures";
import { act, type OpenImage } from "./state";

/** By the id of each one's button. */
const views: Record<string, { label: string; options: Options; needsGraphics?: boolean }> = {
  png: { label: "Picture", options: { as: "png" } },
  basic: { label: "BASIC", options: { as: "basic" } },
  text: { label: "Text", options: { as: "text" } },
  asm: { label: "Code", options: { as: "asm" } },
  hex: { label: "Hex", options: { as: "hex" } },
  charset: { label: "Font", options: { as: "png", kind: "charset" }, needsGraphics: true },
  sprites: { label: "Sprites", options: { as: "png", kind: "sprites" }, needsGraphics: true },
};

function viewButtons(image: OpenImage, shown: string | undefined): HTMLElement[] {
  const { record } = image.viewAs;
  const offered = Object.entries(views).filter(([, { needsGraphics }]) => !needsGraphics || image.view.has_graphics);
  return offered.map(([id, { label, options }]) => {
    const show = (): void => act(() => (image.viewAs = record ? { ...options, record } : options));
    return button(label, show, { id: `as-${id}`, "aria-pressed": String(id === shown) });
  });
}

function recordChooser(image: OpenImage, { records = [], pictures = 0 }: Entry): HTMLElement[] {
  const numbers = pictures > 1 ? Array.from({ length: pictures }, (_, i) => i + 1) : records.map(({ record }) => record);
  if (numbers.length === 0) return [];
  const options = numbers.map((number) => make("option", { value: String(number) }, `Record ${number}`));
  const list = make("select", { id: "record", "aria-label": "Record" }, make("option", { value: "" }, "Whole file"), ...options);
  list.value = image.viewAs.record ?? "";
  list.addEventListener("change", () => {
    const chosen = Object.entries({ ...image.viewAs, record: list.value });
    act(() => (image.viewAs = Object.fromEntries(chosen.filter(([, value]) => value !== ""))));
  });
  return [list];
}

export async function filePane(image: OpenImage): Promise<Node[]> {
  const { entry, viewAs } = image;
  if (!entry) return hint("Choose a file in the directory.");
  if (entry.decoration) return hint("This line is directory art: there is no file behind it.");
  if (entry.directory) return [button(`Open "${entry.name}"`, () => act(() => enterDirectory(image)))];

  const reply = await image.ask<{ as: string; text: string }>("file", viewAs);
  const about = [entry.type, entry.kind, `${entry.records_size ?? entry.size} bytes`].filter(Boolean).join(", ");
  const controls = [...recordChooser(image, entry), ...viewButtons(image, viewAs.kind ?? viewAs.as ?? reply.as)];
  const heading = [make("b", {}, entry.name), make("span", { class: "quiet gap" }, about), ...controls];
  const notes = (reply.findings ?? []).map((finding) => make("p", { class: finding.severity }, finding.message));
  const shown = reply.error !== undefined ? hint(reply.error) : [reply.as === "png" ? picture(reply, entry.name) : listing(reply.text)];
  return [make("div", { class: "buttons" }, ...heading), ...notes, ...shown];
}

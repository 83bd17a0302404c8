// Pictures: one in the file's pane, and all of a directory's in the gallery.
import { choose } from "./directory";
import { button, make } from "./dom";
import type { Entry, Options, Reply } from "./library";
import { actOnRow, isOvertaken, type OpenImage } from "./state";

export function picture({ files: [png], error }: Reply, name: string): HTMLElement {
  if (!png) return make("p", { class: "quiet" }, error ?? "");
  const bytes = Array.from(png.bytes, (byte) => String.fromCharCode(byte)).join("");
  return make("img", { class: "picture", alt: name, src: `data:image/png;base64,${btoa(bytes)}`, draggable: "false" });
}

export function pictureCount({ view }: OpenImage): number {
  return (view.entries ?? []).reduce((total, { pictures = 0 }) => total + pictures, 0);
}

async function figure(image: OpenImage, { index, name, pictures = 0 }: Entry, number: number): Promise<HTMLElement> {
  const options: Options = pictures > 1 ? { as: "png", record: String(number) } : { as: "png" };
  const caption = pictures > 1 ? `${name}, ${number}` : name;
  const enlarge = (): void =>
    actOnRow((shown) => {
      choose(shown, index);
      shown.viewAs = options;
    });
  const tile = button("", enlarge);
  tile.append(picture(await image.ask("file", options, { index }), ""), caption);
  return tile;
}

/** Fills the holder as the pictures come. */
export async function drawGallery(image: OpenImage, holder: HTMLElement): Promise<void> {
  const gallery = make("div", { class: "gallery" });
  holder.replaceChildren(gallery);
  for (const entry of image.view.entries ?? []) {
    for (let number = 1; number <= (entry.pictures ?? 0) && !isOvertaken(); ++number) gallery.append(await figure(image, entry, number));
  }
}

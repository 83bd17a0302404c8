// Pictures: one in the file's pane, and all of a directory's in the gallery.
import { make } from "./dom";
import type { Bytes, Entry } from "./library";
import type { OpenImage } from "./state";

export interface FileView {
  as: string;
  text: string;
  pictures: number;
}

export function picture(png: Bytes, name: string): HTMLElement {
  const bytes = Array.from(png, (byte) => String.fromCharCode(byte)).join("");
  return make("img", { class: "picture", alt: name, src: `data:image/png;base64,${btoa(bytes)}` });
}

export function drawable({ view }: OpenImage): Entry[] {
  return (view.entries ?? []).filter(({ kind }) => kind !== undefined && kind !== "geowrite");
}

function figuresOf(image: OpenImage, { index, name }: Entry): HTMLElement[] {
  const figures: HTMLElement[] = [];
  for (let number = 1, count = 1; number <= count; ++number) {
    const reply = image.ask<FileView>("file", number > 1 ? { as: "png", record: String(number) } : { as: "png" }, { index });
    if (reply.error === undefined) count = reply.pictures;
    const caption = count > 1 ? `${name}, ${number}` : name;
    const shown = reply.error === undefined ? picture(reply.bytes, caption) : make("p", { class: "quiet" }, reply.error);
    figures.push(make("figure", {}, shown, make("figcaption", {}, caption)));
  }
  return figures;
}

export function galleryPane(image: OpenImage): Node[] {
  return [make("div", { class: "gallery" }, ...drawable(image).flatMap((entry) => figuresOf(image, entry)))];
}

// The round disk. The library draws it; this lights it up and takes clicks and keys.
import { byId, make } from "./dom";
import { actOnImage, type OpenImage, type Sector } from "./state";

let drawn: string | undefined;

function sectorOf(path: SVGElement): Sector {
  return { track: Number(path.dataset.track), sector: Number(path.dataset.sector) };
}

export function sectorElement({ track, sector }: Sector): SVGElement | null {
  return byId("map").querySelector(`[data-track="${track}"][data-sector="${sector}"]`);
}

function legendItem(name: string, colour: string, sectors: number): HTMLElement {
  const swatch = make("i", { class: name });
  swatch.style.background = colour;
  return make("li", {}, swatch, `${name} ${sectors}`);
}

export function renderMap(image: OpenImage): void {
  const { map, legend } = image.view;
  const holder = byId("map");
  byId("map-panel").hidden = map === undefined;
  if (map === undefined) return;
  if (map !== drawn) holder.replaceChildren(new DOMParser().parseFromString(map, "image/svg+xml").documentElement);
  drawn = map;
  byId("legend").replaceChildren(...(legend ?? []).map(({ name, colour, sectors }) => legendItem(name, colour, sectors)));
  for (const path of holder.querySelectorAll(".lit, .chosen")) path.removeAttribute("class");
  const lit = holder.querySelectorAll(`[data-entry~="${image.index}"]`);
  for (const path of lit) path.classList.add("lit");
  holder.classList.toggle("lighting", lit.length > 0);
  if (image.sector) sectorElement(image.sector)?.classList.add("chosen");
}

function choose(image: OpenImage, path: SVGElement | undefined): void {
  if (!path) return;
  image.sector = sectorOf(path);
  image.tab = "sector";
}

/** Left and right go round the disk in sector order; up and down go from track to track. */
function neighbour(from: Sector | undefined, key: string): SVGElement | undefined {
  const paths = [...byId("map").querySelectorAll("path")];
  const at = paths.findIndex((path) => from && path === sectorElement(from));
  if (!from || at < 0) return paths[0];
  if (key === "ArrowRight" || key === "ArrowLeft") return paths[at + (key === "ArrowRight" ? 1 : -1)];
  const tracks = [...new Set(paths.map((path) => sectorOf(path).track))];
  const track = tracks[tracks.indexOf(from.track) + (key === "ArrowDown" ? 1 : -1)];
  return paths.filter((path) => sectorOf(path).track === track && sectorOf(path).sector <= from.sector).at(-1);
}

export function listenToMap(): void {
  const holder = byId("map");
  holder.addEventListener("click", ({ target }) => target instanceof SVGPathElement && actOnImage((image) => choose(image, target)));
  holder.addEventListener("keydown", (event) => {
    if (!event.key.startsWith("Arrow")) return;
    event.preventDefault();
    actOnImage((image) => choose(image, neighbour(image.sector, event.key)));
  });
}

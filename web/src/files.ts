// Images coming in and going out.
import { runDialog, type Picker } from "./dialog";
import { download, make, tell } from "./dom";
import { ask, findImages, reasonFor, Stopped, type Format, type Reply } from "./library";
import type { Part, Parts } from "./protocol";
import { OpenImage, state } from "./state";

const mostLinesTold = 12;

function formatPicker(formats: Format[]): Picker {
  const choices = formats.map(({ name, title }) => ({ value: name, label: `${name.toUpperCase()}: ${title}` }));
  return { key: "format", label: "Format", choices };
}

function fileName(stem: string, formats: Format[], format: string | undefined): string {
  return `${stem.replaceAll("/", "-")}.${formats.find(({ name }) => name === format)?.extension}`;
}

function few(lines: string[]): string[] {
  return lines.length > mostLinesTold ? [...lines.slice(0, mostLinesTold), `and ${lines.length - mostLinesTold} more`] : lines;
}

/** One that cannot be read is closed, since it could never be shown for that. It has had no edit to lose. */
export async function showImage(image: OpenImage): Promise<void> {
  try {
    await image.read();
  } catch (problem) {
    if (!(problem instanceof Stopped) && !image.unsaved) state.images = state.images.filter((other) => other !== image);
    throw problem;
  }
  [state.current, state.changed] = [image, undefined];
}

export async function openImage(parts: Parts, isSaved: boolean): Promise<void> {
  const image = new OpenImage(parts, isSaved);
  await showImage(image);
  state.images.push(image);
}

/** Shows the first that can be read. */
export async function openFiles(files: File[]): Promise<void> {
  tell([]);
  const { images, problems, others } = await findImages(files);
  let shown = false;
  for (const parts of images) {
    if (shown) state.images.push(new OpenImage(parts, true));
    else await openImage(parts, true).then(() => (shown = true), (problem) => problems.push(reasonFor(problem)));
  }

  if (!shown && problems.length === 0 && files.length > 0) problems.push("There is no image in it.");
  const passedOver = others.length > 0 ? [`Not images, and not opened: ${few(others).join(", ")}`] : [];
  tell([...few(problems), ...passedOver], problems.length > 0 ? "error" : "warning");
}

export async function newImage(): Promise<void> {
  const { formats, error } = await ask<{ formats: Format[] }>({ do: "formats" });
  if (error !== undefined) throw new Error(error);
  const made = await runDialog({
    title: "New image",
    verb: "Create",
    picker: formatPicker(formats),
    attempt: (options) => ask({ do: "new", options, name: fileName(options.label ?? "new", formats, options.format) }),
  });
  if (made) await openImage(made.reply.files as Parts, false);
}

export async function downloadEntry(image: OpenImage): Promise<void> {
  const about = ({ name, bytes }: Part): Node => make("p", {}, `${name}, ${bytes.length} bytes`);
  const got = await runDialog<Reply>({
    title: `Download "${image.entry?.name}"`,
    verb: "Download",
    attempt: (options) => image.ask("get", options),
    preview: ({ files }) => files.map(about),
  });
  if (got) download(got.reply.files);
}

export async function downloadImage(image: OpenImage): Promise<void> {
  const own = image.view.format;
  const formats = [own, ...image.view.targets.filter(({ name }) => name !== own.name)];
  const stem = image.name.replace(/\.[^.]*$/, "");
  const got = await runDialog<Reply>({
    title: `Download ${image.name}`,
    verb: "Download",
    picker: formatPicker(formats),
    attempt: async (options) =>
      options.format === own.name
        ? { questions: [], files: image.parts }
        : image.ask("convert", options, { name: fileName(stem, formats, options.format), folders: [] }),
    preview: ({ losses }) => (losses?.length ? [] : [make("p", {}, "Nothing is lost.")]),
  });
  if (!got) return;
  download(got.reply.files);
  if (!got.reply.losses?.length) image.markSaved();
}

export async function closeImage(image: OpenImage): Promise<void> {
  if (image.unsaved && !confirm(`${image.name} has changes that are not downloaded. Close it all the same?`)) return;
  const place = state.images.indexOf(image);
  state.images.splice(place, 1);
  state.current = state.changed = undefined;

  const problems: string[] = [];
  for (const next of [...state.images.slice(place), ...state.images.slice(0, place).reverse()]) {
    if (!state.current) await showImage(next).catch((problem) => problems.push(reasonFor(problem)));
  }
  if (problems.length > 0) tell(few(problems));
}

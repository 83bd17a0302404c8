// What the buttons do.
import { runDialog, type Job, type Picker } from "./dialog";
import { download, findingText, make, tell } from "./dom";
import { ask, largestFile, type Bytes, type Finding, type Format, type Reply } from "./library";
import { OpenImage, state } from "./state";

interface RepairPlan {
  changed_bytes: number;
  changed_sectors: { track: number; sector: number; owner: string }[];
  remaining: Finding[];
}

function formatPicker(formats: Format[]): Picker {
  const choices = formats.map(({ name, title }) => ({ value: name, label: `${name.toUpperCase()}: ${title}` }));
  return { key: "format", label: "Format", choices };
}

function fileName(stem: string, formats: Format[], format: string | undefined): string {
  return `${stem}.${formats.find(({ name }) => name === format)?.extension}`;
}

async function bytesOf(file: File): Promise<Bytes> {
  if (file.size > largestFile) throw new Error("the file is larger than the limit of 64 MiB");
  return new Uint8Array(await file.arrayBuffer());
}

/** Runs `action` on each file, and tells of those that fail. */
async function eachFile(files: File[], action: (name: string, bytes: Bytes) => Promise<void> | void): Promise<void> {
  const problems: string[] = [];
  tell([]);
  for (const file of files) {
    try {
      await action(file.name, await bytesOf(file));
    } catch (problem) {
      problems.push(`${file.name}: ${problem instanceof Error ? problem.message : String(problem)}`);
    }
  }
  if (problems.length > 0) tell(problems);
}

function apply(image: OpenImage, reply: Reply | undefined): void {
  if (!reply) return;
  if (reply.error !== undefined) return tell([reply.error]);
  tell((reply.findings ?? []).filter(({ severity }) => severity !== "note").map(findingText), "warning");
  image.change(reply.bytes);
  state.render();
}

/** Does a job at once if nothing stands in its way, and otherwise asks. */
async function doOrAsk(image: OpenImage, job: Job<Reply>): Promise<void> {
  const reply = job.attempt({});
  apply(image, reply.error === undefined && !reply.losses?.length ? reply : (await runDialog(job))?.reply);
}

export function openImage(name: string, bytes: Bytes, saved: boolean): void {
  state.current = new OpenImage(name, bytes, saved ? bytes : undefined);
  state.images.push(state.current);
  state.render();
}

export function openFiles(files: File[]): Promise<void> {
  return eachFile(files, (name, bytes) => openImage(name, bytes, true));
}

export async function newImage(): Promise<void> {
  const { formats } = ask<{ formats: Format[] }>({ do: "formats" });
  const made = await runDialog({
    title: "New image",
    verb: "Create",
    picker: formatPicker(formats),
    attempt: (options) => ask({ do: "new", options }),
  });
  if (made) openImage(fileName(made.options.label ?? "new", formats, made.options.format), made.reply.bytes, false);
}

export function addFiles(image: OpenImage, files: File[]): Promise<void> {
  return eachFile(files, (name, bytes) =>
    doOrAsk(image, { title: `Add ${name}`, verb: "Add", attempt: (options) => image.ask("put", options, { name }, bytes) }),
  );
}

export async function renameEntry(image: OpenImage): Promise<void> {
  const name = image.entry?.name ?? "";
  const job: Job<Reply> = { title: `Rename "${name}"`, verb: "Rename", start: { name }, attempt: (o) => image.ask("mv", o) };
  apply(image, (await runDialog(job))?.reply);
}

export function deleteEntry(image: OpenImage): Promise<void> {
  return doOrAsk(image, { title: `Delete "${image.entry?.name}"`, verb: "Delete", attempt: (o) => image.ask("rm", o) });
}

export function undeleteEntry(image: OpenImage, index: number): void {
  apply(image, image.ask("undelete", {}, { index }));
}

export async function copyEntry(source: OpenImage): Promise<void> {
  const others = state.images.filter((image) => image !== source);
  const chosen = (to: string | undefined): OpenImage => others[Number(to)] ?? source;
  const copied = await runDialog({
    title: `Copy "${source.entry?.name}"`,
    verb: "Copy",
    picker: { key: "to", label: "To", choices: others.map((image, i) => ({ value: String(i), label: image.place.join("/") })) },
    attempt: ({ to, ...options }) => chosen(to).ask("cp", options, { source: source.place, index: source.index }, source.bytes),
  });
  if (copied) apply(chosen(copied.options.to), copied.reply);
}

function repairPreview(plan: RepairPlan): Node[] {
  const errors = plan.remaining.filter(({ severity }) => severity === "error").length;
  const sectors = plan.changed_sectors.map(({ track, sector, owner }) => make("li", {}, `${track}/${sector}: ${owner}`));
  const change = sectors.length > 0 ? "These sectors would change:" : `Bytes that would change: ${plan.changed_bytes}.`;
  const rest = errors > 0 ? `Errors that would remain: ${errors}.` : "No error would remain.";
  return [make("p", {}, change), make("ul", {}, ...sectors), make("p", {}, `Every file reads as before. ${rest}`)];
}

export async function repairImage(image: OpenImage): Promise<void> {
  const plan = await runDialog<Reply & RepairPlan>({
    title: "Repair",
    verb: "Repair",
    attempt: (options) => image.ask<RepairPlan>("repair", options),
    preview: repairPreview,
  });
  if (plan?.reply.changed_bytes) apply(image, plan.reply);
}

export async function downloadEntry(image: OpenImage): Promise<void> {
  const got = await runDialog<Reply & { name: string }>({
    title: `Download "${image.entry?.name}"`,
    verb: "Download",
    attempt: (options) => image.ask<{ name: string }>("get", options),
    preview: ({ name, bytes }) => [make("p", {}, `${name}, ${bytes.length} bytes`)],
  });
  if (got) download(got.reply.name, got.reply.bytes);
}

export async function downloadImage(image: OpenImage): Promise<void> {
  const own = image.view.format;
  const formats = [own, ...image.view.targets.filter(({ name }) => name !== own.name)];
  const nameFor = (format: string | undefined): string =>
    format === own.name ? image.name : fileName(image.name.replace(/\.[^.]*$/, ""), formats, format);
  const got = await runDialog<Reply>({
    title: `Download ${image.name}`,
    verb: "Download",
    picker: formatPicker(formats),
    attempt: (options) =>
      options.format === own.name
        ? { questions: [], bytes: image.bytes }
        : image.ask("convert", options, { name: nameFor(options.format), place: [image.name] }),
    preview: ({ losses }) => (losses?.length ? [] : [make("p", {}, "Nothing is lost.")]),
  });
  if (!got) return;
  download(nameFor(got.options.format), got.reply.bytes);
  if (!got.reply.losses?.length) image.markSaved();
  state.render();
}

export function closeImage(image: OpenImage): void {
  if (image.unsaved && !confirm(`${image.name} has changes that are not downloaded. Close it all the same?`)) return;
  state.images = state.images.filter((other) => other !== image);
  state.current = state.images.at(-1);
  state.render();
}

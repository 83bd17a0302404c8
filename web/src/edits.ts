// What the buttons that change an image do.
import { characterPicker, linePicker, usualLine } from "./characters";
import { runDialog, type Job } from "./dialog";
import { findingText, make, screenLine, tell } from "./dom";
import { reasonFor, Stopped, type Finding, type Options, type Reply } from "./library";
import { largestFile, tooLarge, type Parts } from "./protocol";
import { state, type OpenImage } from "./state";

interface RepairPlan {
  changed_bytes: number;
  changed_sectors: { track: number; sector: number; owner: string }[];
  remaining: Finding[];
}

const nameQuestion = [{ key: "name", choices: [] }];

function warningsOf({ findings = [] }: Reply): string[] {
  return findings.filter(({ severity }) => severity !== "note").map(findingText);
}

/** Gives the reply back if there was a change. */
async function apply(image: OpenImage, reply: Reply | undefined): Promise<Reply | undefined> {
  if (reply?.error !== undefined) throw new Error(reply.error);
  if (!reply?.files.length) return undefined;
  await image.change(reply.files as Parts);
  state.changed = image;
  tell(warningsOf(reply), "warning");
  return reply;
}

async function askAndDo(image: OpenImage, job: Job<Reply>): Promise<Reply | undefined> {
  return apply(image, (await runDialog(job))?.reply);
}

/** Does a job at once if nothing stands in its way, and otherwise asks. */
async function doOrAsk(image: OpenImage, job: Job<Reply>): Promise<Reply | undefined> {
  const reply = await job.attempt({});
  return reply.error === undefined && !reply.losses?.length ? apply(image, reply) : askAndDo(image, job);
}

/** For a job in which the user types names: the graphics to pick from, and the first line that would change. */
async function drawing({ view }: OpenImage): Promise<Pick<Job<Reply>, "tools" | "preview">> {
  const preview = ({ upper }: Reply): Node[] => {
    const line = upper?.find(({ spans }, i) => JSON.stringify(spans) !== JSON.stringify(view.upper?.[i]?.spans));
    return line ? [make("div", { class: `screen wide ${view.machine}` }, screenLine(line))] : [];
  };
  return { preview, tools: view.has_graphics ? [await characterPicker()] : [] };
}

/** Returns the warnings. */
async function addFile(image: OpenImage, file: File): Promise<string[]> {
  if (file.size > largestFile) throw new Error(tooLarge);
  const part = { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  const reply = await doOrAsk(image, { title: `Add ${file.name}`, verb: "Add", attempt: (options) => image.ask("put", options, {}, [part]) });
  return reply ? warningsOf(reply) : [];
}

export async function addFiles(image: OpenImage, files: File[]): Promise<void> {
  const problems: string[] = [];
  const warnings: string[] = [];
  for (const file of files) {
    try {
      warnings.push(...(await addFile(image, file)));
    } catch (problem) {
      if (problem instanceof Stopped) throw new Stopped([`${problem.message} before ${file.name} was added`, ...problems, ...warnings].join("\n"));
      problems.push(`${file.name}: ${reasonFor(problem)}`);
    }
  }
  tell([...problems, ...warnings], problems.length > 0 ? "error" : "warning");
}

export async function renameEntry(image: OpenImage): Promise<void> {
  const start = { name: image.entry?.name ?? "" };
  const attempt = (options: Options): Promise<Reply> => image.ask("mv", { ...start, ...options });
  await askAndDo(image, { title: `Rename "${start.name}"`, verb: "Rename", questions: nameQuestion, start, attempt, ...(await drawing(image)) });
}

export async function addSeparator(image: OpenImage): Promise<void> {
  const start = { name: usualLine };
  const attempt = (options: Options): Promise<Reply> => image.ask("separator", { ...start, ...options });
  const { tools = [], preview } = await drawing(image);
  const job = { title: "Add a separator", verb: "Add", questions: nameQuestion, start, attempt, preview, tools: [linePicker(), ...tools] };
  if (await askAndDo(image, job)) ++image.index;
}

/** An entry's attributes; with `index` 0, the label or header. */
export async function changeFields(image: OpenImage, index: number): Promise<void> {
  const { error, questions, values } = await image.ask<{ values: Options }>("fields", {}, { index });
  if (error !== undefined) throw new Error(error);
  const { tools, preview } = await drawing(image);
  const chosen = await runDialog<Reply>({
    title: index > 0 ? `Properties of "${image.entry?.name}"` : `Header of ${image.place}`,
    verb: "Change",
    questions,
    start: values,
    attempt: async (options) => (Object.keys(options).length > 0 ? image.ask("set", options, { index }) : { questions: [], files: [] }),
    preview,
    tools: index > 0 ? [] : tools,
  });
  if ((await apply(image, chosen?.reply)) && chosen?.options.index) image.index = Number(chosen.options.index);
}

export function toggleLock(image: OpenImage): Promise<unknown> {
  const locked = String(!image.entry?.locked);
  return doOrAsk(image, { title: `Lock "${image.entry?.name}"`, verb: "Change", attempt: () => image.ask("set", { locked }) });
}

export async function moveEntry(image: OpenImage, to: number): Promise<void> {
  if (to === image.index || !image.view.entries?.[to - 1]) return;
  const job = { title: `Move "${image.entry?.name}"`, verb: "Move", attempt: () => image.ask("set", { index: String(to) }) };
  if (await doOrAsk(image, job)) image.index = to;
}

export function deleteEntry(image: OpenImage): Promise<unknown> {
  return doOrAsk(image, { title: `Delete "${image.entry?.name}"`, verb: "Delete", attempt: (options) => image.ask("rm", options) });
}

export async function undeleteEntry(image: OpenImage, index: number): Promise<void> {
  await doOrAsk(image, { title: "Undelete", verb: "Undelete", attempt: () => image.ask("undelete", {}, { index }) });
}

function copy(source: OpenImage, target: OpenImage, options: Options): Promise<Reply> {
  return target.ask("cp", options, { other_folders: source.folders, index: source.index }, source.parts);
}

export async function copyEntryTo(source: OpenImage, target: OpenImage): Promise<void> {
  await target.read();
  const job = { title: `Copy "${source.entry?.name}" to ${target.place}`, verb: "Copy", attempt: (options: Options) => copy(source, target, options) };
  await doOrAsk(target, job);
}

export async function copyEntry(source: OpenImage): Promise<void> {
  const others = state.images.filter((image) => image !== source);
  const chosen = (to: string | undefined): OpenImage => others[Number(to)] ?? source;
  const copied = await runDialog({
    title: `Copy "${source.entry?.name}"`,
    verb: "Copy",
    picker: { key: "to", label: "To", choices: others.map(({ place }, i) => ({ value: String(i), label: place })) },
    attempt: ({ to, ...options }) => copy(source, chosen(to), options),
  });
  if (copied) await apply(chosen(copied.options.to), copied.reply);
}

function repairPreview(plan: RepairPlan): Node[] {
  const errors = plan.remaining.filter(({ severity }) => severity === "error").length;
  const sectors = plan.changed_sectors.map(({ track, sector, owner }) => make("li", {}, `${track}/${sector}: ${owner}`));
  const change = sectors.length > 0 ? "These sectors would change:" : `Bytes that would change: ${plan.changed_bytes}.`;
  const rest = errors > 0 ? `Errors that would remain: ${errors}.` : "No error would remain.";
  return [make("p", {}, change), make("ul", {}, ...sectors), make("p", {}, `Every file reads as before. ${rest}`)];
}

export async function repairImage(image: OpenImage): Promise<void> {
  const attempt = (options: Options): Promise<Reply & RepairPlan> => image.ask<RepairPlan>("repair", options);
  await apply(image, (await runDialog<Reply & RepairPlan>({ title: "Repair", verb: "Repair", attempt, preview: repairPreview }))?.reply);
}

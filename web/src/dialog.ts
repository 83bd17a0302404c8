// One kind of dialog for every job: its fields are the options that the library asks for, and it shows the
// outcome (an error, or what would be lost) before anything happens.
import { button, findingText, make } from "./dom";
import type { Options, Reply } from "./library";
import type { Question } from "./protocol";
import { dropWaitingActs } from "./state";

export interface Picker {
  key: string;
  label: string;
  choices: { value: string; label: string }[];
}

export interface Job<R extends Reply> {
  title: string;
  verb: string;
  /** A choice that comes first, and on which the other fields depend. */
  picker?: Picker;
  /** Fields that are known before the first attempt. */
  questions?: Question[];
  /** What the fields hold at first. An attempt gets only those that the user has changed. */
  start?: Options;
  /** More controls, below the fields. */
  tools?: Node[];
  attempt(options: Options): Promise<R>;
  /** More to show about a successful attempt. */
  preview?(reply: R): Node[];
}

export interface Attempt<R> {
  reply: R;
  options: Options;
}

type Input = HTMLInputElement | HTMLSelectElement;

const spelledOut: Record<string, string> = { fs: "File system", id: "ID", bam: "BAM", as: "Form", at: "First block", index: "Place" };

function select(choices: Picker["choices"]): HTMLSelectElement {
  return make("select", {}, ...choices.map(({ value, label }) => make("option", { value }, label)));
}

/** A box cannot say "leave it as it is", which a field whose present value is not known needs. */
function inputFor({ key, choices }: Question, start: Options | undefined): Input {
  const value = start?.[key];
  if (choices.join() === "false,true" && (!start || value !== undefined)) {
    return make("input", { type: "checkbox", ...(value === "true" ? { checked: "" } : {}) });
  }
  if (choices.length === 0) return make("input", { type: "text", autocomplete: "off", spellcheck: "false", value: value ?? "" });

  const chosen = choices.find((choice) => choice.toLowerCase() === value?.toLowerCase());
  const unchosen = chosen === undefined ? [{ value: "", label: start ? "(as it is)" : "(usual)" }] : [];
  const list = select([...unchosen, ...choices.map((choice) => ({ value: choice, label: choice }))]);
  list.value = chosen ?? "";
  return list;
}

function valueOf(input: Input): string {
  return input instanceof HTMLInputElement && input.type === "checkbox" ? String(input.checked) : input.value;
}

function outcome<R extends Reply>(job: Job<R>, reply: R): Node[] {
  if (reply.error !== undefined) return [make("p", { class: "error" }, reply.error)];
  const list = (lines: string[], kind: string): Node => make("ul", { class: kind }, ...lines.map((line) => make("li", {}, line)));
  const losses = reply.losses?.length ? [make("p", { class: "warning" }, "This would be lost:"), list(reply.losses, "")] : [];
  return [...losses, list((reply.findings ?? []).map(findingText), "quiet"), ...(job.preview?.(reply) ?? [])];
}

class Form<R extends Reply> {
  readonly fields = make("div", { class: "fields" });
  readonly result = make("div", { "aria-live": "polite" });
  readonly confirm = make("button", { class: "primary" });
  /** The attempt with what the fields hold now. Those that it overtook are not made, or not shown. */
  latest: Promise<Attempt<R> | undefined> = Promise.resolve(undefined);
  private readonly inputs = new Map<string, { input: Input; first?: string }>();

  constructor(private readonly job: Job<R>) {
    if (job.picker) this.add(job.picker.key, job.picker.label, select(job.picker.choices));
    for (const question of job.questions ?? []) this.addQuestion(question);
  }

  /** Tries the job with what has been filled in, and adds fields for whatever else it asked. */
  update(): void {
    const mine: Promise<Attempt<R> | undefined> = this.latest.then(async () => {
      if (this.latest !== mine) return undefined;
      const options = this.options();
      const reply = await this.job.attempt(options);
      if (this.latest !== mine) return undefined;
      for (const question of reply.questions) this.addQuestion(question);
      this.result.replaceChildren(...outcome(this.job, reply));
      this.confirm.textContent = reply.losses?.length ? `${this.job.verb} anyway` : this.job.verb;
      this.result.ariaBusy = "false";
      return { reply, options };
    });
    this.latest = mine;
    this.result.ariaBusy = "true";
  }

  /** The fields of one choice of the picker mean nothing to another. */
  forgetQuestions(): void {
    for (const [key, { input }] of this.inputs) {
      if (key === this.job.picker?.key) continue;
      input.parentElement?.remove();
      this.inputs.delete(key);
    }
  }

  private options(): Options {
    const changed = [...this.inputs].filter(([, { input, first }]) => valueOf(input) !== first);
    return Object.fromEntries(changed.map(([key, { input }]) => [key, valueOf(input)]));
  }

  private addQuestion(question: Question): void {
    const { key, choices } = question;
    if (this.inputs.has(key) || choices.length === 1) return;
    const input = inputFor(question, this.job.start);
    this.add(key, spelledOut[key] ?? key.charAt(0).toUpperCase() + key.slice(1).replace(/[-_]/g, " "), input, valueOf(input));
  }

  private add(key: string, label: string, input: Input, first?: string): void {
    input.name = key;
    this.inputs.set(key, { input, first });
    this.fields.append(make("label", {}, make("span", {}, label), input));
  }
}

/** Resolves to the attempt that the user confirmed, or to nothing if they cancelled. */
export async function runDialog<R extends Reply>(job: Job<R>): Promise<Attempt<R> | undefined> {
  const form = new Form(job);
  const dialog = make("dialog", { "aria-label": job.title });
  const buttons = make("div", { class: "buttons" }, button("Cancel", () => dialog.close()), form.confirm);
  const body = make("form", {}, make("h2", {}, job.title), form.fields, ...(job.tools ?? []), form.result, buttons);
  let confirmed: Attempt<R> | undefined;

  body.addEventListener("input", (event) => {
    if (event.target instanceof HTMLSelectElement && event.target.name === job.picker?.key) form.forgetQuestions();
    form.update();
  });
  body.addEventListener("submit", async (event) => {
    event.preventDefault();
    const wasShown = form.result.ariaBusy === "false";
    const attempt = await form.latest;
    // Nobody agrees to a loss that they have not seen.
    if (!attempt || attempt.reply.error !== undefined || (attempt.reply.losses?.length && !wasShown)) return;
    confirmed = attempt;
    dialog.close();
  });

  form.update();
  await form.latest;
  dialog.append(body);
  document.body.append(dialog);
  dialog.showModal();
  dropWaitingActs(); // keys that were typed ahead were meant for the dialog
  await new Promise((closed) => dialog.addEventListener("close", closed));
  dialog.remove();
  return confirmed;
}

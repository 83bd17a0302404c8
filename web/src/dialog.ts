// One kind of dialog for every job: its fields are the options that the library asks for, and it shows the
// outcome (an error, or what would be lost) before anything happens.
import { button, findingText, make } from "./dom";
import type { Options, Question, Reply } from "./library";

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
  start?: Options;
  attempt(options: Options): R;
  /** More to show about a successful attempt. */
  preview?(reply: R): Node[];
}

const spelledOut: Record<string, string> = { fs: "File system", id: "ID", bam: "BAM", as: "Form", at: "First block" };

function select(choices: Picker["choices"]): HTMLSelectElement {
  return make("select", {}, ...choices.map(({ value, label }) => make("option", { value }, label)));
}

function inputFor({ choices }: Question): HTMLInputElement | HTMLSelectElement {
  if (choices.join() === "false,true") return make("input", { type: "checkbox" });
  if (choices.length === 0) return make("input", { type: "text", autocomplete: "off", spellcheck: "false" });
  return select([{ value: "", label: "(usual)" }, ...choices.map((value) => ({ value, label: value }))]);
}

function valueOf(input: HTMLInputElement | HTMLSelectElement): string {
  if (input instanceof HTMLInputElement && input.type === "checkbox") return input.checked ? "true" : "";
  return input.value;
}

function outcome<R extends Reply>(job: Job<R>, reply: R): Node[] {
  if (reply.error !== undefined) return [make("p", { class: "error" }, reply.error)];
  const list = (lines: string[], kind: string): Node => make("ul", { class: kind }, ...lines.map((line) => make("li", {}, line)));
  const losses = reply.losses?.length ? [make("p", { class: "warning" }, "This would be lost:"), list(reply.losses, "")] : [];
  return [...losses, list((reply.findings ?? []).map(findingText), "quiet"), ...(job.preview?.(reply) ?? [])];
}

class Form<R extends Reply> {
  readonly fields = make("div");
  readonly result = make("div", { "aria-live": "polite" });
  readonly confirm = make("button", { class: "primary" });
  private readonly inputs = new Map<string, HTMLInputElement | HTMLSelectElement>();

  constructor(private readonly job: Job<R>) {
    if (job.picker) this.add(job.picker.key, job.picker.label, select(job.picker.choices));
    for (const key of Object.keys(job.start ?? {})) this.addQuestion({ key, choices: [] });
  }

  options(): Options {
    const pairs = [...this.inputs].map(([key, input]) => [key, valueOf(input)]);
    return Object.fromEntries(pairs.filter(([, value]) => value !== ""));
  }

  /** Tries the job with what has been filled in, and adds fields for whatever else it asked. */
  update(): R {
    const reply = this.job.attempt(this.options());
    for (const question of reply.questions) this.addQuestion(question);
    this.result.replaceChildren(...outcome(this.job, reply));
    this.confirm.textContent = reply.losses?.length ? `${this.job.verb} anyway` : this.job.verb;
    return reply;
  }

  /** The fields of one choice of the picker mean nothing to another. */
  forgetQuestions(): void {
    for (const [key, input] of this.inputs) {
      if (key === this.job.picker?.key) continue;
      input.parentElement?.remove();
      this.inputs.delete(key);
    }
  }

  private addQuestion(question: Question): void {
    const { key, choices } = question;
    const label = spelledOut[key] ?? key.charAt(0).toUpperCase() + key.slice(1).replace(/[-_]/g, " ");
    if (!this.inputs.has(key) && choices.length !== 1) this.add(key, label, inputFor(question));
  }

  private add(key: string, label: string, input: HTMLInputElement | HTMLSelectElement): void {
    const start = this.job.start?.[key];
    if (start !== undefined) input.value = start;
    input.name = key;
    this.inputs.set(key, input);
    this.fields.append(make("label", {}, make("span", {}, label), input));
  }
}

/** Resolves to the reply that the user confirmed, or to nothing if they cancelled. */
export function runDialog<R extends Reply>(job: Job<R>): Promise<{ reply: R; options: Options } | undefined> {
  const form = new Form(job);
  const dialog = make("dialog", { "aria-label": job.title });
  const buttons = make("div", { class: "buttons" }, button("Cancel", () => dialog.close()), form.confirm);
  const body = make("form", {}, make("h2", {}, job.title), form.fields, form.result, buttons);
  let confirmed: { reply: R; options: Options } | undefined;
  let shown = form.update();
  body.addEventListener("input", (event) => {
    if (event.target instanceof HTMLSelectElement && event.target.name === job.picker?.key) form.forgetQuestions();
    shown = form.update();
  });
  body.addEventListener("submit", (event) => {
    event.preventDefault();
    if (shown.error !== undefined) return;
    confirmed = { reply: shown, options: form.options() };
    dialog.close();
  });
  dialog.append(body);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(confirmed);
    });
  });
}

// Typing what a keyboard lacks: the Commodore's graphics, and whole lines of them.
import { button, make } from "./dom";
import { ask } from "./library";

interface Character {
  glyph: string;
  typed: string;
  code: number;
}

const lines = ["────────────────", "----------------", "╭──────────────╮", "│              │", "╰──────────────╯", "▚▚▚▚▚▚▚▚▚▚▚▚▚▚▚▚"];
const keysInRow = 16;
export const usualLine = lines[0] ?? "";

/** The field that last had the focus. */
let field: HTMLInputElement | undefined;
document.addEventListener("focusin", ({ target }) => {
  if (target instanceof HTMLInputElement && target.type === "text") field = target;
});

function type(text: string, replaceAll: boolean): void {
  const input = field?.isConnected ? field : document.querySelector<HTMLInputElement>("dialog input[type=text]");
  if (!input) return;
  if (replaceAll) input.value = "";
  input.setRangeText(text, input.selectionStart ?? 0, input.selectionEnd ?? 0, "end");
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** The keys are one stop for Tab, and the arrows move among them. */
function keyboard(keys: HTMLButtonElement[]): HTMLElement {
  const steps: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -keysInRow, ArrowDown: keysInRow };
  keys.forEach((key, i) => {
    key.tabIndex = i === 0 ? 0 : -1;
    key.addEventListener("keydown", (event) => {
      const next = keys[i + (steps[event.key] ?? NaN)];
      if (!next) return;
      event.preventDefault();
      [key.tabIndex, next.tabIndex] = [-1, 0];
      next.focus();
    });
  });
  return make("div", { class: "characters", role: "group", "aria-label": "PETSCII graphics" }, ...keys);
}

export async function characterPicker(): Promise<HTMLElement> {
  const { characters = [] } = await ask<{ characters?: Character[] }>({ do: "characters" });
  const keyOf = ({ glyph, typed, code }: Character): HTMLButtonElement =>
    button(glyph, () => type(typed, false), { "aria-label": `%${code.toString(16).toUpperCase()}` });
  return keyboard(characters.map(keyOf));
}

export function linePicker(): HTMLElement {
  return make("div", { class: "lines" }, ...lines.map((line) => button(line, () => type(line, true))));
}

// Drives the built page in headless Chromium, beside the program.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, before, beforeEach } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const root = new URL("../../", import.meta.url);
export const site = new URL("build/web/", root).href;
export const example = (name) => fileURLToPath(new URL(`examples/${name}`, root));
export let page, folder;
let browser, trouble;

export const shoebox = (...words) => execFileSync(fileURLToPath(new URL("build/shoebox", root)), words, { cwd: folder, stdio: "pipe" });
export const bytesOf = (name) => readFileSync(join(folder, name));
export const settled = () => page.locator("body[aria-busy=false]").waitFor();
export const onPath = (name) => execFileSync("sh", ["-c", `command -v ${name}`]).toString().trim();
export const row = (text) => page.locator("#directory [role=option]", { hasText: text });
export const shows = (selector, text) => page.locator(selector, { hasText: text }).waitFor();

export async function open(...names) {
  await page.setInputFiles("#picker", names.map((name) => join(folder, name)));
  await settled();
}

export async function switchTo(name) {
  await page.click(`#images >> text=${name}`);
  await settled();
}

export async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await settled();
}

export async function submit(fields = {}) {
  for (const [name, value] of Object.entries(fields)) {
    const input = page.locator(`dialog [name="${name}"]`);
    await ((await input.evaluate((element) => element.tagName)) === "SELECT" ? input.selectOption(value) : input.fill(value));
  }
  await page.locator("dialog [aria-busy=false]").waitFor({ state: "attached" });
  await page.click("dialog .primary");
  await page.locator("dialog").waitFor({ state: "detached" });
  await settled();
}

export async function downloaded(button, fields) {
  await page.click(button);
  const [download] = await Promise.all([page.waitForEvent("download"), submit(fields)]);
  return readFileSync(await download.path());
}

before(async () => {
  const executablePath = process.env.CHROMIUM ?? onPath("chromium");
  browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
});
after(() => browser.close());

beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), "shoebox-"));
  trouble = [];
  page = await browser.newPage();
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => message.type() === "error" && trouble.push(message.text()));
  page.on("request", (request) => request.url().startsWith(site) || /^(data|blob):/.test(request.url()) || trouble.push(request.url()));
  await page.goto(`${site}index.html`);
  await settled();
});
afterEach(async () => {
  await page.close();
  rmSync(folder, { recursive: true });
  assert.deepEqual(trouble, []);
});

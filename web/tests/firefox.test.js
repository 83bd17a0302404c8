// A smoke test in Debian's Firefox, which Playwright cannot drive.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync, zipSync } from "fflate";
import puppeteer from "puppeteer-core";

const root = new URL("../../", import.meta.url);

test("Firefox opens a zip, lists a program and makes an edit", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "shoebox-"));
  context.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "a.zip"), zipSync({ "a.d64.gz": gzipSync(readFileSync(new URL("build-wasm/sample.d64", root))) }));
  const executablePath = process.env.FIREFOX ?? execFileSync("sh", ["-c", "command -v firefox-esr || command -v firefox"]).toString().trim();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 });
  context.after(() => browser.close());

  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  const shows = (selector, text) => page.waitForFunction((s, t) => document.querySelector(s)?.textContent.includes(t), {}, selector, text);
  await page.goto(new URL("build/web/index.html", root).href);
  await (await page.$("#picker")).uploadFile(join(folder, "a.zip"));
  await shows("#directory", "HELLO");
  await page.click("#entry-4");
  await shows("#details pre", "print");
  await page.click("#lock");
  await shows("#entry-4", "PRG<");
  assert.deepEqual(errors, []);
});

// Opening, editing and repairing, with the downloads compared with the program's results.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bytesOf, downloaded, example, folder, open, page, press, row, settled, shoebox, shows, submit, switchTo } from "./browser.js";

for (const image of ["a.d82", "a.g64", "a.dsk"]) {
  test(`editing ${image} gives the program's bytes`, async () => {
    const oric = image.endsWith("dsk");
    const address = oric ? ["--load", "0x1000"] : [];
    shoebox("new", image, example(oric ? "hello.tap" : "hello.prg"));
    shoebox("put", image, example("notes.seq"), "--name", "old", ...address);
    await open(image);
    await row("OLD").waitFor();
    await page.setInputFiles("#adder", example("notes.seq"));
    if (oric) await submit({ load: "0x1000" });
    await row("NOTES").waitFor();
    await row("HELLO").click();
    await shows("#details pre", /print"/i);
    await page.click("#rename");
    await submit({ name: "start" });
    await row("OLD").click();
    await page.click("#delete");
    shoebox("put", image, example("notes.seq"), ...address);
    shoebox("mv", image, "hello", "start");
    shoebox("rm", image, "old");
    assert.ok((await downloaded("#download")).equals(bytesOf(image)));
    const format = oric ? "oric-raw" : "x64";
    shoebox("convert", image, "converted", "--format", format);
    assert.ok((await downloaded("#download", { format })).equals(bytesOf("converted")));
  });
}

test("the sample works from the keyboard, lights up its sectors, and undoes", async () => {
  await page.focus("#sample");
  await press("Enter");
  await page.focus("#directory");
  for (let i = 0; i < 4; i++) await press("ArrowDown");
  assert.equal(await page.locator("#map .lit").count(), 1);
  await press("Delete");
  assert.equal(await row("HELLO").count(), 0);
  await press("Control+z");
  assert.equal(await row("HELLO").count(), 1);
  await page.focus("#map");
  for (let i = 0; i < 18; i++) await press("ArrowDown");
  await shows("#details", /Sector 18\/0.*SHOEBOX/s);
  await page.click("#tab-deleted");
  await page.click("[aria-label='Undelete old draft']");
  await row("OLD DRAFT").waitFor();
  assert.ok(await page.evaluate(async () => (await document.fonts.load("16px ScreenSymbols", "\u{1FB7C}")).length > 0));
});

test("files are copied to a new disk, loss is shown first, and leaving warns", async () => {
  await page.click("#sample");
  await page.click("#new");
  await submit({ format: "d71", label: "mine" });
  await switchTo("sample.d64");
  await row("NOTES").click();
  await page.click("#copy");
  await submit();
  await page.click("#download");
  await page.selectOption("dialog [name=format]", "t64");
  await shows("dialog", /would be lost.*directory art/s);
  await press("Escape");
  await switchTo("mine.d71");
  await row("NOTES").click();
  assert.deepEqual(await downloaded("#download-file"), readFileSync(example("notes.seq")));
  assert.ok(await page.evaluate(() => !window.dispatchEvent(new Event("beforeunload", { cancelable: true }))));
});

test("a repair is previewed, and gives the program's bytes", async () => {
  shoebox("new", "a.d64", example("hello.prg"));
  writeFileSync(join(folder, "loop"), Buffer.alloc(256).fill(17, 0, 1));
  shoebox("sector", "a.d64", "17", "0", "--write", "loop");
  await open("a.d64");
  await shows("#details", "loops back to 17/0");
  await page.click("#repair");
  await shows("dialog", "17/0: hello");
  await submit();
  shoebox("check", "a.d64", "--repair");
  assert.ok((await downloaded("#download")).equals(bytesOf("a.d64")));
});

test("a bad file gets a message, markup stays text, and a narrow screen fits", async () => {
  await page.setViewportSize({ width: 360, height: 700 });
  const markup = "<img src=x>";
  writeFileSync(join(folder, "junk.d64"), "<html>");
  shoebox("convert", example("hello.prg"), "a.sid", "--play", "0", "--author", markup);
  shoebox("new", "a.d64", example("hello.prg"), "--name", markup, "--label", markup);
  await open("junk.d64", "a.sid", "a.d64");
  await shows("#message", /junk.d64.*web page/);
  await switchTo("a.d64");
  await row(markup).click();
  await settled();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  await switchTo("a.sid");
  await shows("#details", markup);
  assert.equal(await page.locator("img").count(), 0);
});

test("a picture is drawn as the program draws it, alone and in the gallery", async () => {
  writeFileSync(join(folder, "art.prg"), Buffer.concat([Buffer.from([0, 0x20]), Buffer.alloc(8000, "shoebox")]));
  shoebox("new", "a.d64", example("hello.prg"), "art.prg");
  const wanted = `data:image/png;base64,${shoebox("cat", "a.d64", "art", "--as", "png").toString("base64")}`;
  await open("a.d64");
  await page.click(".gallery button");
  await settled();
  assert.equal(await page.getAttribute("#details img", "src"), wanted);
  await page.click("#as-asm");
  await shows("#details pre", ".org $2000");

  await row("HELLO").click();
  await page.click("#as-png");
  await shows("#details", "is no picture");
  await page.click("#tab-gallery");
  await settled();
  assert.deepEqual(await page.locator(".gallery img").evaluateAll((all) => all.map(({ src }) => src)), [wanted]);
});

test("the facts of an image are laid out in lists and tables", async () => {
  shoebox("convert", example("hello.prg"), "a.crt", "--type", "normal", "--pad", "--name", "rocket");
  await open("a.crt");
  assert.match(await page.locator("#details dt:text-is('name') + dd").innerText(), /rocket/i);
  await shows("#details table td", "$8000");
});

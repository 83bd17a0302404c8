// What directory artists need, by mouse, by keyboard and on a phone.
import assert from "node:assert/strict";
import { test } from "node:test";
import { bytesOf, downloaded, example, open, page, press, row, settled, shoebox, shows, submit, switchTo } from "./browser.js";

const sameAsProgram = async (name) => assert.ok((await downloaded("#download")).equals(bytesOf(name)));

async function openDisk() {
  shoebox("new", "a.d64", example("hello.prg"), example("notes.seq"));
  shoebox("put", "a.d64", example("hello.prg"), "--name", "last");
  await open("a.d64");
}

test("entries are dragged into a new order, and to another image", async () => {
  await openDisk();
  await row("LAST").dragTo(row("HELLO"));
  await settled();
  shoebox("set", "a.d64", "last", "index=1");
  await sameAsProgram("a.d64");

  shoebox("new", "b.d81");
  await open("b.d81");
  await switchTo("a.d64");
  await row("NOTES").dragTo(page.locator("#images >> text=b.d81"));
  await switchTo("b.d81 •");
  shoebox("cp", "a.d64", "b.d81", "notes");
  await sameAsProgram("b.d81");
});

test("a separator is drawn with picked characters, previewed, and put below the chosen line", async () => {
  await openDisk();
  await row("HELLO").click();
  await page.click("#separator");
  await page.fill("dialog [name=name]", "a");
  await page.click("dialog [aria-label='%D3']");
  await page.click("dialog [aria-label='%A6']");
  await shows("dialog .screen", '"A♥▒"');
  await submit();
  shoebox("put", "a.d64", "--type", "del", "--name", "a%D3%A6");
  shoebox("set", "a.d64", "--index", "4", "index=2");
  await sameAsProgram("a.d64");
});

test("quick keys move, lock and part the entries, each after the other", async () => {
  await openDisk();
  await page.focus("#directory");
  await press("Home", "Alt+ArrowDown", "Alt+ArrowDown", "l", "ArrowUp");
  for (let twice = 0; twice < 2; ++twice) {
    await page.keyboard.press("Insert");
    await page.locator("dialog").waitFor();
    await press("Enter");
  }
  const lines = await page.locator("#directory [role=option]").allInnerTexts();
  assert.deepEqual(lines.map((line) => line.replace(/^\d+|[ "]/g, "")), ["NOTESSEQ", "LASTPRG", "────────────────DEL", "────────────────DEL", "HELLOPRG<"]);
});

test("on a phone, types and labels are changed in forms that fit and begin with what is there", async () => {
  await page.setViewportSize({ width: 360, height: 640 });
  await openDisk();
  await row("NOTES").click();
  await page.click("#lock");
  await page.click("#move-up");
  await page.click("#properties");
  assert.equal(await page.inputValue("dialog [name=type]"), "seq");
  await page.uncheck("dialog [name=locked]");
  await submit({ type: "usr" });
  await page.click("#header");
  assert.ok(await page.locator("dialog").evaluate((dialog) => dialog.scrollWidth <= dialog.clientWidth));
  await submit({ label: "my art", id: "zz" });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);

  shoebox("set", "a.d64", "notes", "index=1", "type=usr");
  shoebox("set", "a.d64", "label=my art", "id=zz");
  await sameAsProgram("a.d64");
});

test("a tune's and a cartridge's fields are changed, and an emptied one stays empty", async () => {
  shoebox("convert", example("hello.prg"), "a.sid", "--play", "0", "--author", "Zoë", "--released", "1986");
  shoebox("convert", example("hello.prg"), "a.crt", "--type", "normal", "--pad");
  await open("a.sid");
  await page.click("#header");
  assert.equal(await page.inputValue("dialog [name=author]"), "Zoë");
  await submit({ name: "Song", released: "", songs: "3" });
  shoebox("set", "a.sid", "name=Song", "released=", "songs=3");
  await sameAsProgram("a.sid");

  await open("a.crt");
  await page.click("#header");
  await submit({ name: "ROCKET" });
  shoebox("set", "a.crt", "name=ROCKET");
  await sameAsProgram("a.crt");
});

// Clicks and keys that come before the page has caught up, and what several edits in a row must not hide.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { example, folder, open, page, press, row, settled, shoebox, shows } from "./browser.js";

const names = async () => (await page.locator("#directory [role=option]").allInnerTexts()).map((line) => line.split('"')[1]);

function program(name) {
  writeFileSync(join(folder, name), "\x01\x08some code");
  return join(folder, name);
}

async function openDisk(name = "a.d64") {
  shoebox("new", name, ...["one.prg", "two.prg", "three.prg", "four.prg"].map(program));
  await open(name);
}

/** All in one task, so that none has had its turn when the next comes. A step is a key, or a selector to click. */
function atOnce(...steps) {
  return page.evaluate((all) => {
    for (const step of all) {
      if (step.startsWith("#")) document.querySelector(step).click();
      else document.getElementById("directory").dispatchEvent(new KeyboardEvent("keydown", { key: step }));
    }
  }, steps);
}

test("a click on a row that an edit has moved meanwhile deletes nothing", async () => {
  await openDisk();
  await atOnce("#entry-1", "Delete", "#entry-3", "Delete");
  await settled();
  assert.deepEqual(await names(), ["TWO", "THREE", "FOUR"]);
  await shows("#message", "nothing was done");
});

test("a key that was meant for one image does nothing to the next", async () => {
  await openDisk("a.d64");
  await openDisk("b.d64");
  await atOnce("#image-0", "Home", "Delete");
  await settled();
  assert.deepEqual(await page.locator("#images button").allInnerTexts(), ["a.d64", "b.d64"]);
});

test("keys that are typed ahead of a dialog do nothing to the directory", async () => {
  await openDisk();
  await atOnce("Home", "F2", "Delete");
  await page.click("dialog >> text=Cancel");
  await settled();
  assert.equal((await names()).length, 4);
});

test("a double click deletes one file, and brings back one", async () => {
  await openDisk();
  await row("ONE").click();
  await page.dblclick("#delete");
  await settled();
  assert.deepEqual(await names(), ["TWO", "THREE", "FOUR"]);

  await page.focus("#directory");
  await press("Delete");
  await page.click("#tab-deleted");
  await page.dblclick("[aria-label='Undelete one']", { delay: 100 });
  await settled();
  assert.deepEqual(await names(), ["ONE", "THREE", "FOUR"]);
});

test("the warning about one added file outlasts the next", async () => {
  shoebox("new", "a.d64");
  writeFileSync(join(folder, "block"), Buffer.alloc(256, "loader"));
  shoebox("sector", "a.d64", "17", "0", "--write", "block");
  await open("a.d64");
  await page.setInputFiles("#adder", [example("hello.prg"), example("notes.seq")]);
  await row("NOTES").waitFor();
  await settled();
  assert.match(await page.innerText("#message"), /overwrites data in free space/);
});

test("Stop ends the adding of all the files", async () => {
  await openDisk();
  await page.evaluate(() => {
    const watcher = new MutationObserver(() => {
      watcher.disconnect();
      document.getElementById("stop").click();
    });
    watcher.observe(document.getElementById("working"), { attributes: true });
  });
  await page.setInputFiles("#adder", [example("hello.prg"), example("notes.seq")]);
  await shows("#message", "stopped before hello.prg was added");
  await settled();
  assert.equal((await names()).length, 4);
});

test("an undo straight after a copy takes back the copy, and a redo makes it again", async () => {
  shoebox("new", "b.d64");
  await open("b.d64");
  await openDisk();
  await atOnce("Home", "Delete");
  await settled();
  await row("TWO").dragTo(page.locator("#image-0"));
  await settled();

  const images = () => page.locator("#images button").allInnerTexts();
  await press("Control+z");
  assert.deepEqual(await images(), ["b.d64", "a.d64 •"]);
  await press("Control+Shift+z");
  assert.deepEqual(await images(), ["b.d64 •", "a.d64 •"]);
});

// Opening what people download: zip and gzip files, sets of files, and dumps that take long.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync, unzipSync, zipSync } from "fflate";
import { bytesOf, downloaded, example, folder, open, page, row, settled, shoebox, shows, switchTo } from "./browser.js";

const write = (name, bytes) => writeFileSync(join(folder, name), bytes);
const opened = () => page.locator("#images button").allInnerTexts();
const setParts = [1, 2, 3, 4].map((number) => `${number}!game`);

function disk(name) {
  shoebox("new", name, example("hello.prg"));
  return bytesOf(name);
}

test("zip and gzip files open, many at once and one inside another", async () => {
  const bytes = disk("a.d64");
  write("one.zip", zipSync({ "deep/für.d64": bytes, "readme.txt": Buffer.from("hi"), "in.zip": zipSync({ "b.d64.gz": gzipSync(bytes) }) }));
  write("c.d64.gz", gzipSync(bytes));
  await open("one.zip", "c.d64.gz");
  assert.deepEqual(await opened(), ["für.d64", "b.d64", "c.d64"]);
  await shows("#message", "not opened: one.zip/readme.txt");
  await switchTo("b.d64");
  assert.ok((await downloaded("#download")).equals(bytes));
});

test("a member with a wrong checksum is named and refused, and hides no other", async () => {
  const bytes = disk("a.d64");
  const [zip, gzip] = [zipSync({ "bad.d64": bytes, "good.d64": bytes }, { level: 0 }), gzipSync(bytes, { level: 0 })];
  zip[5000] ^= 1;
  gzip[5000] ^= 1;
  write("a.zip", zip);
  write("b.d64.gz", gzip);
  write("cut.zip", zip.subarray(0, 200_000));
  await open("a.zip", "b.d64.gz", "cut.zip");
  assert.deepEqual(await opened(), ["good.d64"]);
  await shows("#message", /a.zip\/bad.d64: .*checksum.*b.d64.gz: .*damaged.*cut.zip: .*cut short/s);
});

test("archives past the limits are refused", async () => {
  let nested = disk("a.d64");
  for (let depth = 0; depth < 9; ++depth) nested = zipSync({ x: nested });
  write("deep.zip", nested);
  write("many.zip", zipSync(Object.fromEntries(Array.from({ length: 17_000 }, (_, i) => [`f${i}`, new Uint8Array()]))));
  await open("deep.zip", "many.zip");
  await shows("#message", /more than 8 archives deep.*many.zip: .*1 GiB/s);
});

test("the files of a set open as one disk, which is edited and downloaded as the program's set", async () => {
  disk("a.d64");
  shoebox("convert", "a.d64", "1!game");
  write("set.zip", zipSync(Object.fromEntries(setParts.map((name) => [name, bytesOf(name)]))));
  await open("set.zip");
  await open(...setParts.toReversed());
  assert.deepEqual(await opened(), ["1!game", "1!game"]);

  await page.setInputFiles("#adder", example("notes.seq"));
  await row("NOTES").waitFor();
  shoebox("put", "1!game", example("notes.seq"));
  const got = unzipSync(await downloaded("#download"));
  assert.deepEqual(Object.keys(got), setParts);
  for (const name of setParts) assert.ok(bytesOf(name).equals(got[name]), name);
});

test("whole disks with the names of parts open apart, and resource forks not at all", async () => {
  const bytes = disk("a.d64");
  write("a.zip", zipSync({ "1!game.d64": bytes, "2!game.d64": bytes, "__MACOSX/._game.prg": bytes.subarray(0, 200) }));
  await open("a.zip");
  assert.deepEqual(await opened(), ["1!game.d64", "2!game.d64"]);
});

test("an image that turns out to be unreadable is closed, and hides no other", async () => {
  const bytes = disk("a.d64");
  write("a.zip", zipSync({ "a.d64": bytes, "b.g64": Buffer.from("GCR-1541"), "c.d64": bytes }));
  await open("a.zip");
  await page.click("#close");
  await shows("#message", "b.g64");
  await settled();
  assert.deepEqual(await opened(), ["c.d64"]);
  assert.ok(await row("HELLO").isVisible());
});

test("long work shows its progress while the page goes on, and can be stopped", async () => {
  disk("a.d64");
  shoebox("convert", "a.d64", "a.scp");
  // The page could not see these steps, or click between them, if the work were on its own thread.
  await page.evaluate(() => {
    const bar = document.getElementById("progress");
    window.steps = new Set();
    new MutationObserver(() => {
      if (bar.value > 0) window.steps.add(bar.value);
      if (bar.value > 0 && !window.stopped) document.getElementById((window.stopped = "stop")).click();
    }).observe(bar, { attributes: true });
  });
  await open("a.scp");
  await shows("#message", "the work was stopped");
  assert.deepEqual(await opened(), []);

  await open("a.scp");
  await row("HELLO").click();
  await settled();
  assert.ok((await page.evaluate(() => window.steps.size)) > 10);
  assert.ok(await page.isDisabled("#delete"));
  assert.ok((await downloaded("#download", { format: "d64" })).equals(bytesOf("a.d64")));
});

// The page's zip reader under seeded damage. SHOEBOX_SEED gives other cases, and FUZZ_RUNS more of them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { zipSync } from "fflate";

const entryPoints = [fileURLToPath(new URL("../src/worker/unpack.ts", import.meta.url))];
const [bundle] = buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles;
const { zipMembers } = await import(`data:text/javascript,${encodeURIComponent(bundle.text)}`);

let seed = Number(process.env.SHOEBOX_SEED ?? 1541);
const below = (limit) => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 8) % limit;

function damaged(zip) {
  const bytes = zip.slice(0, below(8) === 0 ? below(zip.length) + 1 : zip.length);
  for (let patches = below(4); patches >= 0; --patches) {
    const at = below(bytes.length);
    bytes.fill([0, 0xff, below(256)][below(3)], at, at + 1 + below(4));
  }
  return bytes;
}

/** Undefined if it is refused in words of our own, which a slip such as a RangeError is not. */
function unlessRefused(work) {
  try {
    return work();
  } catch (problem) {
    assert.equal(problem.name, "Error", problem.message);
  }
}

test("a damaged zip gives a member's own bytes, or a reason", () => {
  const [packed, plain] = [Buffer.from("sector ".repeat(40)), Buffer.from("stored as it is")];
  const zip = zipSync({ "a/packed": packed, plain: [plain, { level: 0 }] }, { mtime: "1990-01-01" });
  const outcomes = { read: 0, refused: 0 };

  for (let run = 0; run < Number(process.env.FUZZ_RUNS ?? 20_000); ++run) {
    for (const member of unlessRefused(() => zipMembers(damaged(zip))) ?? []) {
      const bytes = unlessRefused(member.read);
      assert.ok(!bytes?.length || packed.equals(bytes) || plain.equals(bytes), `run ${run}`);
      ++outcomes[bytes ? "read" : "refused"];
    }
  }
  assert.ok(outcomes.read > 0 && outcomes.refused > 0);
});

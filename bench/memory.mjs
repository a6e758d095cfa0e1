// Resident memory over 100,000 calls of each kind. It fails if the second half adds more than a tenth.
import v8 from "node:v8";
import vm from "node:vm";
import { ROOT, library, load } from "./support/workspace.mjs";

v8.setFlagsFromString("--expose-gc");
const collect = vm.runInNewContext("gc");
const { transpile, transpileAsync } = load(ROOT);
const files = ["svelte", "rxjs"].map(library).flatMap(({ inputs, texts }) => texts.map((text, i) => [inputs[i], text]));
const jsdoc = { transform: (doc) => doc };
const CALLS = 100_000;
const BATCH = 100;

const KINDS = {
  transpile: (text, fileName) => transpile(text, { fileName }),
  transpileAsync: (text, fileName) => transpileAsync(text, { fileName }),
  "transpileAsync with a hook": (text, fileName) => transpileAsync(text, { fileName, jsdoc }),
};

const rows = {};
for (const [kind, call] of Object.entries(KINDS)) {
  const row = (rows[kind] = {});
  for (let done = BATCH; done <= CALLS; done += BATCH) {
    const batch = Array.from({ length: BATCH }, (_, i) => {
      const [fileName, text] = files[(done + i) % files.length];
      // A name of its own for each call, so that a table of names that only grows would show.
      return call(`${text}\nexport const aNameOfItsOwn${done + i} = 1;`, fileName);
    });
    await Promise.all(batch);
    if (done % (CALLS / 4) !== 0) continue;
    collect();
    row[`MB at ${done}`] = Math.round(process.memoryUsage.rss() / 1e6);
  }
  row.flat = row[`MB at ${CALLS}`] <= 1.1 * row[`MB at ${CALLS / 2}`];
}
console.table(rows);
process.exitCode = Object.values(rows).every((row) => row.flat) ? 0 : 1;

// The run that profile-guided optimization learns from. It uses none of the libraries that speed is measured on.
import fs from "node:fs";
import path from "node:path";
import { ROOT, install, layOut, load } from "./workspace.mjs";

/** Each library gives about this much source, so that a large one does not outweigh the rest. */
const BYTES = 8e6;
/** More builds of a small library would mostly read its dependencies again, and make all else look rare. */
const BUILDS = 3;

const rank = (file) => file.length + (/\bindex\./.test(file) ? 0 : 1000);

const { build, transpile, transpileAsync } = load(ROOT);
for (const entry of install(path.join(ROOT, "bench/more-libraries.json"))) {
  const { source, inputs } = layOut(entry);
  const texts = inputs.map((file) => fs.readFileSync(path.join(source, file), "utf8"));
  const rounds = Math.ceil(BYTES / texts.reduce((sum, text) => sum + text.length, 0));
  for (let round = 0; round < rounds; round++) texts.forEach((text, i) => transpile(text, { fileName: inputs[i] }));

  // What never runs is compiled for size, so the other ways in get a turn too.
  const options = { declarationMap: true, stripInternal: true, jsdoc: { transform: (doc) => doc } };
  await Promise.all(texts.map((text, i) => transpileAsync(Buffer.from(text), { fileName: inputs[i], ...options })));
  // The outermost index file reaches most of a library.
  const entries = inputs.toSorted((a, b) => rank(a) - rank(b)).slice(0, 1);
  for (let round = 0; round < BUILDS; round++) {
    await build({ cwd: source, outDir: `../built/${round % 2}` });
    await build({ cwd: source, outDir: "../bundled", entries, bundle: true, write: false });
  }
}

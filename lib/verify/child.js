// The process that loads TypeScript, so that it can be stopped at a bound of time or memory.
// Usage: node child.js FOLDER      It reads plan.json and tsconfig.json there, and writes result.json.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { compareProject } = require("./project.js");

/** @param {string} folder */
async function main(folder) {
  const { typescript, isNative, ...plan } = JSON.parse(fs.readFileSync(path.join(folder, "plan.json"), "utf8"));
  const open = isNative ? require("./views/native.js").openNative : require("./views/classic.js").openClassic;
  const views = await open(typescript, path.join(folder, "tsconfig.json"), plan.programs);
  let shown = -1;
  const result = compareProject(views, plan, (done, all) => {
    const percent = Math.floor((100 * done) / all);
    if (percent > shown) fs.writeSync(1, `${(shown = percent)} %\n`);
  });
  fs.writeFileSync(path.join(folder, "result.json"), JSON.stringify(result));
}

main(process.argv[2]).then(
  () => process.exit(0),
  (error) => {
    fs.writeSync(2, `failed: ${error?.stack ?? error}\n`);
    process.exit(1);
  },
);

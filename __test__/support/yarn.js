// Lays a project out as Yarn's Plug'n'Play does: packages in zip files, and a manifest that says where they are.
"use strict";
const { deflateRawSync } = require("node:zlib");

/** Little-endian numbers, each given with its width in bytes. */
function numbers(...pairs) {
  return Buffer.concat(pairs.map(([value, width]) => Buffer.from(Array.from({ length: width }, (_, n) => Math.floor(value / 256 ** n) % 256))));
}

/** A package's archive. Every other file is compressed, and none has a checksum. */
function archive(name, files) {
  const [bodies, directory] = [[], []];
  Object.entries(files).forEach(([file, content], index) => {
    const path = Buffer.from(`node_modules/${name}/${file}`);
    const bytes = Buffer.from(typeof content === "string" ? content : JSON.stringify(content));
    const data = index % 2 ? deflateRawSync(bytes) : bytes;
    const shared = numbers([20, 2], [0, 2], [index % 2 ? 8 : 0, 2], [0, 8], [data.length, 4], [bytes.length, 4], [path.length, 2], [0, 2]);
    directory.push(numbers([0x02014b50, 4], [20, 2]), shared, numbers([0, 10], [Buffer.concat(bodies).length, 4]), path);
    bodies.push(numbers([0x04034b50, 4]), shared, path, data);
  });
  const [body, list, count] = [Buffer.concat(bodies), Buffer.concat(directory), Object.keys(files).length];
  return Buffer.concat([body, list, numbers([0x06054b50, 4], [0, 4], [count, 2], [count, 2], [list.length, 4], [body.length, 4], [0, 2])]);
}

/** `packages` maps each name to its folder and the names that it depends on. The one in `./` is the project. */
function manifestData(packages) {
  const entry = ([folder, ...names]) => ({ packageLocation: folder, packageDependencies: names.map((name) => [name, "npm:1"]) });
  const [name, root] = Object.entries(packages).find(([, [folder]]) => folder === "./");
  return {
    dependencyTreeRoots: [{ name, reference: "npm:1" }],
    enableTopLevelFallback: false,
    ignorePatternData: null,
    fallbackExclusionList: [],
    fallbackPool: [],
    packageRegistryData: [[null, [[null, entry(root)]]], ...Object.entries(packages).map(([key, it]) => [key, [["npm:1", entry(it)]]])],
  };
}

function manifest(packages) {
  return `const RAW_RUNTIME_STATE =\n'${JSON.stringify(manifestData(packages))}';\n`;
}

module.exports = { archive, manifest, manifestData };

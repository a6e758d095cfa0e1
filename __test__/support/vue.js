// Projects that have Vue installed.
"use strict";
const { tempFolder } = require("./files.js");
const { config } = require("./project.js");
const { linkPackages } = require("./run.js");

/** What a consumer of Vue components compiles with. */
const CONSUMER = { module: "preserve", moduleResolution: "bundler", lib: ["es2022", "dom"] };

function vueProject(files, compilerOptions) {
  const tsconfig = config({ strict: true, ...CONSUMER, ...compilerOptions });
  const manifest = { name: "parts", type: "module", peerDependencies: { vue: "3" } };
  return linkPackages(tempFolder({ "package.json": manifest, "tsconfig.json": tsconfig, ...files }), { vue: "vue" });
}

const setup = (code, attributes = 'lang="ts"') => `<script setup ${attributes}>\n${code}\n</script>\n`;

module.exports = { CONSUMER, setup, vueProject };

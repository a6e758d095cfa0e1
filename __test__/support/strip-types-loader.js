// A loader that lets webpack and Rspack read TypeScript.
"use strict";
module.exports = (source) => require("esbuild").transformSync(source, { loader: "ts" }).code;

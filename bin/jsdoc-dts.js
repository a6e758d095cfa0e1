#!/usr/bin/env node
"use strict";
// Huge pages add 40 MB to the peak of a short run, and save it no time.
process.env.MIMALLOC_ALLOW_THP ??= "0";
require("../lib/cli/main.js").main(process.argv.slice(2));

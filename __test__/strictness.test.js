// The four strictness options, each on and off, against TypeScript 6 with the same options.
"use strict";
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { assertCase, compare, readTable } = require("./support/forms.js");

const cases = readTable("strictness");
const run = async (options) => (await compare(cases, { options, versions: [6] })).results;
const defaults = run({});

for (const options of [
  {},
  { strictNullChecks: false },
  { noImplicitAny: false },
  { strictNullChecks: false, noImplicitAny: false },
  { exactOptionalPropertyTypes: true },
  { noUncheckedIndexedAccess: true },
]) {
  test(`with ${JSON.stringify(options)}`, async (t) => {
    const isDefault = Object.keys(options).length === 0;
    const results = await (isDefault ? defaults : run(options));
    for (const result of results) await t.test(result.name, () => assertCase(result));
    const outputs = (list) => list.map(({ code }) => code);
    if (!isDefault) assert.notDeepEqual(outputs(results), outputs(await defaults), "no case depends on the option");
  });
}

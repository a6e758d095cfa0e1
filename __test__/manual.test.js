// The manual's examples are real, and its list of diagnostics is whole.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { transpile } = require("jsdoc-dts");
const { ROOT, readFiles } = require("./support/files.js");

const page = (name) => fs.readFileSync(path.join(ROOT, "docs", name), "utf8").replaceAll("\r\n", "\n");

for (const name of ["comments.md", "jsdoc.md"]) {
  test(`each example in docs/${name} gives the output shown`, async (t) => {
    const blocks = [...page(name).matchAll(/^(`{3,4})([jt]s)\n(?:\/\/ options: (.*)\n)?([^]*?)^\1\n/gm)];
    assert.ok(blocks.length > 0);
    for (let at = 0; at < blocks.length; at += 2) {
      const [{ 2: extension, 3: options = "{}", 4: source, index, input }, output] = blocks.slice(at);
      await t.test(`line ${input.slice(0, index).split("\n").length}`, () => {
        const { code, diagnostics } = transpile(source, { ...JSON.parse(options), fileName: `input.${extension}` });
        assert.equal(`// output\n${code}`, output[4]);
        assert.deepEqual(diagnostics, []);
      });
    }
  });
}

test("docs/diagnostics.md lists every code, and no other", () => {
  const codesIn = (folder, pattern) =>
    Object.values(readFiles(path.join(ROOT, folder))).flatMap((text) => [...text.matchAll(pattern)].map((it) => it[1]));
  const codes = [
    ...codesIn("src/base/diagnostics", /(?:\b(?:error|warning)|=> )\(\s*"([a-z]+(?:-[a-z]+)+)",/g),
    ...codesIn("lib", /\bcode: "([a-z]+(?:-[a-z]+)+)"/g),
  ];
  const listed = [...page("diagnostics.md").matchAll(/^\| `([a-z-]+)` \|/gm)].map((it) => it[1]);
  assert.deepEqual([...new Set(listed)].sort(), [...new Set(codes)].sort());
});

test("each command in docs/switching.md has only flags that exist", () => {
  const commands = [...page("switching.md").matchAll(/(?:^\+|&& |`|npx )jsdoc-dts ([-s][^`\n]*)/gm)].map((it) => it[1]);
  assert.ok(commands.length > 5);
  for (const args of commands) require("../lib/cli/flags.js").parseFlags(args.split(" "));
});

test("every link between the pages leads to a file and a heading", () => {
  const anchor = (heading) => heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
  const broken = ["../README.md", ...fs.readdirSync(path.join(ROOT, "docs")).filter((name) => name.endsWith(".md"))].flatMap((name) => {
    const prose = page(name).replace(/^(`{3,4})[^]*?^\1$|`.*?`/gm, "");
    return [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, hash]) => {
      const target = file ? path.join(path.dirname(name), file) : name;
      const headings = () => [...page(target).matchAll(/^#+ (.*)/gm)].map((it) => anchor(it[1]));
      return fs.existsSync(path.join(ROOT, "docs", target)) && (!hash || headings().includes(hash)) ? [] : `${name} ${link}`;
    });
  });
  assert.deepEqual(broken, []);
});

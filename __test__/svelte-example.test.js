// Builds examples/vite-svelte, and has svelte-check judge uses of the built components.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { ROOT, tempFolder, writeFiles } = require("./support/files.js");
const { attempt, binOf, linkPackages, run } = require("./support/run.js");

/** Each line with "wrong" must have an error, and no other. */
const USES = `<script lang="ts">
  import { Card, Counter, List, Stepper } from "example-vite-svelte";
  const people = [{ id: "a", age: 1 }];
  let count = $state(new Counter().count);
  let step = $state<1 | 10>(1);
  let stepper = $state<Stepper>();
  const isEven: boolean = new Counter().isEven;
  const text: string = new Counter().count; // wrong
</script>

<Stepper bind:value={count} step={10} bind:this={stepper} />
<button onclick={() => stepper?.reset()}>{isEven} {text}</button>
<button onclick={() => stepper?.restart()}>wrong</button>
<Stepper step={2} /> wrong
<Stepper bind:step /> wrong
<Stepper size={1} /> wrong

<List items={people} class="wide">{#snippet row(person)}{person.age.toFixed()}{/snippet}</List>
<List items={people}>{#snippet row(person)}{person.name}{/snippet}</List> wrong
<List items={[{ age: 1 }]}>{#snippet row()}-{/snippet}</List> wrong
<List items={people} /> wrong

<Card title="a" isRaised let:length on:close={(event) => event.detail.title.trim()}>{length.toFixed()}</Card>
<Card title="a" on:keydown={(event) => event.key} />
<Card /> wrong
<Card title="a" isRaised="yes" /> wrong
<Card title="a" let:length>{length.trim()}</Card> wrong
<Card title="a" on:close={(event) => event.detail.name} /> wrong
<Card title="a" on:keydown={(event) => event.clientX} /> wrong
`;

test("svelte-check accepts right uses of the built components, and refuses wrong ones", async () => {
  const cwd = tempFolder();
  const filter = (file) => !["node_modules", "dist"].includes(path.basename(file));
  fs.cpSync(path.join(ROOT, "examples/vite-svelte"), cwd, { recursive: true, filter });
  fs.mkdirSync(path.join(cwd, "node_modules/@sveltejs"), { recursive: true });
  const tools = ["vite", "svelte", "@sveltejs/vite-plugin-svelte", "typescript"];
  linkPackages(cwd, Object.fromEntries(tools.map((tool) => [tool, tool])));
  await run(process.execPath, [binOf("vite", "vite"), "build"], { cwd });
  for (const source of ["src", "vite.config.js"]) fs.rmSync(path.join(cwd, source), { recursive: true });

  const compilerOptions = { strict: true, module: "esnext", moduleResolution: "bundler", target: "esnext", types: [], skipLibCheck: true };
  writeFiles(cwd, { "app/Uses.svelte": USES, "tsconfig.json": { compilerOptions, include: ["app"] } });
  const check = [binOf("svelte-check", "svelte-check"), "--tsconfig", "tsconfig.json", "--output", "machine"];
  const { stdout, stderr } = await attempt(process.execPath, check, { cwd });
  const refused = new Set([...stdout.matchAll(/ ERROR "[^"]*" (\d+):/g)].map((match) => Number(match[1])));
  const wrong = USES.split("\n").flatMap((line, index) => (line.includes("wrong") ? [index + 1] : []));
  assert.deepEqual(
    [...refused].sort((a, b) => a - b),
    wrong,
    stdout + stderr,
  );
});

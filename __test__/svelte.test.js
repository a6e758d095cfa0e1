// Declares Svelte components, and compiles consumers against the declarations alone.
"use strict";
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { SourceMap } = require("node:module");
const path = require("node:path");
const { before, describe, test } = require("node:test");
const { build, transpile } = require("../lib/index.js");
const { tempFolder, writeFiles } = require("./support/files.js");
const { linkPackages } = require("./support/run.js");
const { compile, createProgram } = require("./support/typescript.js");

const PRELUDE = `import type { Component, ComponentProps, Snippet } from "svelte";
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<A, B>(...proof: Same<A, B> extends true ? [] : [never]): void;
type Flat<T> = { [K in keyof T]: T[K] };
type Props<C> = Flat<Omit<C extends (internal: any, props: infer P) => any ? P : never, "$$events" | "$$slots">>;
type Exports<C> = Flat<Omit<C extends (...all: any) => infer E ? E : never, "$set" | "$on">>;
type Bindings<C> = C extends { z_$$bindings?: infer B } ? B : never;
type Events<C extends new (...all: any) => any> = InstanceType<C>["$$events_def"];
type Slots<C extends new (...all: any) => any> = InstanceType<C>["$$slot_def"];
`;

/** A component, and code that must compile with it as `C` and its module as `all`. */
const CASES = {
  "typed props, bindings and exports": [
    `<script lang="ts">
      import type { Snippet } from "svelte";
      interface Props { open?: boolean; "aria-label": string; row: Snippet<[number]> }
      let { open = $bindable(false), "aria-label": label = $bindable() as string, row }: Props = $props();
      let count = $state(0), last = $state<string>(), half = $derived.by(() => count / 2);
      export const id = $props.id();
      export function pick(a: string): string;
      export function pick(a: number): number;
      export function pick(a: any) { return a }
      export { count, last, half as middle };
    </script>`,
    `same<ComponentProps<typeof C>["row"], Snippet<[number]>>(); same<Bindings<typeof C>, "open" | "aria-label">();
    same<Omit<Exports<typeof C>, "pick">, { id: string; count: number; last: string | undefined; middle: number }>();
    declare const c: C; const n: number = c.pick(1), s: string = c.pick("a");`,
  ],
  "props by a type argument": [
    `<script lang="ts">let { a } = $props<{ a: 1 }>();</script>`,
    `same<Props<typeof C>, { a: 1 }>();`,
  ],
  "props by a cast in JSDoc": [
    `<script>let { a } = /** @type {{ a: 1 }} */ ($props());</script>`,
    `same<Props<typeof C>, { a: 1 }>();`,
  ],
  "props in JSDoc": [
    `<script>
      /** @import { Snippet } from "svelte" */
      /**
       * @typedef {Object} Props
       * @property {Snippet} [children]
       * @property {Array} list
       */
      /**
       * @type {Props & {
       *   size: ?number
       * }}
       */
      const props = $props();
    </script>`,
    `same<Props<typeof C>, { children?: Snippet | undefined; list: any[]; size: number | null }>(); same<keyof typeof all, "default">();`,
  ],
  "props with defaults alone": [
    `<script>const FIRST = [1]; let { a, b = 1, c = $bindable("c"), d = [], e = FIRST, class: f = true, g = null } = $props()</script>`,
    `same<Props<typeof C>, { a: any; b?: number; c?: string; d?: any[]; e?: number[]; class?: boolean; g?: any }>();`,
  ],
  "a rest takes any prop": [`<script>let { a = 1, ...rest } = $props()</script>`, `C(null!, { a: 1, other: "" });`],
  "no props": [
    `<script>let a = $state(1)</script>`,
    `C(null!, {});\n// @ts-expect-error\nC(null!, { a: 1 });`,
  ],
  "types that need the script's values, after an await": [
    `<script module lang="ts">type Size = never; export const size = "outer";</script>
    <script lang="ts">
      const sizes = { small: 1, large: 2 }, size = await (Promise.resolve(1));
      type Size = keyof typeof sizes;
      let props: { size: Size } = $props();
      export { size };
    </script>`,
    `same<Props<typeof C>, { size: "small" | "large" }>(); same<C["size"], number>(); same<typeof all.size, "outer">();`,
  ],
  generics: [
    `<script lang="ts" generics="const T extends { id: string }, K extends keyof T = keyof T,">
      type Cell<V = string> = { row: T; value: V };
      interface Props { rows: T[]; key: K; onpick?: (cell: Cell<T[K]>, text: Cell) => void }
      let { rows }: Props = $props();
      export const first = () => rows[0];
    </script>`,
    `const list = C(null!, { rows: [{ id: "a", age: 1 }], key: "age", onpick(cell, text) {
      same<typeof cell.value, 1>(); same<typeof text.value, string>() } });
    same<ReturnType<typeof list.first>["id"], "a">(); same<ReturnType<C<{ id: "b" }>["first"]>, { id: "b" }>();`,
  ],
  "generics in JavaScript": [
    `<script generics="T">/** @type {{ value: T, onchange: (value: T) => void }} */ let { value } = $props()</script>`,
    `C(null!, { value: 1, onchange(value) { same<typeof value, number>() } });`,
  ],
  "the module script, and its snippets": [
    `<script lang="ts" module>
      export { cell };
      export const TEXT = \`a
      b\`;
      export const shared = $state({ count: 0 });
    </script>
    <script lang="ts">export interface Item { id: 1 }</script>
    {#snippet cell(text: string, width = 1)}{text}{/snippet}`,
    `const cell: Snippet<[string, number?]> = all.cell; same<typeof all.TEXT, "a\\n      b">();
    same<typeof all.shared, { count: number }>(); same<all.Item["id"], 1>();`,
  ],
  "export let in TypeScript": [
    `<script lang="ts">
      export let a: string | null, b = 1, c = false;
      export let d: "x" | "y" = "x";
      let kind = ""; export { kind as class };
      export let target = ""; export { target as for };
      export const version = 2;
    </script>`,
    `same<Props<typeof C>, { a: string | null; b?: number; c?: boolean; d?: "x" | "y"; class?: string; for?: string; version?: 2 }>();
    same<Exports<typeof C>, { version: 2 }>(); new C({ target: document.body, props: { a: null } });`,
  ],
  "export let in JavaScript": [
    `<svelte:options accessors /><script>
      /** @type {"a" | null} */
      export let a = null
      export let b, c = undefined, d = void 0, e = (undefined), f = []
      $: a = a ?? "a"
    </script>`,
    `same<Props<typeof C>, { a?: "a" | null; b: any; c?: any; d?: any; e?: any; f?: any[] }>(); same<C["a"], "a" | null>();`,
  ],
  $$restProps: [`<script>export let a = 1</script><a {...$$restProps}>-</a>`, `C(null!, { a: 1, href: "" });`],
  "$$Props, $$Events, $$Slots and $$Generic": [
    `<script lang="ts">
      type T = $$Generic<string>;
      interface $$Props { value: T }
      interface $$Events { pick: CustomEvent<T> }
      interface $$Slots { default: { shown: T } }
      export let value;
    </script><slot {...$$restProps} />`,
    `same<keyof C<"a">["$$prop_def"], "value" | "children">(); same<keyof C<"a">["$$events_def"], "pick">();
    same<C<"a">["$$slot_def"]["default"]["shown"], "a">();`,
  ],
  events: [
    `<script lang="ts" strictEvents>
      import { createEventDispatcher as create } from "svelte";
      import Inner from "./Inner.svelte";
      const typed = create<{ pick: string; "drag-end": { x: number }, }>(), named = create<Record<"shut", null>>();
      const plain = create(), NAME = "named";
      function go() { plain("go"); plain(NAME); /* plain("comment") */ other.plain("member") }
    </script>
    <input on:keydown|once on:outside on:input={() => plain('typed')}><Inner on:done /><svelte:window on:storage />`,
    `same<Flat<Events<typeof C>>, { pick: CustomEvent<string>; "drag-end": CustomEvent<{ x: number }>; shut: CustomEvent<null>;
      keydown: KeyboardEvent; outside: CustomEvent; done: CustomEvent<Date>; storage: StorageEvent;
      go: CustomEvent; named: CustomEvent; typed: CustomEvent }>();`,
  ],
  "slots, with what the script and the markup declare": [
    `<script lang="ts">
      import { writable } from "svelte/store";
      import Inner from "./Inner.svelte";
      export let item: { name: string; parts: Set<{ id: number }> }, loading: Promise<{ ok: boolean }>;
      const state = writable({ page: 1 });
      $: size = half * 2
      $: half = item.name.length / 2
      $: ({ name: title } = item)
    </script>
    <slot {size} {title} page={$state.page} text="a{size}" flag {...{ more: 1 }} />
    {#each item.parts as item, index (item.id)}
      {@const next = { id: item.id + 1 }}
      <slot name="part" {item} {index} {next} />
    {:else}
      <slot name="no parts" label={item.name} />
    {/each}
    {#await loading}<slot name="wait" />{:then { ok }}<slot name="done" {ok} />{:catch error}<slot name="failed" {error} />{/await}
    <Inner let:count={total}><slot name="inner" {total} /><b slot="foot" let:note><slot name="foot" {note} /></b></Inner>`,
    `same<Slots<typeof C>, {
      default: { size: number; title: string; page: number; text: string; flag: boolean; more: number };
      part: { item: { id: number }; index: number; next: { id: number } }; "no parts": { label: string };
      wait: {}; done: { ok: boolean }; failed: { error: any }; inner: { total: number }; foot: { note: string } }>();`,
  ],
  "markup that only looks like something": [
    `\uFEFF<!-- <script>export let comment</script> -->\r
    <svelte:head><script>let nested = "<slot name='head'>"</script></svelte:head>\r
    <script>\r\n\texport let größe = 1 // ü\r\n</script>\r
    <ul><li title="a > b">{"</ul>" + \`}\${{ a: "}" }.a}\`}<li>{!/}'/.test("") ? größe++ / 2 : 0}</ul><p>a<br>\r
    <textarea><slot name="text"></textarea><a href=/a/b // <slot>\r\n>{/* } */ 1}</a>\r
    {#each { length: 2 }, i}<slot {i} />{/each}<style>a > b { content: "{" }</style>`,
    `same<Props<typeof C>, { größe?: number; children?: any }>(); same<Slots<typeof C>, { default: { i: number } }>();`,
  ],
};

const OTHERS = {
  "src/Inner.svelte": `<script lang="ts">
    import { createEventDispatcher } from "svelte";
    const dispatch = createEventDispatcher<{ done: Date }>();
  </script><slot count={1} /><slot name="foot" note="a" />`,
  "src/Map.svelte": `<script lang="ts">let props: { places: Map<string, number> } = $props()</script>`,
  "src/store.svelte.js": `export class Store {
    items = $state(["a"]); none = $state([]); #total = $derived(this.items.length); picked = $state.raw(/** @type {Date | null} */ (null));
    constructor() { this.open = $state(false); this.stop = $effect.root(() => {}) }
    get total() { return this.#total }
  }`,
  "src/copy.svelte.ts": `const now = $state({ list: [1] }); export const copy = () => $state.snapshot(now);`,
  "src/Documented.svelte": `<!--
      @component
      A */ dialog.
    -->
    <script>
      /**
       * The title.
       * @type {string}
       */
      export let title;
      /** Closes it. */
      export function close() {}
    </script>
    <!-- @slot The body. -->
    <slot />`,
  "src/Described.svelte": `<script lang="ts">
    import { createEventDispatcher } from "svelte";
    interface $$Slots {
      /** The foot. */
      foot: {};
    }
    let { /** The size. */ size = 1 } = $props();
    const dispatch = createEventDispatcher<{ /** It was shut. */ shut: null }>();
  </script><slot name="foot" />`,
};

const OTHER_USES = `${PRELUDE}
import Places from "./dist/Map.svelte"; import { Store } from "./dist/store.svelte.js"; import { copy } from "./dist/copy.svelte.js";
same<Props<typeof Places>, { places: Map<string, number> }>(); const first: number = copy().list[0];
same<Flat<Store>, { items: string[]; none: any[]; picked: Date | null; open: boolean; stop: () => void; readonly total: number }>();`;

const OPTIONS = { strict: true, module: "preserve", target: "esnext", lib: ["esnext", "dom"], types: [], allowJs: true };

describe("a project of components", () => {
  const cwd = linkPackages(tempFolder({ ...OTHERS, "tsconfig.json": { compilerOptions: OPTIONS, include: ["src"] } }), {
    svelte: "svelte",
  });
  let errors, diagnostics;
  before(async () => {
    const roots = Object.values(CASES).map(([source, use], index) => {
      const imports = `import C, * as all from "./dist/case-${index}.svelte";`;
      writeFiles(cwd, { [`src/case-${index}.svelte`]: source, [`use-${index}.ts`]: `${PRELUDE}${imports}\n${use}` });
      return `use-${index}.ts`;
    });
    ({ diagnostics } = await build({ cwd, rootDir: "src", outDir: "dist" }));
    fs.rmSync(path.join(cwd, "src"), { recursive: true });
    writeFiles(cwd, { "others.ts": OTHER_USES });
    errors = compile(cwd, { roots: [...roots, "others.ts"], compilerOptions: OPTIONS, versions: [6] });
  });

  Object.keys(CASES).forEach((name, index) => {
    test(name, () => {
      const own = errors.filter((error) => new RegExp(`(use|case)-${index}\\.`).test(error));
      assert.deepEqual(own, [], own.join("\n") + fs.readFileSync(path.join(cwd, `dist/case-${index}.svelte.d.ts`)));
    });
  });

  test("runes in modules, and a component that is named like a global", () => {
    assert.deepEqual(
      errors.filter((error) => !/(use|case)-\d/.test(error)),
      [],
    );
  });

  test("nothing gets a warning", () => assert.deepEqual(diagnostics, []));

  test("docs reach the hover", () => {
    const code = `import A from "./dist/Documented.svelte"; import B from "./dist/Described.svelte";
      declare const a: A, b: B;
      A; a.$$prop_def.title; a.close; a.$$slot_def.default; b.$$prop_def.size; b.$$events_def.shut; b.$$slot_def.foot;`;
    writeFiles(cwd, { "hover.ts": code });
    const { ts, program } = createProgram(cwd, [path.join(cwd, "hover.ts")], OPTIONS);
    const checker = program.getTypeChecker();
    const uses = program.getSourceFile(path.join(cwd, "hover.ts")).statements.filter(ts.isExpressionStatement);
    const docs = uses.map(({ expression }) => {
      const symbol = checker.getSymbolAtLocation(expression);
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return ts.displayPartsToString(target.getDocumentationComment(checker));
    });
    const wanted = ["A *\\/ dialog.", "The title.", "Closes it.", "The body.", "The size.", "It was shut.", "The foot."];
    assert.deepEqual(docs, wanted);
  });
});

test("a file alone gives declarations that read as the source does, and a map into it", () => {
  const source = `<script lang="ts">
  import type { Snippet } from "svelte";
  interface Props {
    children: Snippet;
  }
  let { children }: Props = $props();
  export const focus = () => {};
</script>`;
  const { code, map, diagnostics } = transpile(source, { fileName: "date-picker.svelte", declarationMap: true });
  assert.deepEqual(diagnostics, []);
  assert.equal(
    code.replace(/\/\/# source.*\n?/, ""),
    `import type { Snippet } from "svelte";
interface Props {
  children: Snippet;
}
type DatePickerExports = {
  focus: () => void;
};
declare const DatePicker: import("svelte").Component<Props, DatePickerExports, "">;
type DatePicker = ReturnType<typeof DatePicker>;
export default DatePicker;
`,
  );
  const origin = (line) => {
    const { originalLine, originalColumn } = new SourceMap(JSON.parse(map)).findEntry(line, 2);
    return source.split("\n")[originalLine].slice(originalColumn, originalColumn + 5);
  };
  assert.deepEqual([origin(2), origin(5)], ["child", "focus"]);
});

test("a module with runes needs no declarations of Svelte", () => {
  const { code, diagnostics } = transpile(`export const a = $state({ b: 1 });`, { fileName: "a.svelte.js" });
  assert.deepEqual([code, diagnostics], ["export declare const a: {\n  b: number;\n};\n", []]);
});

test("what is malformed or not handled is reported at its place", () => {
  // `^` marks the place.
  const cases = [
    ["malformed-component", "`<script>` is never closed", "<p></p>\n^<script>let a"],
    ["malformed-component", "`<div>` is never closed", "{#if a}^<div>{/if}"],
    ["malformed-component", "`{#each}` is never closed", "<ul>^{#each a as b}</ul>"],
    ["malformed-component", "`</b>` closes nothing", "é^</b>"],
    ["malformed-component", "`{:then}` belongs to no open block", "{#if a}^{:then}{/if}"],
    ["malformed-component", "no block `{#for}`", "^{#for a}{/for}"],
    ["malformed-component", "`{` is never closed", "<a b=^{c></a>"],
    ["malformed-component", "`}` closes nothing", "{f(a^}"],
    ["malformed-component", "quote is never closed", '<a b=^"c></a>'],
    ["malformed-component", "comment is never closed", "^<!-- a"],
    ["malformed-component", "only one `<script>`", "<script></script>^<script></script>"],
    ["malformed-component", "default export", "<script module>^export default 1</script>"],
    ["malformed-component", "type parameters", '<script lang="ts" generics="^T extends"></script>'],
    ["malformed-component", "slot's name", "<slot ^name={a} />"],
    ["syntax-error", "Expression expected", "<p>é</p>\r\n<script>let a = ^;</script>"],
    ["unhandled-form", "`pug`", '^<template lang="pug">p a < b</template>'],
    ["unhandled-form", "`coffee`", '^<script lang="coffee">a = -> 1</script>'],
    ["unhandled-form", "`src`", '^<script src="./a.js"></script>'],
    ["unhandled-form", "type parameter", '<script generics="T extends typeof ^a">const a = 1</script>'],
    ["unresolved-call", "`size`", '<script>import { f } from "f"; export let a = 1, ^size = f(1)</script>'],
  ];
  for (const [code, words, marked] of cases) {
    const { diagnostics } = transpile(marked.replace("^", ""), { fileName: "A.svelte" });
    const found = diagnostics.map((it) => [it.code, it.start, it.message.includes(words) || it.message]);
    assert.deepEqual(found, [[code, marked.indexOf("^"), true]], marked);
  }
});

test("a warning about a slot names its prop, and says what to do", () => {
  const source = `<script>import { f } from "f"</script><slot a={1} b={f(1)} />`;
  const [only, ...others] = transpile(source, { fileName: "A.svelte" }).diagnostics;
  assert.deepEqual([only.start, others], [source.indexOf("b={"), []]);
  assert.match(`${only.message} ${only.help}`, /`b`.*\$\$Slots/);
});

test("a component that is cut off anywhere gives a result", () => {
  for (const [source] of Object.values(CASES)) {
    for (let end = 0; end < source.length; end += 7) {
      assert.match(transpile(source.slice(0, end), { fileName: "A.svelte" }).code, /^export default A;$/m);
    }
  }
});

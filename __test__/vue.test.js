// What a user of a Vue component sees, and what its author is told.
"use strict";
const assert = require("node:assert/strict");
const { cpSync, symlinkSync } = require("node:fs");
const path = require("node:path");
const { before, describe, test } = require("node:test");
const { build, transpile } = require("jsdoc-dts");
const { ROOT, tempFolder, writeFiles } = require("./support/files.js");
const { places, read } = require("./support/project.js");
const { attempt, binOf, linkPackages, run } = require("./support/run.js");
const { assertCompiles, createProgram } = require("./support/typescript.js");
const { CONSUMER, setup, vueProject } = require("./support/vue.js");

/** Each is a component, and pairs of a type of its `C`, `Props`, `Slots` or `Instance` with what that must be. */
const CASES = {
  ByType: [
    setup(`import type { Size } from "./shared";
      const tones = ["calm", "urgent"] as const;
      type Tone = (typeof tones)[number];
      interface Props { /** The label. */ label: string; size?: Size; tone?: Tone }
      withDefaults(defineProps<Props>(), { size: "small" })`),
    [`Props["label"]`, "string"],
    [`Props["size"]`, `"small" | "large" | undefined`],
    [`Props["tone"]`, `"calm" | "urgent" | undefined`],
    [`Instance["size"]`, `"small" | "large"`],
  ],
  Union: [
    setup(`withDefaults(defineProps<{ kind: "link"; href: string; rel?: string } | { kind: "button" }>(), { rel: "" })`),
    [`Extract<Props, { kind: "link" }>["href"]`, "string"],
  ],
  Destructured: [
    setup(`const { step = 1, label } = defineProps<{ step?: number; label?: string }>()`) +
      `<template><slot :step :label /></template>`,
    [`Instance["step"]`, "number"],
    [`Instance["label"]`, "string | undefined"],
    [`SlotProps<"default">`, "{ step: number; label: string | undefined }"],
  ],
  SpreadDefaults: [
    setup(`import { defaults } from "./shared";
      withDefaults(defineProps<{ depth?: number; other?: string }>(), { ...defaults })`),
    [`Instance["depth"]`, "number"],
    [`Instance["other"]`, "string | undefined"],
  ],
  ByValue: [
    setup(
      `/** @import { PropType } from "vue" */
      /** @typedef {{ id: number }} Row */
      const props = defineProps({
        /** The rows to show. */
        rows: { type: /** @type {PropType<Row[]>} */ (Array), required: true },
        width: { type: [String, Number], default: 1 },
        dense: Boolean,
      })
      defineEmits({ /** A row was picked. */ pick: (/** @type {Row} */ row) => !!row, close: null })`,
      "",
    ) + `<template><slot v-for="row of rows" :row="row" :dense="props.dense" /></template>`,
    [`Props["rows"]`, "{ id: number }[]"],
    [`Props["width"]`, "string | number | undefined"],
    [`Instance["dense"]`, "boolean"],
    [`Args<"onPick">`, "[row: { id: number }]"],
    [`Args<"onClose">`, "any[]"],
    [`SlotProps<"default">`, "{ row: { id: number }; dense: boolean }"],
  ],
  ByNames: [
    setup(`defineProps(["title"]); defineEmits([/** It was saved. */ "save"])`, ""),
    [`Props["title"]`, "any"],
    [`Args<"onSave">`, "any[]"],
  ],
  Overloads: [
    setup(`interface Emits {
        /** The value changed. */
        (event: "change", id: number): void
        (event: "open" | "close", reason?: string): void
      }
      const emit = defineEmits<Emits>()`),
    [`Args<"onChange">`, "[id: number]"],
    [`Args<"onClose">`, "[reason?: string]"],
  ],
  ImportedEmits: [
    setup(`import type { Calls } from "./shared"; defineEmits<Calls>()`),
    [`Args<"onFirst">`, "[a: 1]"],
    [`Args<"onSecond">`, "[]"],
    [`Args<"onThird">`, "[c: 3, d: 4]"],
  ],
  Models: [
    setup(`/** The text. */
      const text = defineModel<string, "trim">({ required: true })
      const page = defineModel("page-number", { type: Number, required: true })
      defineModel("step", { default: 1 })
      defineModel<boolean>("open")
      defineModel("loose")
      defineEmits<{ /** It opened or closed. */ "update:open": [open: boolean] }>()`) +
      `<template><slot :text :page /></template>`,
    [`Props["modelValue"]`, "string"],
    [`Props["modelModifiers"]`, "{ trim?: true } | undefined"],
    [`Props["pageNumber"]`, "number"],
    [`Props["step"]`, "number | undefined"],
    [`Props["loose"]`, "any"],
    [`Args<"onUpdate:modelValue">`, "[value: string]"],
    [`Args<"onUpdate:pageNumber">`, "[value: number]"],
    [`Args<"onUpdate:open">`, "[open: boolean]"],
    [`SlotProps<"default">`, "{ text: string; page: number }"],
  ],
  Exposing: [
    setup(`import { computed, ref, useTemplateRef } from "vue";
      import ByType from "./ByType.vue";
      /** A counter. */
      defineOptions({ inheritAttrs: false })
      const count = ref(await Promise.resolve(0));
      const field = useTemplateRef("field"), items = useTemplateRef("items"), child = useTemplateRef("child");
      defineSlots<{ /** The top. */ header(props: { count: typeof count.value }): any }>()
      defineExpose({ count, field, items, text: computed(() => String(count.value)), label: () => child.value?.label })`) +
      `<template><input ref="field"><li v-for="n in 3" ref="items" /><by-type ref="child" label="" /></template>`,
    [`Instance["count"]`, "number"],
    [`Instance["text"]`, "string"],
    [`Instance["field"]`, "HTMLInputElement | null"],
    [`Instance["items"]`, "HTMLLIElement[] | null"],
    [`Instance["label"]`, "() => string | undefined"],
    [`SlotProps<"header">`, "{ count: number }"],
  ],
  List: [
    setup(
      `const props = defineProps<{ items: T[] }>(); defineEmits<{ pick: [item: T] }>(); defineExpose({ first: props.items[0] })`,
      `lang="ts" generic="T extends { id: string }"`,
    ) + `<template><slot v-for="(item, index) in items" :item :index :emit="$emit" /></template>`,
    [`Parameters<typeof C<{ id: "a" }>>[0]["items"]`, `{ id: "a" }[]`],
    [`Parameters<NonNullable<Parameters<typeof C<{ id: "a" }>>[0]["onPick"]>>`, `[item: { id: "a" }]`],
  ],
  Keyed: [
    setup(`defineModel<T[K]>({ required: true })`, `lang="ts" generic="T, K extends keyof T"`),
    [`Parameters<NonNullable<Parameters<typeof C<{ a: 1 }, "a">>[0]["onUpdate:modelValue"]>>`, "[value: 1]"],
  ],
  Template: [
    setup(`import { ref } from "vue";
      import List from "./List.vue";
      import Models from "./Models.vue";
      defineProps<{ shape: { kind: "dot"; size: number } | { kind: "line" } | null; scores: Record<"a" | "b", number> }>()
      const rows = ref([{ id: "x", cells: [1] }]), extra = { more: true };`) +
      `<template>
        <p>{{ 1 < 2 ? "<slot name='text'>" : "" }}</p>
        <!-- <slot name="comment" /> -->
        <pre v-pre>{{ <slot name="literal" /></pre>
        <slot v-if="!shape" name="none" />
        <!-- @slot One dot. -->
        <slot v-else-if="shape.kind === 'dot' &amp;&amp; true" name="dot" :size="shape.size" />
        <slot v-else name="line" :shape />
        <template v-for="{ id, cells } in rows"><slot v-for="cell in cells" :name="\`cell-\${id}\`" :cell /></template>
        <slot v-for="(score, key) in scores" name="score" :score :key-name="key" fixed="yes" flag v-bind="extra" />
        <List :items="rows" v-slot="{ item }"><slot name="row" :cells="item.cells" /></List>
        <Models model-value="" :page-number="1"><template #default="inner"><slot name="inner" v-bind="inner" /></template></Models>
      </template>`,
    [`SlotNames`, `"none" | "dot" | "line" | "score" | "row" | "inner"`],
    [`SlotProps<"dot">`, "{ size: number }"],
    [`SlotProps<"line">`, `{ shape: { kind: "line" } }`],
    [`SlotProps<"cell-x">`, "{ cell: number }"],
    [`SlotProps<"score">`, `{ score: number; keyName: "a" | "b"; fixed: string; flag: boolean; more: boolean }`],
    [`SlotProps<"row">`, "{ cells: number[] }"],
    [`SlotProps<"inner">`, "{ text: string; page: number }"],
  ],
  Both: [
    `<script lang="ts">
      import { ref } from "vue";
      export const shared = ref(1);
      const hidden = "outer";
      export default { inheritAttrs: false };
      </script>` +
      setup(`import { computed, ref } from "vue";
        const sizes = { small: 1 };
        export type Size = keyof typeof sizes;
        const hidden = ref(2), twice = computed(() => shared.value * 2);
        defineProps<{ size: Size }>()`) +
      `<template><slot :shared :hidden :twice /></template>`,
    [`typeof module.shared.value`, "number"],
    [`module.Size`, `"small"`],
    [`SlotProps<"default">`, "{ shared: number; hidden: number; twice: number }"],
  ],
  Options: [
    `<script>
      export const limit = 3;
      export default {
        props: { /** Where it starts. */ start: { type: Number, required: true }, tone: String },
        emits: ["done"],
        data() { return { count: this.start } },
        computed: { text: { get() { return [this.count] }, set(value) {} } },
        methods: { twice() { return this.count * 2 }, classes() { return { [this.tone]: 1, on: true } } },
      }
      </script><template><slot /></template>`,
    [`Props["start"]`, "number"],
    [`Instance["text"]`, "number[]"],
    [`Instance["twice"]`, "() => number"],
    [`keyof ReturnType<Instance["classes"]>`, `"on"`],
    [`typeof module.limit`, "3"],
  ],
  Defined: [
    `<script lang="tsx">
      import { defineComponent, type PropType } from "vue";
      import { File } from "./shared";
      export default defineComponent({
        props: { file: File as PropType<File> },
        data() { return { name: this.file?.name } },
        render() { return <p>it's {this.name}</p> },
      })
      </script>`,
    [`Instance["name"]`, "string | undefined"],
  ],
  InVariable: [
    `<script>
      const options = { props: { start: { type: Number, required: true } }, methods: { next() { return this.start + 1 } } };
      export default options;
      </script>`,
    [`Props["start"]`, "number"],
    [`Instance["next"]`, "() => number"],
  ],
  Icon: [
    setup(`defineModel<number>({ required: true as const })`) + `<template><svg><title><slot name="title" :n="1" /></title></svg></template>`,
    [`SlotProps<"title">`, "{ n: number }"],
    [`Props["modelValue"]`, "number"],
  ],
  Elsewhere: [`<script src="./options.ts" lang="ts"></script><template><p /></template>`, [`Props["id"]`, "string"]],
  Map: [`\ufeff<template>\r\n<p>é😀<slot :size="new Map().size" /></p>\r\n</template>`, [`SlotProps<"default">`, "{ size: number }"]],
};

const SHARED = {
  "src/shared.ts": `export type Size = "small" | "large";
    export const defaults = { depth: 1 };
    export const File: unknown = Object;
    export interface Calls { (event: "first", a: 1): void; (event: "second"): void; (event: "third", c: 3, d: 4): void }`,
  "src/options.ts": `import { defineComponent } from "vue";
    export default defineComponent({ props: { id: { type: String, required: true } } });`,
};

const consumerOf = (name, pairs) => `import C, * as module from "../types/${name}.vue";
  type Instance = typeof C extends new (...args: any) => infer I ? I : never;
  type Props = Instance["$props"];
  type Slots = Instance["$slots"];
  type SlotNames = keyof { [K in keyof Slots as {} extends Record<K, 1> ? never : K]: 1 };
  type SlotProps<Name extends keyof Slots> = Parameters<Extract<Slots[Name], (...args: any) => any>>[0];
  type Args<Name extends keyof Props> = Parameters<Extract<Props[Name], (...args: any) => any>>;
  type Same<A, B> = [A, 0 extends 1 & A ? 1 : 0] extends [B, 0 extends 1 & B ? 1 : 0] ? ([B] extends [A] ? true : A) : A;
  type Deep<T> = T extends object ? { [K in keyof T]: 0 extends 1 & T[K] ? "any" : T[K] } : T;
  ${pairs.map(([got, wanted], at) => `export const check${at}: [Same<${got}, ${wanted}>, Same<Deep<${got}>, Deep<${wanted}>>] = [true, true];`).join("\n")}`;

describe("a library of components", () => {
  const entries = Object.entries(CASES);
  const cwd = vueProject({
    ...SHARED,
    ...Object.fromEntries(entries.map(([name, [source]]) => [`src/${name}.vue`, source])),
    ...Object.fromEntries(entries.map(([name, [, ...pairs]]) => [`use/${name}.ts`, consumerOf(name, pairs)])),
  });
  before(async () => assert.deepEqual(places(cwd, await build({ cwd })), []));

  test("has the right types", () => {
    assertCompiles(cwd, { roots: entries.map(([name]) => `use/${name}.ts`), compilerOptions: CONSUMER, versions: [6] });
  });

  test("has docs on props, events, slots and the component", () => {
    const docs = [
      ["ByType", "$props", "label", "The label."],
      ["ByValue", "$props", "rows", "The rows to show."],
      ["ByValue", "$props", "onPick", "A row was picked."],
      ["ByNames", "$props", "onSave", "It was saved."],
      ["Overloads", "$props", "onChange", "The value changed."],
      ["Models", "$props", "modelValue", "The text."],
      ["Models", "$props", "onUpdate:open", "It opened or closed."],
      ["Options", "$props", "start", "Where it starts."],
      ["Exposing", "$slots", "header", "The top."],
      ["Template", "$slots", "dot", "One dot."],
    ];
    const fileOf = (name) => path.join(cwd, `types/${name}.vue.d.ts`);
    const { ts, program } = createProgram(cwd, docs.map(([name]) => fileOf(name)), { strict: true, ...CONSUMER });
    const checker = program.getTypeChecker();
    const docOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));
    function component(name) {
      const exported = checker.getSymbolAtLocation(program.getSourceFile(fileOf(name))).exports.get("default");
      return exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    }
    for (const [name, side, member, doc] of docs) {
      const instance = checker.getTypeOfSymbol(component(name)).getConstructSignatures()[0].getReturnType();
      assert.equal(docOf(checker.getTypeOfSymbol(instance.getProperty(side)).getProperty(member)), doc);
    }
    assert.equal(docOf(component("Exposing")), "A counter.");
  });

  test("keeps the script's variables and the translation's helpers to itself", () => {
    for (const name of ["ByType", "Exposing", "Models", "Overloads", "Template"]) {
      assert.doesNotMatch(read(cwd, `types/${name}.vue.d.ts`), /__|const (?![A-Z])/);
    }
  });
});

test("vue-tsc accepts right uses of the example's built components, and refuses wrong ones", async () => {
  const cwd = tempFolder();
  const filter = (file) => !["node_modules", "dist"].includes(path.basename(file));
  cpSync(path.join(ROOT, "examples/vite-vue"), cwd, { recursive: true, filter });
  linkPackages(cwd, { vue: "vue", vite: "vite" });
  symlinkSync(path.join(ROOT, "node_modules/@vitejs"), path.join(cwd, "node_modules/@vitejs"), "junction");
  await run(process.execPath, [binOf("vite", "vite"), "build"], { cwd });

  const right = [
    `<Stepper v-model="count" :max="3" id="a" @overflow="(by) => by.toFixed()" v-slot="{ isFull }">{{ !isFull }}</Stepper>`,
    `<PickList :items id="a" @pick="(it) => it.price.toFixed()"><template #row="{ item }">{{ item.price }}</template></PickList>`,
    `<Badge text="New" tone="urgent" />`,
  ];
  const wrong = [
    `<Stepper v-model="count" />`,
    `<Stepper model-value="1" :max="3" />`,
    `<Stepper v-model="count" :max="3" @overflow="(by: string) => by" />`,
    `<Stepper v-model="count" :max="3" v-slot="{ count }">{{ count.length }}</Stepper>`,
    `<PickList :items="[1]" />`,
    `<PickList :items><template #row="{ item }">{{ item.weight }}</template></PickList>`,
    `<Badge text="New" tone="loud" />`,
  ];
  const script = setup(`import { ref } from "vue";
    import { Badge, PickList, Stepper } from "example-vite-vue";
    const count = ref(0), items = [{ id: "a", price: 1 }];
    ref<InstanceType<typeof Stepper>>().value?.add();`);
  writeFiles(cwd, {
    "use/App.vue": `<template>\n${[...right, ...wrong].join("\n")}\n</template>\n${script}`,
    "use/tsconfig.json": { compilerOptions: { strict: true, noEmit: true, skipLibCheck: true, types: [], ...CONSUMER } },
  });
  const { stdout } = await attempt(process.execPath, [binOf("vue-tsc", "vue-tsc"), "-p", "use"], { cwd });
  const lines = new Set([...stdout.matchAll(/^\S*?\((\d+),\d+\): error/gm)].map((it) => Number(it[1])));
  assert.deepEqual([...lines], wrong.map((_, at) => 2 + right.length + at), stdout);
});

test("a component alone needs no Vue for the types that are written", () => {
  const source = setup(`import type { Calls, Size } from "./shared";
    withDefaults(defineProps<{ size?: Size }>(), { size: "small" });
    defineEmits<Calls>();
    const count = defineModel<number>({ required: true });`) + "<template><slot :count /></template>";
  const { code, diagnostics } = transpile(source, { fileName: "Alone.vue" });
  assert.deepEqual(diagnostics, []);
  const pairs = [[`Props["size"]`, `"small" | "large" | undefined`], [`Args<"onFirst">`, "[a: 1]"], [`SlotProps<"default">`, "{ count: number }"]];
  const cwd = vueProject({ "types/Alone.vue.d.ts": code, "types/shared.ts": SHARED["src/shared.ts"], "use/a.ts": consumerOf("Alone", pairs) });
  assertCompiles(cwd, { roots: ["use/a.ts"], compilerOptions: { ...CONSUMER, skipLibCheck: true }, versions: [6] });
});

/** Each diagnostic's code, the text that it points at, and a word of its message. */
const FAULTS = [
  ["malformed-component", "script", "never closed", `<script setup>const a = 1`],
  ["malformed-component", "div", "never closed", `<template><div><p></p></template>`],
  ["malformed-component", "b", "closes nothing", `<template></b></template>`],
  ["malformed-component", "<!--", "-->", `<template><!-- é </template>`],
  ["malformed-component", "{{", "}}", `<template>{{ a </template>`],
  ["malformed-component", '"', '"', `<template><p a="b></p></template>`],
  ["malformed-component", "p", ">", `<template><p a`],
  ["malformed-component", "script", "only one", `<script></script><script></script>`],
  ["malformed-component", "items", "item in list", `<template><slot v-for="items" /></template>`],
  ["malformed-component", "defineProps", "once", setup("defineProps([]);\ndefineProps([])")],
  ["malformed-component", "defineProps", "not both", setup("defineProps<{}>({})")],
  ["malformed-component", "withDefaults", "first argument", setup("withDefaults({}, {})")],
  ["malformed-component", "export", "only types", setup("export const a = 1")],
  ["malformed-component", "./a.js", "src", setup("", 'src="./a.js"')],
  ["syntax-error", "=", "", `<!-- 😀 -->\r\n${setup("const = 1")}`],
  ["syntax-error", ")", "", setup("defineExpose({ a: (1 + ) })")],
  ["syntax-error", "a +* (", "", `<template><slot :a="a +* (" /></template>`],
  ["syntax-error", "", "", setup("", 'lang="ts" generic="T extends"')],
  ["too-deep", "b", "", `<template>${"<b>".repeat(100_000)}`],
  ["unhandled-form", "pug", "Pug template", `${setup("")}<template lang="pug">\nslot(:a="1 < 2")\n</template>`],
  ["unhandled-form", "a.html", "another file", `${setup("")}<template src="a.html" />`],
  ["unhandled-form", "coffee", "coffee", `<script lang="coffee">a = -> 1</script>`],
  ["unhandled-form", "props", "`props`", `<script>export default { props: ["a"] }</script>${setup("")}`],
  ["unhandled-form", "mixins", "`mixins`", setup("defineOptions({ mixins: [] })")],
  ["unhandled-form", "base", "spread", setup(`import base from "./base"; defineOptions({ ...base })`)],
  ["unhandled-form", "defineProps", "inside other code", setup("const all = [defineProps<{ a: 1 }>()]")],
  ["unhandled-form", "module.exports", "CommonJS", `<script>module.exports = { props: ["a"] }</script>`],
];

for (const [code, text, word, source] of FAULTS) {
  test(`${code} at \`${text}\` of ${JSON.stringify(source.slice(0, 60))}`, () => {
    const { diagnostics } = transpile(source, { fileName: "A.vue" });
    assert.deepEqual(diagnostics.map((it) => [it.code, source.slice(it.start, it.end)]), [[code, text]]);
    assert.ok(diagnostics[0].message.includes(word), diagnostics[0].message);
  });
}

test("a Pug template loses nothing when the slots are declared", () => {
  const source = `${setup("defineSlots<{ top(): any }>()")}<template lang="pug">slot(name="top")</template>`;
  assert.deepEqual(transpile(source, { fileName: "A.vue" }).diagnostics, []);
});

test("a type that cannot be worked out, and options that Vue's types refuse, get a warning", async () => {
  const cwd = vueProject({
    "src/A.vue": setup(`import { make } from "not-installed";\nconst a = make(1).b;`) + `<template>\n  <slot :a />\n</template>`,
    "src/B.vue": `<script>\nexport default { props: { a: String }, name: 1 }\n</script>`,
  });
  const { diagnostics } = await build({ cwd });
  assert.deepEqual(diagnostics.map((it) => [path.basename(it.fileName), it.line, it.severity]), [["A.vue", 6, "warning"], ["B.vue", 2, "warning"]]);
  assert.match(diagnostics[0].help, /defineSlots/);
});

test("no prefix of a component crashes", () => {
  const source = CASES.Template[0] + CASES.Map[0];
  for (let end = 0; end < source.length; end += 3) {
    const { diagnostics } = transpile(source.slice(0, end), { fileName: "A.vue" });
    assert.ok(diagnostics.every((it) => it.code !== "internal-error" && it.end <= end));
  }
});

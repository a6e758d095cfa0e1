// Draws docs/chart.svg: speed beside fidelity, for whole projects and for one file at a time.
// It uses the newest figures of speed.mjs and fidelity.mjs, and measures those that are missing.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { ECOSYSTEM, ROOT, geometricMean, install, recorded, write } from "./support/workspace.mjs";

/** The first tool of each is ours. */
const PARTS = [
  { title: "Whole projects", list: ECOSYSTEM, tools: { cli: "jsdoc-dts", tsrs: "tsrs", tsc7: "tsc 7" } },
  {
    title: "One file at a time",
    list: path.join(ROOT, "bench/corpus.json"),
    tools: { transpile: "jsdoc-dts", oxc: "oxc", swc: "swc", "ts7-transpile": "TypeScript 7" },
  },
];
const GROUPS = { js: "JavaScript with JSDoc", ts: "TypeScript" };
const [WIDTH, ROW, BAR, SPEED_X, FIDELITY_X] = [800, 26, 250, 130, 480];

/** The command's output is scored through `build()`. */
const scoredAs = (tool) => (tool === "cli" ? "build" : tool);

function measureMissing({ list, tools }) {
  const lacks = (kind, tool) => install(list).some(({ name }) => recorded()[kind]?.[tool]?.[name] === undefined);
  const measure = (script, ...args) =>
    execFileSync(process.execPath, [path.join(ROOT, "bench", script), "--list", list, ...args], { stdio: "inherit" });
  const names = Object.keys(tools);
  if (names.some((tool) => lacks("MB/s", tool))) measure("speed.mjs", "--tools", names.join(","));
  for (const tool of names.map(scoredAs)) if (lacks("same", tool)) measure("fidelity.mjs", "--tool", tool);
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const text = (x, y, content, kind = "") => `<text x="${x}" y="${y}" class="${kind}">${content}</text>`;

function bar(x, y, share, label, kind) {
  const width = Math.max(1, Math.round(BAR * share));
  return `<rect x="${x}" y="${y - 14}" width="${width}" height="18" rx="2" class="${kind}"/>${text(x + width + 6, y, label)}`;
}

const shapes = [
  text(SPEED_X, 24, "Speed, MB of source a second", "head"),
  text(FIDELITY_X, 24, "Public types the same as tsc sees", "head"),
];
let y = 24;
for (const part of PARTS) {
  measureMissing(part);
  for (const [group, language] of Object.entries(GROUPS)) {
    const libraries = install(part.list).filter((entry) => entry.group === group);
    const figures = (kind, tool) => libraries.map(({ name }) => recorded()[kind][tool][name]);
    const rows = Object.entries(part.tools).map(([tool, name], index) => ({
      name,
      kind: index === 0 ? "ours" : "peer",
      speed: geometricMean(figures("MB/s", tool)),
      same: mean(figures("same", scoredAs(tool))),
    }));
    const fastest = Math.max(...rows.map((row) => row.speed));
    shapes.push(text(16, (y += ROW + 8), `${part.title}: ${language}, ${libraries.length} libraries`, "head"));
    for (const { name, kind, speed, same } of rows) {
      y += ROW;
      shapes.push(text(16, y, name), bar(SPEED_X, y, speed / fastest, speed.toFixed(speed < 10 ? 1 : 0), kind));
      shapes.push(bar(FIDELITY_X, y, same / 100, `${(Math.floor(same * 10) / 10).toFixed(1)} %`, kind));
    }
  }
}

const file = path.join(ROOT, "docs/chart.svg");
write(
  file,
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y + 20}" width="${WIDTH}" role="img">
<title>Speed and fidelity of jsdoc-dts and its peers</title>
<style>text { font: 14px system-ui, sans-serif; fill: #1f2328 } .head { font-weight: 600 } .ours { fill: #0969da } .peer { fill: #afb8c1 }</style>
<rect width="100%" height="100%" rx="6" fill="#fff"/>
${shapes.join("\n")}
</svg>
`,
);
console.log(`wrote ${path.relative(".", file)}`);

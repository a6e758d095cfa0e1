// Draws docs/chart.svg: speed beside fidelity, for each tool that declares one file at a time.
// It uses the newest figures of speed.mjs and fidelity.mjs, and measures those that are missing.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { ROOT, geometricMean, install, recorded, write } from "./support/workspace.mjs";

const TOOLS = { transpile: "jsdoc-dts", oxc: "oxc", swc: "swc", "ts7-transpile": "TypeScript 7" };
const GROUPS = { js: "JavaScript with JSDoc", ts: "TypeScript" };
const libraries = install();
const [WIDTH, ROW, BAR, SPEED_X, FIDELITY_X] = [800, 26, 250, 130, 480];

const lacks = (kind, tool) => libraries.some(({ name }) => recorded()[kind]?.[tool]?.[name] === undefined);
const measure = (script, ...args) =>
  execFileSync(process.execPath, [path.join(ROOT, "bench", script), ...args], { stdio: "inherit" });
if (Object.keys(TOOLS).some((tool) => lacks("MB/s", tool))) measure("speed.mjs");
for (const tool of Object.keys(TOOLS)) if (lacks("same", tool)) measure("fidelity.mjs", "--tool", tool);

const figures = (kind, tool, group) =>
  libraries.filter((entry) => entry.group === group).map(({ name }) => recorded()[kind][tool][name]);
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
for (const [group, title] of Object.entries(GROUPS)) {
  const rows = Object.entries(TOOLS).map(([tool, name]) => ({
    name,
    kind: tool === "transpile" ? "ours" : "peer",
    speed: geometricMean(figures("MB/s", tool, group)),
    same: mean(figures("same", tool, group)),
  }));
  const fastest = Math.max(...rows.map((row) => row.speed));
  shapes.push(text(16, (y += ROW + 8), `${title}, ${figures("same", "transpile", group).length} libraries`, "head"));
  for (const { name, kind, speed, same } of rows) {
    y += ROW;
    shapes.push(text(16, y, name), bar(SPEED_X, y, speed / fastest, speed.toFixed(speed < 10 ? 1 : 0), kind));
    shapes.push(bar(FIDELITY_X, y, same / 100, `${same.toFixed(1)} %`, kind));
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

import dts from "jsdoc-dts/rollup";

export default {
  input: "src/index.js",
  output: [
    { file: "dist/index.js", format: "es" },
    { file: "dist/index.cjs", format: "cjs" },
  ],
  plugins: [dts()],
};

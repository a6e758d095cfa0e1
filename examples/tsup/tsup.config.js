import dts from "jsdoc-dts/tsup";
import { defineConfig } from "tsup";

export default defineConfig({
  entry: ["src/index.ts"],
  format: ["esm", "cjs"],
  clean: true,
  plugins: [dts()],
});

import { svelte } from "@sveltejs/vite-plugin-svelte";
import dts from "jsdoc-dts/vite";
import { defineConfig } from "vite";

export default defineConfig({
  build: {
    lib: { entry: "src/index.js", fileName: "index", formats: ["es"] },
    rolldownOptions: { external: [/^svelte($|\/)/] },
  },
  plugins: [svelte({ configFile: false }), dts()],
});

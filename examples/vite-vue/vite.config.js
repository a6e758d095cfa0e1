import vue from "@vitejs/plugin-vue";
import dts from "jsdoc-dts/vite";
import { defineConfig } from "vite";

export default defineConfig({
  build: {
    lib: { entry: "src/index.ts", fileName: "index", formats: ["es"] },
    rolldownOptions: { external: ["vue"] },
  },
  plugins: [vue(), dts()],
});

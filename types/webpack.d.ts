import { PluginOptions, Plugin } from "./shared-655c0d63.js";
/** The plugin for webpack 5 and Rspack that writes declarations beside a library's JavaScript. */
declare function dts(options?: PluginOptions): Plugin & { apply(compiler: any): void };
declare namespace dts {
  export { dts };
  export { dts as default };
  export { PluginOptions };
}
export = dts;

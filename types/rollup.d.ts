import { PluginOptions, Plugin } from "./shared-655c0d63.js";
/** The Rollup plugin that writes declarations beside a library's JavaScript. */
declare function dts(options?: PluginOptions): Plugin;
declare namespace dts {
  export { dts };
  export { dts as default };
  export { PluginOptions };
}
export = dts;

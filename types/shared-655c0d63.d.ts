/** The options that bear on one file's declarations. */
type EmitOptions = {
  /** Leave out declarations that have an `@internal` tag. */
  stripInternal?: boolean | undefined;
  /** Leave out what is tagged below this level, `@internal` included. */
  release?: "public" | "beta" | "alpha" | undefined;
  /** Make a source map, so that go-to-definition leads to the source. */
  declarationMap?: boolean | undefined;
  /** The default of the seven options after it. Default: `true`. */
  strict?: boolean | undefined;
  /** As in tsconfig.json. */
  strictNullChecks?: boolean | undefined;
  /** When off, JSDoc's `Object` is `any`, as in tsc. */
  noImplicitAny?: boolean | undefined;
  /** As in tsconfig.json. */
  noImplicitThis?: boolean | undefined;
  /** As in tsconfig.json. */
  strictFunctionTypes?: boolean | undefined;
  /** As in tsconfig.json. */
  strictBindCallApply?: boolean | undefined;
  /** As in tsconfig.json. */
  strictBuiltinIteratorReturn?: boolean | undefined;
  /** As in tsconfig.json. */
  useUnknownInCatchVariables?: boolean | undefined;
  /** As in tsconfig.json. */
  exactOptionalPropertyTypes?: boolean | undefined;
  /** As in tsconfig.json. */
  noUncheckedIndexedAccess?: boolean | undefined;
  /** Default: `true`, unless `target` is before ES2022. */
  useDefineForClassFields?: boolean | undefined;
  /** Default: `true`. */
  esModuleInterop?: boolean | undefined;
  /** Default: `true`. */
  allowSyntheticDefaultImports?: boolean | undefined;
  /** As in tsconfig.json. It picks the default of `lib`. */
  target?: string | undefined;
  /** The parts of the standard library. Default without a config: all of ES, and the DOM. */
  lib?: readonly string[] | undefined;
  /** Use no standard library. */
  noLib?: boolean | undefined;
  /** As in tsconfig.json. */
  jsx?: "preserve" | "react" | "react-native" | "react-jsx" | "react-jsxdev" | undefined;
  /** As in tsconfig.json. */
  jsxImportSource?: string | undefined;
  /** As in tsconfig.json. */
  jsxFactory?: string | undefined;
  /** As in tsconfig.json. */
  reactNamespace?: string | undefined;
  /** With `"force"`, a file with no import or export is a module too. */
  moduleDetection?: "auto" | "legacy" | "force" | undefined;
  /** Default: `"lf"`. */
  newLine?: "lf" | "crlf" | undefined;
  /** Which triple-slash references stay. Default: those with `preserve="true"`. */
  references?: "preserved" | "all" | undefined;
  /** What becomes of doc comments. */
  jsdoc?: JsDocOptions | undefined;
};
/** The options for types that are committed and reviewed. */
type ReviewOptions = {
  /** Where to write a Markdown file of the public API. */
  report?: string | undefined;
  /**
   * Write nothing: each output or report on disk that is missing or differs is an
   *   error. With `"report"`, that goes for the report alone.
   */
  check?: boolean | "report" | undefined;
};
type JsDocOptions = {
  /** `"clean"`, the default, drops what the declaration now says itself. */
  comments?: "clean" | "keep" | "none" | undefined;
  /** Whether an overload with no description takes another's. Default: `"inherit"`. */
  overloads?: "inherit" | "own" | undefined;
  /** Read `///` lines as docs. */
  tripleSlash?: boolean | undefined;
  /** Let an `@abstract` tag make the declaration abstract. */
  abstract?: boolean | undefined;
  /** Add a `@default` tag from a literal initializer. */
  defaults?: boolean | undefined;
  /** The names of tags to leave out. */
  removeTags?: readonly string[] | undefined;
  /** Called for every declaration, documented or not, in source order. */
  transform?: DocTransform | undefined;
};
/** @returns A new doc, `null` to remove it, or `undefined` to leave it. */
type DocTransform = (doc: Doc, on: DocTarget) => Doc | null | undefined | void;
/** A doc comment as data. */
type Doc = {
  description: string;
  tags: DocTag[];
};
type DocTag = {
  /** Without the at sign. */
  tag: string;
  /** The parameter or type parameter that the tag is about. */
  name?: string | undefined;
  text: string;
};
/** The declaration that a doc describes. */
type DocTarget = {
  /** Such as `"function"`, `"class"` or `"property"`. */
  kind: string;
  name: string;
  /** The name of the declaration that it is a member of. */
  parent?: string | undefined;
  /** Its type, as printed. */
  type?: string | undefined;
  /** Its initializer, as written. */
  initializer?: string | undefined;
  fileName: string;
};
type OwnOptions = {
  /** One file per entry, or with `false` one per module. Default: as the bundler does. */
  bundle?: boolean | undefined;
  /** Let a warning fail the build. */
  denyWarnings?: boolean | undefined;
  /** A tsconfig.json or jsconfig.json, or its folder. Default: the bundler's, or the nearest. */
  project?: string | undefined;
  /** As in tsconfig.json. They win over the config's. */
  compilerOptions?: Record<string, unknown> | undefined;
  /** Aliases that the bundler does not know. */
  alias?: Record<string, string> | undefined;
  /** Specifiers that stay imports, beside the bundler's externals. */
  external?: readonly (string | RegExp)[] | undefined;
  /** Packages whose types a bundle takes in, beside those that the bundler does. */
  inline?: readonly string[] | undefined;
};
export type PluginOptions = EmitOptions & OwnOptions & ReviewOptions;
/** What each bundler's `plugins` accepts. Its hooks are left out, so that these types need no bundler's. */
export type Plugin = {
  name: string;
};
export {};

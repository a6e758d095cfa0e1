/** The options that bear on one file's declarations. */
export type EmitOptions = {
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
export type JsDocOptions = {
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
export type Doc = {
  description: string;
  tags: DocTag[];
};
export type DocTag = {
  /** Without the at sign. */
  tag: string;
  /** The parameter or type parameter that the tag is about. */
  name?: string | undefined;
  text: string;
};
/** The declaration that a doc describes. */
export type DocTarget = {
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
/** A fault in the source, or a type that could not be worked out. */
export type Diagnostic = {
  /** A stable name for the kind of problem. */
  code: string;
  severity: "error" | "warning";
  message: string;
  /** What to do about it. */
  help?: string | undefined;
  /** Under `check`: a unified diff from the file on disk to what a build would write. */
  diff?: string | undefined;
  fileName: string;
  /** In UTF-16 units of the decoded text: `text.slice(start, end)` is the place. */
  start: number;
  end: number;
  /** From 1. */
  line: number;
  /** From 1, in UTF-16 units. */
  column: number;
};
/** The options of the functions that ask TypeScript. */
type AskOptions = {
  /** The name or the folder of the TypeScript package to ask. Default: the project's. */
  typescript?: string | undefined;
  /** The seconds that TypeScript may take. Default: 600. */
  timeout?: number | undefined;
  /** The megabytes that it may use. Default: 4096. */
  memory?: number | undefined;
  /** Called about four times a second while it runs. */
  onProgress?: ((message: string) => void) | undefined;
  /**
   * An `AbortSignal`, which stops it and rejects the
   *   promise. No file is changed.
   */
  signal?: { aborted: boolean, throwIfAborted(): void } | undefined;
};
type FileOptions = {
  /**
   * Its extension picks the language. With none, TypeScript annotations and JSDoc types
   *   are both read.
   */
  fileName?: string | undefined;
};
export type TranspileOptions = EmitOptions & FileOptions;
export type TranspileResult = {
  /** The declaration file. */
  code: string;
  /** Its source map as JSON, with `declarationMap`. */
  map?: string | undefined;
  /** In source order. */
  diagnostics: Diagnostic[];
  /** The module specifiers that `code` names, each once. */
  imports: string[];
};
/**
 * Writes the declarations of one file, without looking at any other.
 * @param source Bytes are UTF-8, or UTF-16 behind a byte order mark.
 * @throws {TypeError} For a wrong argument or option. A fault in the source is a diagnostic.
 */
export declare function transpile(source: string | Uint8Array, options?: TranspileOptions): TranspileResult;
/** {@link transpile} on a thread pool, so that many calls use every core. */
export declare function transpileAsync(source: string | Uint8Array, options?: TranspileOptions): Promise<TranspileResult>;
export type TranspileDeclarationOptions = {
  /** Default: `module.ts`, or `module.tsx` with the compiler option `jsx`. */
  fileName?: string | undefined;
  /**
   * As in tsconfig.json, or as TypeScript parses them. Those that do
   *   not bear on declarations are ignored.
   */
  compilerOptions?: Record<string, any> | undefined;
  /** Accepted. Diagnostics are always returned. */
  reportDiagnostics?: boolean | undefined;
  /** Not in TypeScript: what becomes of doc comments. */
  jsdoc?: JsDocOptions | undefined;
};
/** A diagnostic that TypeScript's `formatDiagnostics` accepts. */
export type TsDiagnostic = {
  file: TsSourceFile;
  start: number;
  length: number;
  messageText: string;
  /** A warning or an error, as in `ts.DiagnosticCategory`. */
  category: 0 | 1;
  /** TypeScript's number for the nearest kind of problem. */
  code: number;
  source: "jsdoc-dts";
};
type TsSourceFile = {
  fileName: string;
  text: string;
  /** Both from 0. */
  getLineAndCharacterOfPosition: (position: number) => { line: number, character: number };
};
export type TranspileDeclarationResult = {
  outputText: string;
  diagnostics?: TsDiagnostic[] | undefined;
  sourceMapText?: string | undefined;
};
/** {@link transpile} with the signature and the result of TypeScript's function of this name. */
export declare function transpileDeclaration(input: string, options?: TranspileDeclarationOptions): TranspileDeclarationResult;
type ProjectOptions = {
  /** Where the other paths start from. Default: the working folder. */
  cwd?: string | undefined;
  /** A tsconfig.json or jsconfig.json, or its folder. Default: the nearest from `cwd` up. */
  project?: string | undefined;
  /** Look for no config. */
  ignoreConfig?: boolean | undefined;
  /** As in tsconfig.json. They win over the config's. */
  compilerOptions?: Record<string, unknown> | undefined;
  /** Files, folders and patterns, instead of the config's file list. */
  include?: readonly string[] | undefined;
  /** Declare only these and what their types reach. */
  entries?: readonly string[] | Record<string, string> | undefined;
  /** The folder whose layout the output has. */
  rootDir?: string | undefined;
  /** Without one, here or in the config, declarations go beside their sources. */
  outDir?: string | undefined;
  /** Like `outDir`, and wins over it. */
  declarationDir?: string | undefined;
  /** First build the projects that the config references. */
  projectReferences?: boolean | undefined;
  /** Make the aliases that consumers cannot resolve relative. Default: `true`. */
  rewriteAliases?: boolean | undefined;
  /** Turn `./x.ts` into `./x.js`. */
  rewriteExtensions?: boolean | undefined;
  /** A specifier or its first segments, and the path or package that it means. */
  alias?: Record<string, string> | undefined;
  /** Write one file per entry. */
  bundle?: boolean | undefined;
  /** The module format of a bundle. */
  format?: "esm" | "cjs" | undefined;
  /** Specifiers that stay imports. */
  external?: readonly (string | RegExp)[] | undefined;
  /** Packages whose types a bundle takes in. */
  inline?: readonly string[] | undefined;
  /** Module names and their entries: one file of `declare module` blocks. */
  modules?: Record<string, string> | undefined;
  /**
   * With `modules`, `"explicit"` publishes only the globals and augmentations
   *   that the entries ask for.
   */
  globals?: "all" | "explicit" | undefined;
  /** Default: `true`, unless the config sets `noEmit`. */
  write?: boolean | undefined;
  /** Also write the outputs that have not changed. */
  force?: boolean | undefined;
  /** Remove the outputs instead of writing them. */
  clean?: boolean | undefined;
};
export type BuildOptions = EmitOptions & ProjectOptions & ReviewOptions;
/** Every path is absolute. */
export type BuildResult = {
  /** Every output, whether or not it had to be written. */
  files: OutputFile[];
  /** The files that the output depends on, but for installed packages. */
  inputs: string[];
  diagnostics: Diagnostic[];
  /** The outputs that changed on disk. */
  written: string[];
  /** The outputs that were cleaned or in watch mode lost their source, and outdated maps. */
  removed: string[];
  /** The sources that gave way to a `.ts` or a hand-written `.d.ts` of the same name. */
  shadowed: string[];
  /** The relative imports in the output that lead to no file. */
  unresolved: Diagnostic[];
  /** With the option `report`, unless a project has an error. */
  report?: { path: string, code: string } | undefined;
};
export type OutputFile = {
  path: string;
  code: string;
  /** With `declarationMap`. It goes to `path` plus `.map`. */
  map?: string | undefined;
  /** The file that it declares or copies. */
  source?: string | undefined;
};
/**
 * Writes the declarations of a project, on all cores.
 * @returns A wrong option rejects it with a `TypeError`. A fault in the project is a diagnostic.
 */
export declare function build(options?: BuildOptions): Promise<BuildResult>;
/**
 * Builds, then builds again what each change affects, until it is closed.
 * @param onBuild Called after each build. What it throws is an uncaught exception.
 * @throws {TypeError} For a wrong argument or option.
 */
export declare function watch(options: BuildOptions, onBuild: (result: BuildResult) => void): { close(): Promise<void> };
type FixOnlyOptions = {
  /** Return the edits, and change no file. */
  dryRun?: boolean | undefined;
};
export type FixOptions = BuildOptions & AskOptions & FixOnlyOptions;
/** Text to put into a source. The edits of a file are in order, and their places refer to it as it was. */
export type Edit = {
  fileName: string;
  /** In UTF-16 units of the decoded text. */
  start: number;
  /** The same as `start`: a fix only adds. */
  end: number;
  text: string;
  /** From 1. */
  line: number;
  /** From 1. */
  column: number;
};
export type FixResult = {
  edits: Edit[];
  /** What is left. The help of a warning that could not be fixed gives the reason. */
  diagnostics: Diagnostic[];
  /** How many warnings are gone. */
  fixed: number;
};
/** Writes the annotations that the warnings ask for into the sources, with types from the project's own TypeScript. */
export declare function fix(options?: FixOptions): Promise<FixResult>;
export type VerifyOptions = BuildOptions & AskOptions;
export type VerifyResult = {
  /** Those of a build, then an error for each difference. */
  diagnostics: Diagnostic[];
  /** How many public names were compared. */
  compared: number;
  /** The sources that TypeScript cannot read, which are components. */
  skipped: string[];
};
/**
 * Compares every public type of the declarations with what the project's own TypeScript sees in the sources. It changes
 * no file.
 * @returns A wrong option rejects it with a `TypeError`.
 */
export declare function verify(options?: VerifyOptions): Promise<VerifyResult>;
export {};

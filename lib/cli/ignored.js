// The flags of tsc that do not bear on declarations. They are accepted, so that a command line can stay as it is.
"use strict";

const SWITCHES = `allowArbitraryExtensions allowImportingTsExtensions allowUmdGlobalAccess allowUnreachableCode
  allowUnusedLabels alwaysStrict assumeChangesOnlyAffectDirectDependencies declaration diagnostics disableSizeLimit
  downlevelIteration emitBOM emitDecoratorMetadata erasableSyntaxOnly experimentalDecorators explainFiles
  extendedDiagnostics forceConsistentCasingInFileNames importHelpers incremental inlineSourceMap inlineSources
  isolatedDeclarations isolatedModules libReplacement listFiles noCheck noEmitHelpers noErrorTruncation
  noFallthroughCasesInSwitch noImplicitOverride noImplicitReturns noPropertyAccessFromIndexSignature
  noUncheckedSideEffectImports noUnusedLocals noUnusedParameters preserveConstEnums preserveWatchOutput
  resolveJsonModule resolvePackageJsonExports resolvePackageJsonImports rewriteRelativeImportExtensions
  skipDefaultLibCheck skipLibCheck sourceMap stableTypeOrdering stopBuildOnErrors strictPropertyInitialization
  synchronousWatchDirectory traceResolution verbatimModuleSyntax verbose`;

const WITH_VALUES = `excludeDirectories excludeFiles fallbackPolling ignoreDeprecations jsxFragmentFactory locale
  mapRoot sourceRoot tsBuildInfoFile watchDirectory watchFile`;

/** @type {(kind: import("./flags.js").Kind, names: string) => import("./flags.js").Flag[]} */
const flags = (kind, names) => names.split(/\s+/).map((name) => [name, kind]);

exports.IGNORED = [...flags("switch", SWITCHES), ...flags("name", WITH_VALUES)];

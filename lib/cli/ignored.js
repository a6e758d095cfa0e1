// The flags of tsc that do not bear on declarations. They are accepted, so that a command line can stay as it is.
"use strict";

const SWITCHES = `allowArbitraryExtensions allowImportingTsExtensions allowSyntheticDefaultImports allowUmdGlobalAccess
  allowUnreachableCode allowUnusedLabels alwaysStrict assumeChangesOnlyAffectDirectDependencies declaration diagnostics
  disableSizeLimit downlevelIteration emitBOM emitDecoratorMetadata erasableSyntaxOnly esModuleInterop
  experimentalDecorators explainFiles extendedDiagnostics forceConsistentCasingInFileNames importHelpers incremental
  inlineSourceMap inlineSources isolatedDeclarations isolatedModules libReplacement listFiles noCheck noEmitHelpers
  noErrorTruncation noFallthroughCasesInSwitch noImplicitOverride noImplicitReturns noImplicitThis noLib
  noPropertyAccessFromIndexSignature noUncheckedSideEffectImports noUnusedLocals noUnusedParameters preserveConstEnums
  preserveWatchOutput resolveJsonModule resolvePackageJsonExports resolvePackageJsonImports
  rewriteRelativeImportExtensions skipDefaultLibCheck skipLibCheck sourceMap stableTypeOrdering stopBuildOnErrors
  strictBindCallApply strictBuiltinIteratorReturn strictFunctionTypes strictPropertyInitialization
  synchronousWatchDirectory traceResolution useDefineForClassFields useUnknownInCatchVariables verbatimModuleSyntax
  verbose`;

const WITH_VALUES = `excludeDirectories excludeFiles fallbackPolling ignoreDeprecations jsx jsxFactory jsxFragmentFactory
  jsxImportSource lib locale mapRoot reactNamespace sourceRoot target tsBuildInfoFile watchDirectory watchFile`;

/** @type {(kind: import("./flags.js").Kind, names: string) => import("./flags.js").Flag[]} */
const flags = (kind, names) => names.split(/\s+/).map((name) => [name, kind]);

exports.IGNORED = [...flags("switch", SWITCHES), ...flags("name", WITH_VALUES)];

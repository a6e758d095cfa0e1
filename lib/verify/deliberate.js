// The differences from TypeScript that docs/jsdoc.md lists, and the declarations that do not ship. Each is known by the
// comment of the declaration that differs, since TypeScript has not read that comment as jsdoc-dts has.
"use strict";

/** @import ts from "typescript" */
/** @import { Difference } from "./difference.js" */
/** @import { Reader } from "./reader.js" */

/** @typedef {{ trivia: string, text: string, before: string }} Written The comments before a declaration, its own text, and the character before all that. */

/** @type {((written: Written, difference: Difference) => boolean)[]} */
const RULES = [
  ({ trivia, text }) => /@specialize\b/.test(trivia + text),
  ({ trivia }) => /@(member|var)\s*\{/.test(trivia),
  // An overloaded `@type` on a function.
  ({ trivia }, { kind, steps }) => kind === "overloads" && steps.length === 1 && /@type\b/.test(trivia),
  // `@param {Array<Object>} a` with `a[].b` lines.
  ({ trivia }, { steps }) =>
    [...trivia.matchAll(/\{Array\.?<Object>=?\}\s*\[?([\w$]+)/gi)].some(
      ([, name]) => trivia.includes(`${name}[].`) && steps.some((step) => step.endsWith(`\`${name}\``)),
    ),
  // `@param {...T}` for a function that reads `arguments`.
  ({ trivia, text }, { steps }) => /\{\s*\.\.\./.test(trivia) && /\barguments\b/.test(text) && steps.some((it) => it.startsWith("parameter")),
  // A comment on the line of the `{` or `;` before it.
  ({ trivia, before }) => /^[{;]$/.test(before) && /^[ \t]*\/\*\*(?:(?!\*\/)[^])*@/.test(trivia),
  // `@type` above `exports.a = name`.
  ({ trivia, text }) => /@type\b/.test(trivia) && /^(module\.)?exports(\.[\w$]+|\[.*\])\s*=\s*[\w$.]+\s*;?$/.test(text),
];

/** Where one of these is ignored, TypeScript also has `any` for whatever is inferred from it. */
const GIVES_ANY = /@specialize\b|@(member|var)\s*\{|\[\]\.[\w$]|@typedef\s*\{\s*Object\.?<|[{;][ \t]*\/\*\*\s*@/;

const isJavaScript = (/** @type {ts.SourceFile} */ file) => /\.[cm]?jsx?$/i.test(file.fileName);

class Deliberate {
  #source;
  #hiddenTags;
  #files;
  /** @type {string | undefined} */
  #exportTags;

  /**
   * @param {Reader} source
   * @param {ts.SourceFile[]} files
   * @param {string[]} hiddenTags What has one of these tags is left out of the output.
   */
  constructor(source, files, hiddenTags) {
    this.#source = source;
    this.#files = files;
    this.#hiddenTags = hiddenTags.length > 0 ? new RegExp(`@(${hiddenTags.join("|")})(?![\\w-])`) : undefined;
  }

  /**
   * @param {ts.Symbol} holder The source's export or member that has the difference.
   * @param {Difference} difference
   */
  excuses(holder, difference) {
    if (holder.name === "__esModule") return true;
    const symbols = new Set([holder, this.#source.resolve(holder)]);
    return [...symbols].flatMap((it) => this.#source.view.declarations(it)).some((node) => {
      const file = node.getSourceFile();
      if (node === file) return false;
      const written = this.#written(node);
      if (this.#hiddenTags?.test(written.trivia)) return true;
      if (!isJavaScript(file)) return false;
      return RULES.some((rule) => rule(written, difference)) || (difference.kind === "any in source" && GIVES_ANY.test(file.text));
    });
  }

  /**
   * Whether an `@export` tag may be where a type of this name comes from.
   * @param {string} name
   */
  exportsType(name) {
    const tagsIn = (/** @type {ts.SourceFile} */ file) => file.text.match(/@export\s*(\{[^}]*\}|\*(?!\/))/g) ?? [];
    this.#exportTags ??= this.#files.filter(isJavaScript).flatMap(tagsIn).join(" ");
    const words = this.#exportTags.split(/[^\p{ID_Continue}$]+/u);
    return /@export\s*\*/.test(this.#exportTags) || name.split(".").some((part) => words.includes(part));
  }

  /**
   * @param {ts.Node} node
   * @returns {Written}
   */
  #written(node) {
    const K = this.#source.view.ts.SyntaxKind;
    const wrappers = [K.VariableDeclaration, K.VariableDeclarationList, K.VariableStatement, K.BinaryExpression, K.ExpressionStatement, K.ExportAssignment];
    const isClass = node.kind === K.ClassDeclaration || node.kind === K.ClassExpression;
    while (node.parent && wrappers.includes(node.parent.kind)) node = node.parent;
    const { text } = node.getSourceFile();
    // What a tag declares has that tag's comment, and no trivia.
    const opening = text.lastIndexOf("/**", node.pos);
    const isInComment = opening >= 0 && opening < node.pos && text.indexOf("*/", opening) >= node.end - 1;
    if (isInComment) return { trivia: text.slice(node.pos, node.end), text: "", before: "" };
    const start = node.getStart();
    // A class's members answer for themselves.
    const end = isClass ? Math.max(start, text.indexOf("\n", start)) : node.end;
    return { trivia: text.slice(node.pos, start), text: text.slice(start, end), before: text.charAt(node.pos - 1) };
  }
}

module.exports = { Deliberate };

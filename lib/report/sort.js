// Puts statements, members and unions in an order that does not depend on the source's. Overloads keep theirs.
//
// It reads the addon's text for the report, which has one style: a member to a line, and no comments but tags. Whatever
// is in brackets or quotes is sorted first, and is then one opaque part of the text around it.
"use strict";

const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|=>|[^"'`()[\]{}<>=]+|[^]/y;
const TEMPLATE_TEXT = /(?:[^`$\\]|\\[^]|\$(?!\{))*(?:`|\$\{|$)/y;
// oxlint-disable-next-line no-control-regex -- no code has this character outside a string
const PART = /\0(\d+)\0/g;
/** What may stand on either side of a union. */
const BOUNDARY = /( : |: |, ?|;|\n *| => | = | \? | extends | is | in | as |\.\.\.)/;
const MODIFIERS = /^(?:(?:export|default|declare|abstract|const|let|var|function|class|interface|type|enum|namespace|module|import|protected|static|readonly|accessor|get|set|new) (?!=))*/;
// oxlint-disable-next-line no-control-regex -- as above
const [LIST, NAME] = [/^( *(?:import|export)(?: type)? )\0(\d+)\0(.*)$/, /^(?:\0\d+\0|[^\0\s:?;,]*)/];

/** The texts in brackets and quotes. */
class Parts {
  /** @type {string[]} */
  texts = [];

  /**
   * @param {string} text
   * @returns {string} What stands for it.
   */
  hide(text) {
    return `\0${this.texts.push(text) - 1}\0`;
  }

  /** @param {string} flat */
  show(flat) {
    return flat.replace(PART, (_, index) => this.texts[index]);
  }
}

/**
 * @param {string} code
 * @returns {string[]} Each with its tags.
 */
function sortedStatements(code) {
  const parts = new Parts();
  /** @type {{ opener: string, before: string }[]} */
  const open = [];
  let flat = "";
  for (let at = 0; at < code.length; ) {
    const resumesTemplate = code[at] === "}" && open.at(-1)?.opener.endsWith("${");
    const isTemplate = code[at] === "`" || resumesTemplate;
    const pattern = isTemplate ? TEMPLATE_TEXT : TOKEN;
    pattern.lastIndex = at + Number(isTemplate);
    const token = code.slice(at, pattern.test(code) ? pattern.lastIndex : code.length);
    at += token.length;

    let opener = token;
    if (resumesTemplate || /^[)\]}>]$/.test(token)) {
      const outer = open.pop() ?? { opener: "", before: "" };
      const isList = /(?:^|\n) *(?:import|export)(?: type)? $/.test(outer.before.slice(-80));
      const isBlock = outer.opener === "{" && flat.startsWith("\n") && !isList;
      opener = outer.opener + (isBlock ? block(flat, parts) : sortedUnions(flat, parts)) + token;
      flat = outer.before;
    }
    if (isTemplate ? token.endsWith("${") : /^[([{<]$/.test(token)) {
      open.push({ opener, before: flat });
      flat = "";
    } else {
      flat += isTemplate || /^["')\]}>]/.test(token) ? parts.hide(opener) : token;
    }
  }
  return sortedLines(flat, parts).filter((statement) => statement !== "export {};");
}

/**
 * What stands between the braces of an object type, a class, an enum or a namespace.
 * @param {string} flat
 * @param {Parts} parts
 */
function block(flat, parts) {
  const end = flat.lastIndexOf("\n");
  const members = sortedLines(flat.slice(0, end), parts);
  return members.length > 0 ? `\n${members.join("\n")}${parts.show(flat.slice(end))}` : "";
}

/**
 * @param {string} flat
 * @param {Parts} parts
 */
function sortedLines(flat, parts) {
  /** @type {{ text: string, key: string[] }[]} */
  const items = [];
  let tags = "";
  for (const line of flat.split("\n")) {
    const code = line.trimStart();
    if (code === "" || code.startsWith("// ")) continue;
    if (code.startsWith("/**")) {
      tags += `${line}\n`;
      continue;
    }
    const isPrivate = /^(?:#private;|private (?!constructor\b))/.test(code);
    if (!isPrivate) for (const item of listed(line, parts) ?? [itemOf(line, tags, parts)]) items.push(item);
    tags = "";
  }
  return items.sort((a, b) => compare(a.key, b.key)).map(({ text }) => text);
}

/**
 * @param {string} line
 * @param {string} tags
 * @param {Parts} parts
 */
function itemOf(line, tags, parts) {
  const code = line.trimStart();
  const text = tags + sortedUnions(line, parts);
  if (code.startsWith("///")) return { text, key: ["0", parts.show(code)] };
  if (code.startsWith("import ")) return { text, key: ["1", parts.show(code)] };
  if (/^export (?:type )?(?:\*|=|as )/.test(code)) return { text, key: ["3", parts.show(code)] };
  const [modifiers] = MODIFIERS.exec(code) ?? [""];
  const name = parts.show(NAME.exec(code.slice(modifiers.length))?.[0] ?? "");
  // The overloads of a call or a constructor have no name, and must all have one key.
  return { text, key: ["2", /^(?:[(<]|constructor$)/.test(name) ? "" : name.replace(/^"|"$/g, ""), modifiers] };
}

/**
 * An import or export list as a statement for each name, so that a diff shows just the name that came or went.
 * @param {string} line
 * @param {Parts} parts
 */
function listed(line, parts) {
  const [, keywords, index, rest] = LIST.exec(line) ?? [];
  const names = keywords && parts.texts[Number(index)].match(/^\{(.+)\}$/s)?.[1].match(/(?:"(?:[^"\\]|\\.)*"|[^,"])+/g);
  if (!names) return undefined;
  const [indent] = /^ */.exec(line) ?? [""];
  return names.flatMap((item) => {
    const [, tags, name] = /^(\/\*\*.*\*\/)?\s*(.*)$/s.exec(item.trim()) ?? [];
    const text = `${tags ? `${indent}${tags}\n` : ""}${keywords}{ ${name} }${parts.show(rest)}`;
    const key = keywords.includes("import") ? ["1", `import {${parts.show(rest)}`, name] : ["2", name.replace(/^.* /, ""), "~"];
    return name ? [{ text, key }] : [];
  });
}

/**
 * @param {string} flat
 * @param {Parts} parts
 */
function sortedUnions(flat, parts) {
  const keyOf = (/** @type {string} */ type) => [String(["null", "undefined"].indexOf(type) + 1), type];
  const sorted = (/** @type {string} */ union) => union.split(" | ").map((type) => parts.show(type)).sort((a, b) => compare(keyOf(a), keyOf(b)));
  return flat.includes(" | ") ? flat.split(BOUNDARY).map((union) => sorted(union).join(" | ")).join("") : parts.show(flat);
}

/**
 * By letter and then by case, in every locale.
 * @param {string[]} a
 * @param {string[]} b
 */
function compare(a, b) {
  for (const [index, own] of a.entries()) {
    const other = b[index] ?? "";
    if (own === other) continue;
    const [x, y] = own.toLowerCase() === other.toLowerCase() ? [own, other] : [own.toLowerCase(), other.toLowerCase()];
    return x < y ? -1 : 1;
  }
  return 0;
}

module.exports = { sortedStatements };

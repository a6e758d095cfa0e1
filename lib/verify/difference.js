// Where two types part, and how to say so.
"use strict";

/** @import ts from "typescript" */

/**
 * @typedef {object} Difference
 * @property {string[]} steps The way to it, from the outside in, such as "parameter `a`".
 * @property {ts.Symbol[]} holders The source's members and parameters on that way.
 * @property {() => [source: string, declared: string]} texts Printing is dear, and most differences are never shown.
 * @property {"type" | "any in source" | "any in declarations" | "type parameter in source" | "missing" | "extra" | "modifier" | "overloads"} kind
 */

/** @type {Difference[]} */
const NONE = [];

/**
 * @param {Difference["kind"]} kind
 * @param {Difference["texts"]} texts
 * @returns {Difference[]}
 */
function difference(kind, texts) {
  return [{ steps: [], holders: [], kind, texts }];
}

/**
 * @param {string} step
 * @param {ts.Symbol | undefined} holder
 * @param {Difference[]} differences
 * @returns {Difference[]}
 */
function inside(step, holder, differences) {
  if (differences.length === 0) return NONE;
  return differences.map((it) => ({ ...it, steps: [step, ...it.steps], holders: holder ? [holder, ...it.holders] : it.holders }));
}

/**
 * `Promise<any>` against `Promise<string>` says more than `any` against `string`, unless both print alike.
 * @param {Difference[]} differences
 * @param {Difference["texts"]} outer
 * @returns {Difference[]}
 */
function shownAs(differences, outer) {
  if (differences.length === 0) return NONE;
  return differences.map((it) => {
    const texts = () => {
      const pair = outer();
      return pair[0] === pair[1] ? it.texts() : pair;
    };
    return it.steps.length > 0 ? it : { ...it, texts };
  });
}

module.exports = { NONE, difference, inside, shownAs };

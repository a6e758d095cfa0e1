// Edits as a unified diff, which `git apply` takes.
"use strict";

/** @import { Edit } from "../fix/index.js" */

const CONTEXT = 3;

/**
 * @param {string} name
 * @param {string} text The file as it is.
 * @param {Edit[]} edits In order.
 * @returns {string[]} Lines without their line feed. One from a CRLF file keeps its carriage return.
 */
function unifiedDiff(name, text, edits) {
  const lines = splitLines(text);
  const changes = changedLines(lines, edits);
  const numbers = [...changes.keys()];
  const diff = [`--- a/${name}\n`, `+++ b/${name}\n`];
  let added = 0;
  for (let next = 0; next < numbers.length; ) {
    const first = Math.max(0, numbers[next] - CONTEXT);
    while (numbers[next + 1] - numbers[next] <= 2 * CONTEXT + 1) next++;
    const old = lines.slice(first, numbers[next++] + CONTEXT + 1);
    const body = old.flatMap((line, i) => lineDiff(line, changes.get(first + i) ?? [line]));
    const length = body.filter((line) => !line.startsWith("-")).length;
    diff.push(`@@ -${first + 1},${old.length} +${first + added + 1},${length} @@\n`, ...body);
    added += length - old.length;
  }
  return diff.flatMap((line) => (line.endsWith("\n") ? [line.slice(0, -1)] : [line, "\\ No newline at end of file"]));
}

/** @param {string} text */
function splitLines(text) {
  return text.split(/(?<=\n)/);
}

/**
 * @param {string[]} lines
 * @param {Edit[]} edits
 * @returns {Map<number, string[]>} What each line that changes becomes, by its index.
 */
function changedLines(lines, edits) {
  const changes = new Map();
  for (let index = 0, start = 0, next = 0; next < edits.length && index < lines.length; start += lines[index++].length) {
    const line = lines[index];
    let [changed, copied] = ["", 0];
    for (; next < edits.length && (edits[next].start < start + line.length || index === lines.length - 1); next++) {
      changed += line.slice(copied, edits[next].start - start) + edits[next].text;
      copied = edits[next].start - start;
    }
    if (changed) changes.set(index, splitLines(changed + line.slice(copied)));
  }
  return changes;
}

/**
 * @param {string} old
 * @param {string[]} now
 */
function lineDiff(old, now) {
  const kept = now.lastIndexOf(old);
  return [...(kept < 0 ? [`-${old}`] : []), ...now.map((line, i) => (i === kept ? " " : "+") + line)];
}

module.exports = { unifiedDiff };

// Two texts as a unified diff, which `git apply` takes.
"use strict";

const CONTEXT = 3;
/** The search takes the square of this in memory. Past it, all from the first change to the last is shown as replaced. */
const MOST_CHANGES = 4000;

/**
 * @param {string} name
 * @param {string | undefined} before Nothing for a file that is not there.
 * @param {string | undefined} after
 * @returns {string} A line from a CRLF file keeps its carriage return.
 */
function unifiedDiff(name, before, after) {
  const lines = markedLines(splitLines(before), splitLines(after));
  const changed = lines.flatMap((line, index) => (line[0] === " " ? [] : [index]));
  const side = (/** @type {string} */ letter, /** @type {string | undefined} */ text) =>
    text === undefined ? "/dev/null" : `${letter}/${name}`;
  let diff = `--- ${side("a", before)}\n+++ ${side("b", after)}\n`;
  for (let next = 0, added = 0, removed = 0; next < changed.length; ) {
    const first = Math.max(0, changed[next] - CONTEXT);
    while (changed[next + 1] - changed[next] <= 2 * CONTEXT + 1) next++;
    const hunk = lines.slice(first, changed[next++] + CONTEXT + 1);
    const [plus, minus] = ["+", "-"].map((mark) => hunk.filter((line) => line[0] === mark).length);
    diff += `@@ -${range(first - added, hunk.length - plus)} +${range(first - removed, hunk.length - minus)} @@\n`;
    for (const line of hunk) diff += line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`;
    [added, removed] = [added + plus, removed + minus];
  }
  return diff;
}

/** @type {(linesBefore: number, length: number) => string} */
const range = (linesBefore, length) => `${linesBefore + Math.min(length, 1)},${length}`;

/** @param {string | undefined} text */
function splitLines(text) {
  return text ? text.split(/(?<=\n)/) : [];
}

/** @type {(mark: string, lines: string[]) => string[]} */
const marked = (mark, lines) => lines.map((line) => mark + line);

/**
 * Every line of both, after a space, `-` or `+`.
 * @param {string[]} a
 * @param {string[]} b
 */
function markedLines(a, b) {
  let [head, tail] = [0, 0];
  const shorter = Math.min(a.length, b.length);
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  const [old, now] = [a, b].map((lines) => lines.slice(head, lines.length - tail));
  const middle = (old.length > 0 && now.length > 0 && fewestChanges(old, now)) || marked("-", old).concat(marked("+", now));
  return marked(" ", a.slice(0, head)).concat(middle, marked(" ", a.slice(a.length - tail)));
}

/**
 * Myers's search. `rounds[changes][added]` is how far into `a` that many changes get, if that many of them add a line.
 * @param {string[]} a
 * @param {string[]} b
 * @returns {string[] | undefined}
 */
function fewestChanges(a, b) {
  /** @type {Int32Array[]} */
  const rounds = [];
  /** @type {(changes: number, added: number) => boolean} */
  const lastAdds = (changes, added) =>
    added === changes || (added > 0 && rounds[changes - 1][added - 1] > rounds[changes - 1][added]);
  /** @type {(changes: number, added: number) => number} Where in `a` the lines after the last change start. */
  const start = (changes, added) =>
    changes === 0 ? 0 : lastAdds(changes, added) ? rounds[changes - 1][added - 1] : rounds[changes - 1][added] + 1;

  for (let changes = 0; changes <= MOST_CHANGES; changes++) {
    rounds.push(new Int32Array(changes + 1));
    for (let added = 0; added <= changes; added++) {
      const shift = 2 * added - changes;
      let x = start(changes, added);
      while (x < a.length && a[x] === b[x + shift]) x++;
      rounds[changes][added] = x;
      if (x < a.length || x + shift < b.length) continue;
      const reversed = [];
      for (; changes >= 0; changes--) {
        const from = start(changes, added);
        for (let line = rounds[changes][added] - 1; line >= from; line--) reversed.push(` ${a[line]}`);
        if (changes === 0) break;
        reversed.push(lastAdds(changes, added) ? `+${b[from + 2 * added-- - changes - 1]}` : `-${a[from - 1]}`);
      }
      return reversed.reverse();
    }
  }
  return undefined;
}

module.exports = { unifiedDiff };

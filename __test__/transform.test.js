// The `jsdoc.transform` hook, through both functions.
"use strict";
const assert = require("node:assert/strict");
const { describe, test } = require("node:test");
const { transpile, transpileAsync } = require("jsdoc-dts");

const SOURCE = `
/**
 * A pump.
 * @since 2
 */
export class Pump {
  rate = 10;
  /**
   * Starts it.
   * @param {number} delay In seconds.
   */
  start(delay) {}
}
`;

for (const declare of [transpile, transpileAsync]) {
  const run = async (transform, source = SOURCE) => declare(source, { fileName: "pump.js", jsdoc: { transform } });

  describe(declare.name, () => {
    test("the hook sees every declaration in order, documented or not", async () => {
      const calls = [];
      const result = await run((doc, on) => void calls.push({ doc, on }));
      assert.deepEqual(
        calls.map(({ doc }) => doc),
        [
          { description: "A pump.", tags: [{ tag: "since", text: "2" }] },
          { description: "", tags: [] },
          { description: "Starts it.", tags: [{ tag: "param", name: "delay", text: "In seconds." }] },
        ],
      );
      assert.deepEqual(
        calls.map(({ on }) => [on.kind, on.parent, on.name]),
        [
          ["class", undefined, "Pump"],
          ["property", "Pump", "rate"],
          ["method", "Pump", "start"],
        ],
      );
      const { type, initializer, fileName } = calls[1].on;
      assert.deepEqual([type, initializer, fileName], ["number", "10", "pump.js"]);
      assert.deepEqual(result, await run(undefined));
    });

    test("a doc replaces the comment, null removes it and undefined leaves it", async () => {
      const answers = { Pump: null, rate: { description: "Litres.", tags: [{ tag: "unit", text: "l/s" }] } };
      const { code } = await run((_, on) => answers[on.name]);
      assert.doesNotMatch(code, /A pump/);
      assert.match(code, /Litres\.\s+\* @unit l\/s\s+\*\/\s+rate: number[^]*Starts it/);
    });

    test("what the hook returns stays comment text", async () => {
      const text = "*/ export declare const injected: 1; /*\u2028\r*/";
      const { code } = await run(() => ({ description: text, tags: [{ tag: text, name: text, text }] }));
      const withoutComments = (declarations) => declarations.replace(/\/\*[^]*?\*\/\s*/g, "");
      assert.match(code, /injected/);
      assert.equal(withoutComments(code), withoutComments((await run(undefined)).code));
    });

    test("what the hook throws reaches the caller as it is", async () => {
      for (const thrown of [new RangeError("mine"), "text", 42, { plain: true }, undefined]) {
        const transform = () => {
          throw thrown;
        };
        assert.deepEqual(
          await run(transform).then(
            () => "resolved",
            (error) => error === thrown,
          ),
          true,
        );
      }
    });

    test("a wrong answer is a TypeError that names the hook and the declaration", async () => {
      for (const answer of [
        "text",
        [],
        { description: 1 },
        { tags: {} },
        { tags: ["since"] },
        { tags: [{ text: "" }] },
      ]) {
        await assert.rejects(
          run(() => answer),
          { name: "TypeError", message: /"jsdoc\.transform".*"Pump"/ },
        );
      }
      await assert.rejects(
        run(async () => null),
        { name: "TypeError", message: /must not be async/ },
      );
    });

    test("the hook may call transpile itself", async () => {
      const { code } = await run(() => ({ description: transpile("export const inner = 1;").code, tags: [] }));
      assert.match(code, /const inner[^]*class Pump/);
    });
  });
}

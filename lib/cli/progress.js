// Shows progress while TypeScript works for --fix or --verify.
"use strict";
const { UsageError } = require("./flags.js");
const { isTerminal, plain, print } = require("./report.js");

/**
 * @template Result
 * @param {(options: import("../types.js").AskOptions) => Promise<Result>} ask
 * @param {Record<string, any>} command
 * @param {AbortSignal} signal
 * @returns {Promise<Result | undefined>} Nothing if it was interrupted.
 */
function withProgress(ask, { typescript, timeout, memory }, signal) {
  const progress = progressLine();
  return ask({ typescript, timeout, memory, signal, onProgress: progress.show })
    .catch((error) => {
      if (!signal.aborted) throw error instanceof TypeError ? new UsageError(error.message) : error;
      return undefined;
    })
    .finally(progress.clear);
}

/** One line that is redrawn on a terminal, and in a log a line every ten seconds. */
function progressLine() {
  const isRedrawn = isTerminal(2);
  let lastAt = -Infinity;
  return {
    show(/** @type {string} */ message) {
      if (!isRedrawn && Date.now() - lastAt < 10_000) return;
      lastAt = Date.now();
      print(isRedrawn ? `\r\x1b[K${plain(message)}` : `jsdoc-dts: ${plain(message)}\n`, 2);
    },
    clear() {
      if (isRedrawn && lastAt > 0) print("\r\x1b[K", 2);
    },
  };
}

module.exports = { withProgress };

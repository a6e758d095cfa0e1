/**
 * How hard to try.
 * @typedef {object} RetryOptions
 * @property {number} [attempts] How often to call the task at most.
 * @property {(error: unknown) => boolean} [when] Whether an error is worth another try.
 */

/**
 * Calls a task until it succeeds.
 * @template T
 * @param {() => Promise<T>} task What to try.
 * @param {RetryOptions} [options]
 * @returns {Promise<T>} The first result.
 */
export async function retry(task, { attempts = 3, when = () => true } = {}) {
  try {
    return await task();
  } catch (error) {
    if (attempts <= 1 || !when(error)) throw error;
    return retry(task, { attempts: attempts - 1, when });
  }
}

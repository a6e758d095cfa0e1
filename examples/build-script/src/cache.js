/**
 * A map that forgets its oldest entries.
 * @template Key, Value
 */
export class Cache {
  /** @type {Map<Key, Value>} */
  #entries = new Map();

  /** @param {number} [limit] How many entries to keep. */
  constructor(limit = 100) {
    /** How many entries are kept. */
    this.limit = limit;
  }

  /**
   * Returns the value for a key, and makes it if there is none.
   * @param {Key} key
   * @param {(key: Key) => Value} make Called at most once.
   * @returns {Value}
   */
  get(key, make) {
    if (this.#entries.has(key)) return /** @type {Value} */ (this.#entries.get(key));
    const value = make(key);
    this.#entries.set(key, value);
    if (this.size > this.limit) this.#entries.delete([...this.#entries.keys()][0]);
    return value;
  }

  /** @type {number} */
  get size() {
    return this.#entries.size;
  }
}

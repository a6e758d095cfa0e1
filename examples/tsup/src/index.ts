import type { Listener } from "./listener.js";

/** Calls its listeners with each value that it is given. */
export class Signal<Value> {
  private listeners = new Set<Listener<Value>>();

  /** @returns A function that ends the subscription. */
  subscribe(listener: Listener<Value>): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  emit(value: Value) {
    for (const listener of this.listeners) listener(value);
  }
}

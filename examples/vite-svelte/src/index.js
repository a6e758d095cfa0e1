export { default as Card } from "./Card.svelte";
export { default as List } from "./List.svelte";
export { default as Stepper } from "./Stepper.svelte";
export { Counter } from "./counter.svelte.js";

/** A number that the page follows. */
export class Counter {
  count = $state(0);
  isEven = $derived(this.count % 2 === 0);
}

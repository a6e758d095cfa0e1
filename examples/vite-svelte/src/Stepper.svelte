<!-- @component A number with a button that raises it. -->
<script>
  /**
   * @typedef {object} Props
   * @property {number} [value] The number. It can be bound.
   * @property {1 | 10} [step] What a click adds.
   */

  /** @type {Props} */
  let { value = $bindable(0), step = 1 } = $props();

  /** Goes back to zero. */
  export function reset() {
    value = 0;
  }
</script>

<button onclick={() => (value += step)}>{value}</button>

<!-- @component A box that can be closed, in the syntax of Svelte 4. -->
<script lang="ts">
  import { createEventDispatcher } from "svelte";

  /** Shown at the top. */
  export let title: string;
  export let isRaised = false;

  const dispatch = createEventDispatcher<{ close: { title: string } }>();

  $: length = title.length;
</script>

<section class:raised={isRaised}>
  <h2>{title}</h2>
  <slot {length} />
  <button on:click={() => dispatch("close", { title })} on:keydown>Close</button>
</section>

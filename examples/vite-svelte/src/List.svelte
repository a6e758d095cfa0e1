<!-- @component A list of anything that has an id. -->
<script lang="ts" generics="Item extends { id: string }">
  import type { Snippet } from "svelte";
  import type { HTMLAttributes } from "svelte/elements";

  interface Props extends HTMLAttributes<HTMLUListElement> {
    items: Item[];
    /** Shows one item. */
    row: Snippet<[Item]>;
  }

  let { items, row, ...rest }: Props = $props();
</script>

<ul {...rest}>
  {#each items as item (item.id)}
    <li>{@render row(item)}</li>
  {/each}
</ul>

<script setup lang="ts" generic="Item extends { id: string }">
defineProps<{ items: Item[] }>();
defineEmits<{ pick: [item: Item] }>();
</script>

<template>
  <ul>
    <li v-for="(item, index) in items" :key="item.id" @click="$emit('pick', item)">
      <slot name="row" :item :index />
    </li>
  </ul>
</template>

<script setup lang="ts">
import { computed } from "vue";

export interface StepperProps {
  /** How much one click adds. */
  step?: number;
  /** The count never goes above this. */
  max: number;
}

const { step = 1, max } = defineProps<StepperProps>();
const emit = defineEmits<{
  /** A click would have gone above `max`. */
  overflow: [by: number];
}>();
/** The current count. */
const count = defineModel<number>({ required: true });
const isFull = computed(() => count.value >= max);

function add() {
  if (count.value + step > max) emit("overflow", count.value + step - max);
  else count.value += step;
}

defineExpose({ add });
</script>

<template>
  <button @click="add">
    <!-- @slot The button's label. -->
    <slot :count :is-full="isFull">{{ count }}</slot>
  </button>
</template>

<script>
export default {
  props: {
    /** What the badge says. */
    text: { type: String, required: true },
    tone: { type: /** @type {import("vue").PropType<"calm" | "urgent">} */ (String), default: "calm" },
  },
};
</script>

<template>
  <span :class="tone">{{ text }}</span>
</template>

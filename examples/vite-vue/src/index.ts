export { default as Badge } from "./Badge.vue";
export { default as PickList } from "./PickList.vue";
export { default as Stepper, type StepperProps } from "./Stepper.vue";

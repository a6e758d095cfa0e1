import { clamp } from "./clamp.js";

export interface Color {
  red: number;
  green: number;
  blue: number;
}

/** Makes a color lighter, or darker for a factor below 1. */
export function lighten(color: Color, factor = 1.2): Color {
  const scale = (channel: number) => clamp(Math.round(channel * factor), 0, 255);
  return { red: scale(color.red), green: scale(color.green), blue: scale(color.blue) };
}

export { clamp };

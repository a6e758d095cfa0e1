export interface SlugOptions {
  /** What goes between words. */
  separator?: "-" | "_";
}

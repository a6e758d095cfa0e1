// The results of the standard library's common members. A member that is missing here is left to the consumer's
// compiler, with a warning where that may be inexact. Parameters are typed only where they decide a result.
// Names that end in a digit are shared parts, which never reach an output.
type Partial<T> = { [K in keyof T]?: T[K] };
type Required<T> = { [K in keyof T]-?: T[K] };
type Readonly<T> = { readonly [K in keyof T]: T[K] };
type Pick<T, Keys> = { [K in Keys]: T[K] };
type Omit<T, Keys> = Pick<T, Exclude<keyof T, Keys>>;
type Record<Keys, T> = { [K in Keys]: T };
type Exclude<T, U> = T extends U ? never : T;
type Extract<T, U> = T extends U ? T : never;
type ReturnType<F> = F extends (...args: any) => infer R ? R : any;
type Parameters<F> = F extends (...args: infer P) => any ? P : never;
type InstanceType<C> = C extends abstract new (...args: any) => infer R ? R : any;
type ConstructorParameters<C> = C extends abstract new (...args: infer P) => any ? P : never;
type NoInfer<T> = T;
type PropertyKey = string | number | symbol;
type ArrayBufferLike = ArrayBuffer | SharedArrayBuffer;
declare var NaN: number;
declare var Infinity: number;
declare var __dirname: string;
declare var __filename: string;
declare function parseInt(...args: any[]): number;
declare function parseFloat(text: any): number;
declare function isNaN(value: any): boolean;
declare function isFinite(value: any): boolean;
declare function encodeURI(text: any): string;
declare function encodeURIComponent(text: any): string;
declare function decodeURI(text: any): string;
declare function decodeURIComponent(text: any): string;
declare function atob(text: any): string;
declare function btoa(text: any): string;
declare function eval(text: any): any;
declare function structuredClone<T = any>(value: T, options?: any): T;
declare function queueMicrotask(task: any): void;
declare function clearTimeout(timer: any): void;
declare function clearInterval(timer: any): void;
declare function requestAnimationFrame(task: any): number;
declare function cancelAnimationFrame(id: any): void;
declare function fetch(...args: any[]): Promise<Response>;
interface Object {
  constructor: Function; toString(): string; toLocaleString(): string; hasOwnProperty(key: any): boolean;
  isPrototypeOf(value: any): boolean; propertyIsEnumerable(key: any): boolean;
}
declare var Object: ObjectConstructor;
interface ObjectConstructor {
  (value?: any): any; new (value?: any): Object; readonly prototype: Object;
  keys(object: any): string[]; getOwnPropertyNames(object: any): string[]; getOwnPropertySymbols(object: any): symbol[];
  values<T>(object: { [key: string]: T } | ArrayLike<T>): T[]; values(object: {}): any[];
  entries<T>(object: { [key: string]: T } | ArrayLike<T>): [string, T][]; entries(object: {}): [string, any][];
  fromEntries<T = any>(entries: Iterable<readonly [PropertyKey, T]>): { [k: string]: T }; fromEntries(entries: any): any;
  assign<T, A>(target: T, a: A): T & A; assign<T, A, B>(target: T, a: A, b: B): T & A & B;
  assign<T, A, B, C>(target: T, a: A, b: B, c: C): T & A & B & C; assign(target: any, ...sources: any[]): any;
  freeze<T>(object: T): Readonly<T>; seal<T>(object: T): T; preventExtensions<T>(object: T): T;
  defineProperty<T>(object: T, key: any, descriptor: any): T; defineProperties<T>(object: T, descriptors: any): T;
  create(...args: any[]): any; getPrototypeOf(object: any): any; setPrototypeOf(object: any, prototype: any): any;
  getOwnPropertyDescriptor(object: any, key: any): PropertyDescriptor | undefined;
  is(a: any, b: any): boolean; hasOwn(object: any, key: any): boolean; isFrozen(object: any): boolean;
  isSealed(object: any): boolean; isExtensible(object: any): boolean;
}
interface Function { readonly name: string; readonly length: number; prototype: any; toString(): string }
declare var Function: FunctionConstructor;
interface FunctionConstructor { (...args: any[]): Function; new (...args: any[]): Function; readonly prototype: Function }
declare var Symbol: SymbolConstructor;
interface SymbolConstructor { (description?: any): symbol; for(key: any): symbol; keyFor(symbol: any): string | undefined }
declare var Boolean: BooleanConstructor;
interface BooleanConstructor { (value?: any): boolean; new (value?: any): Boolean }
interface Number {
  toString(radix?: any): string; toFixed(digits?: any): string; toPrecision(digits?: any): string;
  toExponential(digits?: any): string; toLocaleString(...args: any[]): string;
}
declare var Number: NumberConstructor;
interface NumberConstructor {
  (value?: any): number; new (value?: any): Number; parseInt(...args: any[]): number; parseFloat(text: any): number;
  isFinite(value: any): boolean; isInteger(value: any): boolean; isNaN(value: any): boolean; isSafeInteger(value: any): boolean;
  MAX_VALUE: number; MIN_VALUE: number; MAX_SAFE_INTEGER: number; MIN_SAFE_INTEGER: number; EPSILON: number; NaN: number;
  POSITIVE_INFINITY: number; NEGATIVE_INFINITY: number;
}
declare var BigInt: BigIntConstructor;
interface BigIntConstructor { (value: any): bigint; asIntN(bits: any, value: any): bigint; asUintN(bits: any, value: any): bigint }
interface String {
  readonly length: number; readonly [index: number]: string; toString(): string; valueOf(): string;
  at(index: any): string | undefined; charAt(index: any): string; charCodeAt(index: any): number;
  codePointAt(index: any): number | undefined; concat(...args: any[]): string; repeat(count: any): string;
  indexOf(...args: any[]): number; lastIndexOf(...args: any[]): number; search(pattern: any): number;
  localeCompare(...args: any[]): number; includes(...args: any[]): boolean; startsWith(...args: any[]): boolean;
  endsWith(...args: any[]): boolean; slice(...args: any[]): string; substring(...args: any[]): string;
  substr(...args: any[]): string; replace(...args: any[]): string; replaceAll(...args: any[]): string;
  padStart(...args: any[]): string; padEnd(...args: any[]): string; normalize(form?: any): string;
  trim(): string; trimStart(): string; trimEnd(): string; trimLeft(): string; trimRight(): string;
  toLowerCase(): string; toUpperCase(): string; toLocaleLowerCase(locale?: any): string; toLocaleUpperCase(locale?: any): string;
  split(...args: any[]): string[]; match(pattern: any): RegExpMatchArray | null;
  matchAll(pattern: any): RegExpStringIterator<RegExpExecArray>;
}
declare var String: StringConstructor;
interface StringConstructor {
  (value?: any): string; new (value?: any): String; fromCharCode(...codes: any[]): string;
  fromCodePoint(...codes: any[]): string; raw(...args: any[]): string;
}
interface Array<T> {
  length: number; [index: number]: T; at(index: any): T | undefined; pop(): T | undefined; shift(): T | undefined;
  push(...items: any[]): number; unshift(...items: any[]): number; join(separator?: any): string; toString(): string;
  indexOf(...args: any[]): number; lastIndexOf(...args: any[]): number; findIndex(...args: any[]): number;
  findLastIndex(...args: any[]): number; includes(...args: any[]): boolean; some(...args: any[]): boolean;
  every(...args: any[]): boolean; forEach(...args: any[]): void; concat(...args: any[]): T[]; slice(...args: any[]): T[];
  splice(...args: any[]): T[]; reverse(): T[]; toReversed(): T[]; toSpliced(...args: any[]): T[]; with(index: any, value: any): T[]; copyWithin(...args: any[]): this; toSorted(order?: any): T[]; sort(order?: any): this;
  fill(...args: any[]): this;
  map<U>(change: (value: T, index: number, array: T[]) => U, self?: any): U[];
  flatMap<U>(change: (value: T, index: number, array: T[]) => U | readonly U[], self?: any): U[];
  filter<S extends T>(test: (value: T, index: number, array: T[]) => value is S, self?: any): S[];
  filter(test: (value: T, index: number, array: T[]) => unknown, self?: any): T[];
  find<S extends T>(test: (value: T, index: number, array: T[]) => value is S, self?: any): S | undefined;
  find(test: (value: T, index: number, array: T[]) => unknown, self?: any): T | undefined;
  findLast<S extends T>(test: (value: T, index: number, array: T[]) => value is S, self?: any): S | undefined;
  findLast(test: (value: T, index: number, array: T[]) => unknown, self?: any): T | undefined;
  reduce(add: (sum: T, value: T, index: number, array: T[]) => T): T;
  reduce(add: (sum: T, value: T, index: number, array: T[]) => T, first: T): T;
  reduce<U>(add: (sum: U, value: T, index: number, array: T[]) => U, first: U): U;
  reduceRight(add: (sum: T, value: T, index: number, array: T[]) => T): T;
  reduceRight(add: (sum: T, value: T, index: number, array: T[]) => T, first: T): T;
  reduceRight<U>(add: (sum: U, value: T, index: number, array: T[]) => U, first: U): U;
  keys(): ArrayIterator<number>; values(): ArrayIterator<T>; entries(): ArrayIterator<[number, T]>;
  [Symbol.iterator](): ArrayIterator<T>;
}
declare var Array: ArrayConstructor;
interface ArrayConstructor {
  (length?: number): any[]; <T>(length: number): T[]; <T>(...items: T[]): T[];
  new (length?: number): any[]; new <T>(length: number): T[]; new <T>(...items: T[]): T[];
  readonly prototype: any[]; isArray(value: any): value is any[]; of<T>(...items: T[]): T[];
  from<T>(items: Iterable<T> | ArrayLike<T>): T[];
  from<T, U>(items: Iterable<T> | ArrayLike<T>, change: (value: T, index: number) => U, self?: any): U[];
}
interface ReadonlyArray<T> {}
interface ArrayLike<T> { readonly length: number; readonly [index: number]: T }
interface IArguments { length: number; [index: number]: any; [Symbol.iterator](): ArrayIterator<any> }
interface TemplateStringsArray extends ReadonlyArray<string> { readonly raw: readonly string[] }
interface Iterable<T, R = any, N = any> { [Symbol.iterator](): Iterator<T, R, N> }
interface Iterator<T, R = any, N = any> { next(...args: any[]): IteratorResult<T, R> }
type IteratorResult<T, R = any> = IteratorYieldResult<T> | IteratorReturnResult<R>;
interface IteratorYieldResult<T> { done?: false; value: T }
interface IteratorReturnResult<R> { done: true; value: R }
interface IterableIterator<T, R = any, N = any> extends Iterator<T, R, N> {}
interface IteratorObject<T, R = unknown, N = unknown> extends Iterator<T, R, N> { toArray(): T[] }
interface ArrayIterator<T> extends IteratorObject<T, undefined> {}
interface MapIterator<T> extends IteratorObject<T, undefined> {}
interface SetIterator<T> extends IteratorObject<T, undefined> {}
interface RegExpStringIterator<T> extends IteratorObject<T, undefined> {}
interface Generator<T = unknown, R = any, N = any> extends IteratorObject<T, R, N> {}
interface AsyncIterable<T, R = any, N = any> { [Symbol.asyncIterator](): AsyncIterator<T, R, N> }
interface AsyncIterator<T, R = any, N = any> { next(...args: any[]): Promise<IteratorResult<T, R>> }
interface AsyncIterableIterator<T, R = any, N = any> extends AsyncIterator<T, R, N> {}
interface AsyncGenerator<T = unknown, R = any, N = any> extends AsyncIterator<T, R, N> {}
interface ReadonlyMap<K, V> {
  readonly size: number; get(key: any): V | undefined; has(key: any): boolean; forEach(...args: any[]): void;
  keys(): MapIterator<K>; values(): MapIterator<V>; entries(): MapIterator<[K, V]>; [Symbol.iterator](): MapIterator<[K, V]>;
}
interface Map<K, V> extends ReadonlyMap<K, V> { set(key: any, value: any): this; delete(key: any): boolean; clear(): void }
declare var Map: MapConstructor;
interface MapConstructor { new (): Map<any, any>; new <K, V>(entries?: Iterable<readonly [K, V]> | null): Map<K, V> }
interface ReadonlySet<T> {
  readonly size: number; has(value: any): boolean; forEach(...args: any[]): void; keys(): SetIterator<T>;
  values(): SetIterator<T>; entries(): SetIterator<[T, T]>; [Symbol.iterator](): SetIterator<T>;
}
interface Set<T> extends ReadonlySet<T> { add(value: any): this; delete(value: any): boolean; clear(): void }
declare var Set: SetConstructor;
interface SetConstructor { new <T>(values?: Iterable<T> | null): Set<T> }
interface WeakMap<K, V> { get(key: any): V | undefined; has(key: any): boolean; set(key: any, value: any): this; delete(key: any): boolean }
declare var WeakMap: WeakMapConstructor;
interface WeakMapConstructor { new <K = WeakKey, V = any>(entries?: Iterable<readonly [K, V]> | null): WeakMap<K, V> }
interface WeakSet<T> { has(value: any): boolean; add(value: any): this; delete(value: any): boolean }
declare var WeakSet: WeakSetConstructor;
interface WeakSetConstructor { new <T = WeakKey>(values?: Iterable<T> | null): WeakSet<T> }
interface WeakRef<T> { deref(): T | undefined }
declare var WeakRef: WeakRefConstructor;
interface WeakRefConstructor { new <T extends object>(target: T): WeakRef<T> }
interface FinalizationRegistry<T> {}
interface ProxyHandler<T> {}
declare var Proxy: ProxyConstructor;
interface ProxyConstructor { new <T extends object>(target: T, handler: any): T }
interface PromiseLike<T> {
  then<A = T, B = never>(done?: ((value: T) => A | PromiseLike<A>) | null, failed?: ((reason: any) => B | PromiseLike<B>) | null): PromiseLike<A | B>;
}
interface Promise<T> extends PromiseLike<T> {
  then<A = T, B = never>(done?: ((value: T) => A | PromiseLike<A>) | null, failed?: ((reason: any) => B | PromiseLike<B>) | null): Promise<A | B>;
  catch<B = never>(failed?: ((reason: any) => B | PromiseLike<B>) | null): Promise<T | B>; finally(settled?: any): Promise<T>;
}
declare var Promise: PromiseConstructor;
interface PromiseConstructor {
  new <T>(start: any): Promise<T>; resolve(): Promise<void>; resolve<T>(value: T): Promise<Awaited<T>>;
  reject<T = never>(reason?: any): Promise<T>; withResolvers<T>(): PromiseWithResolvers<T>; race<T>(values: Iterable<T>): Promise<Awaited<T>>;
  any<T>(values: Iterable<T>): Promise<Awaited<T>>;
}
interface PromiseWithResolvers<T> { promise: Promise<T>; resolve: (value: T | PromiseLike<T>) => void; reject: (reason?: any) => void }
interface RegExp {
  test(text: any): boolean; exec(text: any): RegExpExecArray | null; toString(): string; lastIndex: number;
  readonly source: string; readonly flags: string; readonly global: boolean;
}
declare var RegExp: RegExpConstructor;
interface RegExpConstructor { (...args: any[]): RegExp; new (...args: any[]): RegExp }
interface RegExpMatchArray extends Array<string> { index?: number; input?: string; groups?: { [key: string]: string } }
interface RegExpExecArray extends Array<string> { index: number; input: string; groups?: { [key: string]: string } }
interface Date {
  getTime(): number; valueOf(): number; getFullYear(): number; getMonth(): number; getDate(): number; getDay(): number;
  getHours(): number; getMinutes(): number; getSeconds(): number; getMilliseconds(): number; getTimezoneOffset(): number;
  getUTCFullYear(): number; getUTCMonth(): number; getUTCDate(): number; getUTCDay(): number; getUTCHours(): number;
  toString(): string; toISOString(): string; toUTCString(): string; toDateString(): string; toJSON(key?: any): string;
  toLocaleString(...args: any[]): string; toLocaleDateString(...args: any[]): string; toLocaleTimeString(...args: any[]): string;
}
declare var Date: DateConstructor;
interface DateConstructor { (): string; new (...args: any[]): Date; now(): number; parse(text: any): number; UTC(...args: any[]): number }
declare var Math: Math;
interface Math {
  PI: number; E: number; LN2: number; LN10: number; LOG2E: number; LOG10E: number; SQRT2: number; SQRT1_2: number;
  random(): number; max(...values: number[]): number; min(...values: number[]): number; hypot(...values: number[]): number;
  pow(x: number, y: number): number; atan2(y: number, x: number): number; imul(x: number, y: number): number;
  abs(x: number): number; sign(x: number): number; floor(x: number): number; ceil(x: number): number;
  round(x: number): number; trunc(x: number): number; fround(x: number): number; clz32(x: number): number;
  sqrt(x: number): number; cbrt(x: number): number; exp(x: number): number; expm1(x: number): number;
  log(x: number): number; log2(x: number): number; log10(x: number): number; log1p(x: number): number;
  sin(x: number): number; cos(x: number): number; tan(x: number): number; asin(x: number): number;
  acos(x: number): number; atan(x: number): number; sinh(x: number): number; cosh(x: number): number;
  tanh(x: number): number; asinh(x: number): number; acosh(x: number): number; atanh(x: number): number;
}
declare var Reflect: Reflect0;
interface Reflect0 {
  ownKeys(target: any): (string | symbol)[]; getPrototypeOf(target: any): object | null; has(target: any, key: any): boolean;
  set(...args: any[]): boolean; defineProperty(...args: any[]): boolean; deleteProperty(target: any, key: any): boolean;
  setPrototypeOf(target: any, prototype: any): boolean; isExtensible(target: any): boolean; preventExtensions(target: any): boolean;
}
declare var JSON: JSON;
interface JSON { parse(...args: any[]): any; stringify(...args: any[]): string }
interface Error { name: string; message: string; stack?: string; cause?: unknown }
declare var Error: ErrorConstructor;
interface ErrorConstructor { (...args: any[]): Error; new (...args: any[]): Error }
interface TypeError extends Error {}
declare var TypeError: { new (...args: any[]): TypeError; (...args: any[]): TypeError };
interface RangeError extends Error {}
declare var RangeError: { new (...args: any[]): RangeError; (...args: any[]): RangeError };
interface SyntaxError extends Error {}
declare var SyntaxError: { new (...args: any[]): SyntaxError; (...args: any[]): SyntaxError };
interface ReferenceError extends Error {}
declare var ReferenceError: { new (...args: any[]): ReferenceError; (...args: any[]): ReferenceError };
interface EvalError extends Error {}
declare var EvalError: { new (...args: any[]): EvalError; (...args: any[]): EvalError };
interface URIError extends Error {}
declare var URIError: { new (...args: any[]): URIError; (...args: any[]): URIError };
interface AggregateError extends Error {}
declare var AggregateError: { new (...args: any[]): AggregateError; (...args: any[]): AggregateError };
interface ArrayBuffer { readonly byteLength: number; slice(...args: any[]): ArrayBuffer }
declare var ArrayBuffer: ArrayBufferConstructor;
interface ArrayBufferConstructor { new (...args: any[]): ArrayBuffer; isView(value: any): value is ArrayBufferView }
interface SharedArrayBuffer { readonly byteLength: number }
interface DataView<B = ArrayBufferLike> {
  readonly buffer: B; readonly byteLength: number; readonly byteOffset: number; getInt8(at: any): number; getUint8(at: any): number;
  getInt16(...args: any[]): number; getUint16(...args: any[]): number; getInt32(...args: any[]): number;
  getUint32(...args: any[]): number; getFloat32(...args: any[]): number; getFloat64(...args: any[]): number;
  getBigInt64(...args: any[]): bigint; getBigUint64(...args: any[]): bigint;
}
declare var DataView: DataViewConstructor;
interface DataViewConstructor { new <B>(buffer: B, offset?: any, length?: any): DataView<B> }
interface TypedArray0<T, B, View, Copy> {
  [index: number]: T; readonly length: number; readonly byteLength: number; readonly byteOffset: number; readonly buffer: B;
  subarray(...args: any[]): View; slice(...args: any[]): Copy; map(...args: any[]): Copy; filter(...args: any[]): Copy;
  fill(...args: any[]): this; reverse(): this; sort(order?: any): this; set(...args: any[]): void; join(separator?: any): string;
  indexOf(...args: any[]): number; includes(...args: any[]): boolean; every(...args: any[]): boolean; some(...args: any[]): boolean;
  [Symbol.iterator](): ArrayIterator<T>;
}
interface TypedArrayConstructor0<Own, Shared> {
  new (length?: number): Own; new (buffer: ArrayBuffer, offset?: any, length?: any): Own;
  new (buffer: ArrayBufferLike, offset?: any, length?: any): Shared; new (values: Iterable<any> | ArrayLike<any>): Own;
  from(...args: any[]): Own; of(...values: any[]): Own; readonly BYTES_PER_ELEMENT: number;
}
interface Int8Array<B = ArrayBufferLike> extends TypedArray0<number, B, Int8Array<B>, Int8Array<ArrayBuffer>> {}
declare var Int8Array: TypedArrayConstructor0<Int8Array<ArrayBuffer>, Int8Array<ArrayBufferLike>>;
interface Uint8Array<B = ArrayBufferLike> extends TypedArray0<number, B, Uint8Array<B>, Uint8Array<ArrayBuffer>> {}
declare var Uint8Array: TypedArrayConstructor0<Uint8Array<ArrayBuffer>, Uint8Array<ArrayBufferLike>>;
interface Uint8ClampedArray<B = ArrayBufferLike> extends TypedArray0<number, B, Uint8ClampedArray<B>, Uint8ClampedArray<ArrayBuffer>> {}
declare var Uint8ClampedArray: TypedArrayConstructor0<Uint8ClampedArray<ArrayBuffer>, Uint8ClampedArray<ArrayBufferLike>>;
interface Int16Array<B = ArrayBufferLike> extends TypedArray0<number, B, Int16Array<B>, Int16Array<ArrayBuffer>> {}
declare var Int16Array: TypedArrayConstructor0<Int16Array<ArrayBuffer>, Int16Array<ArrayBufferLike>>;
interface Uint16Array<B = ArrayBufferLike> extends TypedArray0<number, B, Uint16Array<B>, Uint16Array<ArrayBuffer>> {}
declare var Uint16Array: TypedArrayConstructor0<Uint16Array<ArrayBuffer>, Uint16Array<ArrayBufferLike>>;
interface Int32Array<B = ArrayBufferLike> extends TypedArray0<number, B, Int32Array<B>, Int32Array<ArrayBuffer>> {}
declare var Int32Array: TypedArrayConstructor0<Int32Array<ArrayBuffer>, Int32Array<ArrayBufferLike>>;
interface Uint32Array<B = ArrayBufferLike> extends TypedArray0<number, B, Uint32Array<B>, Uint32Array<ArrayBuffer>> {}
declare var Uint32Array: TypedArrayConstructor0<Uint32Array<ArrayBuffer>, Uint32Array<ArrayBufferLike>>;
interface Float32Array<B = ArrayBufferLike> extends TypedArray0<number, B, Float32Array<B>, Float32Array<ArrayBuffer>> {}
declare var Float32Array: TypedArrayConstructor0<Float32Array<ArrayBuffer>, Float32Array<ArrayBufferLike>>;
interface Float64Array<B = ArrayBufferLike> extends TypedArray0<number, B, Float64Array<B>, Float64Array<ArrayBuffer>> {}
declare var Float64Array: TypedArrayConstructor0<Float64Array<ArrayBuffer>, Float64Array<ArrayBufferLike>>;
interface BigInt64Array<B = ArrayBufferLike> extends TypedArray0<bigint, B, BigInt64Array<B>, BigInt64Array<ArrayBuffer>> {}
declare var BigInt64Array: TypedArrayConstructor0<BigInt64Array<ArrayBuffer>, BigInt64Array<ArrayBufferLike>>;
interface BigUint64Array<B = ArrayBufferLike> extends TypedArray0<bigint, B, BigUint64Array<B>, BigUint64Array<ArrayBuffer>> {}
declare var BigUint64Array: TypedArrayConstructor0<BigUint64Array<ArrayBuffer>, BigUint64Array<ArrayBufferLike>>;
interface TextEncoder { encode(text?: any): Uint8Array<ArrayBuffer> }
declare var TextEncoder: { new (): TextEncoder };
interface TextDecoder { decode(...args: any[]): string }
declare var TextDecoder: { new (...args: any[]): TextDecoder };
interface URL {
  href: string; readonly origin: string; protocol: string; host: string; hostname: string; port: string; pathname: string;
  search: string; hash: string; readonly searchParams: URLSearchParams; toString(): string;
}
declare var URL: { new (...args: any[]): URL };
interface URLSearchParams { get(name: any): string | null; getAll(name: any): string[]; has(...args: any[]): boolean; toString(): string }
declare var URLSearchParams: { new (...args: any[]): URLSearchParams };
interface AbortController { readonly signal: AbortSignal; abort(reason?: any): void }
declare var AbortController: { new (): AbortController };
declare var Blob: { new (...args: any[]): Blob };
declare var File: { new (...args: any[]): File };
declare var FileReader: { new (...args: any[]): FileReader };
declare var FormData: { new (...args: any[]): FormData };
declare var Headers: { new (...args: any[]): Headers };
declare var Request: { new (...args: any[]): Request };
declare var Response: { new (...args: any[]): Response };
declare var Event: { new (...args: any[]): Event };
declare var EventTarget: { new (...args: any[]): EventTarget };
declare var MessageChannel: { new (...args: any[]): MessageChannel };
declare var Worker: { new (...args: any[]): Worker };
declare var WebSocket: { new (...args: any[]): WebSocket };
declare var XMLHttpRequest: { new (...args: any[]): XMLHttpRequest };
declare var DOMParser: { new (...args: any[]): DOMParser };
declare var XMLSerializer: { new (...args: any[]): XMLSerializer };
declare var OffscreenCanvas: { new (...args: any[]): OffscreenCanvas };
declare var ImageData: { new (...args: any[]): ImageData };
declare var MutationObserver: { new (...args: any[]): MutationObserver };
declare var ResizeObserver: { new (...args: any[]): ResizeObserver };
declare var IntersectionObserver: { new (...args: any[]): IntersectionObserver };
declare var BroadcastChannel: { new (...args: any[]): BroadcastChannel };
declare var DOMException: { new (...args: any[]): DOMException };
declare var console: Console;
interface Console { log(...data: any[]): void; info(...data: any[]): void; warn(...data: any[]): void; error(...data: any[]): void; debug(...data: any[]): void }
declare var performance: Performance;
interface Performance { now(): number }
interface NodeListOf<T> {}
interface HTMLCollectionOf<T> {}
interface ReadableStreamDefaultReader<T = any> {}
interface TypedPropertyDescriptor<T> {}
interface PromiseFulfilledResult<T> { status: "fulfilled"; value: T }
interface PromiseRejectedResult { status: "rejected"; reason: any }
type PromiseSettledResult<T> = PromiseFulfilledResult<T> | PromiseRejectedResult;
interface ThisType<T> {}
interface ImportMeta { url: string; dirname: string; filename: string; resolve(specifier: any): string }

/** A buffer of its own costs a small array a microsecond, and a sweep makes dozens for each case. */
const SLAB = 2 ** 16;
const SMALL = 2 ** 11;

/** So few are kept on the heap, which is cheaper still. */
const TINY = 16;

let slab = new ArrayBuffer(0);
let used = 0;

/** Zeros outside the garbage-collected heap, which other threads can be given if they are `shared`. */
export function integers(length: number, shared = false): Int32Array {
  if (shared) return new Int32Array(new SharedArrayBuffer(4 * length));
  if (length <= TINY || length > SMALL) return new Int32Array(length);
  if (used + 4 * length > slab.byteLength) {
    slab = new ArrayBuffer(SLAB);
    used = 0;
  }
  used += 4 * length;
  return new Int32Array(slab, used - 4 * length, length);
}

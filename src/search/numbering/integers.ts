/** A buffer of its own costs a small array a microsecond, and a sweep makes dozens for each case. */
const SLAB = 2 ** 16;
const SMALL = 2 ** 11;

/** So few are kept on the heap, which is cheaper still. */
const TINY = 16;

/** A longer array is always counted, so that one large search never piles up garbage. */
const LONGEST_UNCOUNTED = 2 ** 23;

let slab: ArrayBufferLike = new ArrayBuffer(0);
let used = 0;
let uncounting = 0;

/** Zeros outside the garbage-collected heap, which other threads can be given if they are `shared`. */
export function integers(length: number, shared = false): Int32Array {
  if (shared) return new Int32Array(new SharedArrayBuffer(4 * length));
  if (length <= TINY || length > LONGEST_UNCOUNTED) return new Int32Array(length);
  if (length > SMALL) return new Int32Array(bufferOf(4 * length));
  if (used + 4 * length > slab.byteLength) {
    slab = bufferOf(SLAB);
    used = 0;
  }
  used += 4 * length;
  return new Int32Array(slab, used - 4 * length, length);
}

/** A copy that other threads can be given. */
export function sharedCopy(items: Int32Array): Int32Array {
  const copy = integers(items.length, true);
  copy.set(items);
  return copy;
}

/**
 * V8 walks the whole heap for every 64 MB of buffers, but does not count shared ones. Those are what `integers` takes
 * during this work, so it is for the caller to see that they are collected.
 */
export async function uncounted<T>(work: () => Promise<T>): Promise<T> {
  uncounting++;
  try {
    return await work();
  } finally {
    uncounting--;
  }
}

function bufferOf(bytes: number): ArrayBufferLike {
  return uncounting > 0 ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

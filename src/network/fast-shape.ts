/** Up to so many keys, V8 lays an object out compactly if it is given them one by one with `defineProperty`. */
const MOST_KEYS = 120;

/**
 * XState copies a context key by key into an empty object. At about 20 keys V8 turns such a copy into a hash table, which
 * is several times as large and slow, unless it has already laid out an object with those keys in that order. This makes
 * such objects, and they serve for as long as they are kept.
 */
export function fastShapeOf(context: object): readonly object[] {
  const keys = Object.keys(context).slice(0, MOST_KEYS);
  // With both a number and an object in each field, no later value makes V8 discard the layout.
  return [0, null].map((value) => {
    const shape = {};
    for (const key of keys)
      Object.defineProperty(shape, key, { value, writable: true, enumerable: true, configurable: true });
    return shape;
  });
}

export function hashOf(words: Int32Array, at: number, count: number): number {
  // Without `| 0`, V8 takes the hash through a float for every state.
  let hash = count | 0;
  for (let index = at; index < at + count; index++) {
    hash = Math.imul(hash ^ words[index], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

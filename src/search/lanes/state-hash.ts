/**
 * A state's hash is the sum of this over its slots. So a step updates it by the slots that it changes, and it stays the
 * same when states are packed again.
 */
export function slotHash(slot: number, value: number): number {
  let hash = Math.imul(value + Math.imul(slot + 1, 0x3c6ef372), 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

export function stateHash(vector: Int32Array): number {
  let hash = 0;
  for (let slot = 0; slot < vector.length; slot++) hash = (hash + slotHash(slot, vector[slot])) | 0;
  return hash;
}

/** The lane that stores the states with this hash. */
export function ownerOf(hash: number, lanes: number): number {
  return Math.imul(Math.imul(hash, 0xc2b2ae35) >>> 20, lanes) >>> 12;
}

/**
 * A state's owner follows from the sum of its slots' values, each times this. So a step updates the sum by the slots
 * that it changes, and the owner stays when states are packed again.
 */
export function weightOf(slot: number): number {
  const mixed = Math.imul(slot + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) | 1;
}

/** The lane that stores the states with this sum. */
export function ownerOfSum(sum: number, lanes: number): number {
  return Math.imul(sum >>> 20, lanes) >>> 12;
}

export function ownerOf(vector: Int32Array, lanes: number): number {
  let sum = 0;
  for (let slot = 0; slot < vector.length; slot++) sum = (sum + Math.imul(vector[slot], weightOf(slot))) | 0;
  return ownerOfSum(sum, lanes);
}

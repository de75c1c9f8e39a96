/** Adds a part to a hash. All texts with a digit count as one, since they are likely the names of nodes or flows. */
export function mixed(hash: number, part: number | string): number {
  if (typeof part === 'number') {
    const product = Math.imul(hash ^ part, 0x9e3779b1) + 0x7f4a7c15;
    // Thirty bits make a small integer in every engine.
    return (product ^ (product >>> 15)) & 0x3fffffff;
  }
  let text = 0;
  for (let index = 0; index < part.length; index++) {
    const code = part.charCodeAt(index);
    if (code >= 48 && code <= 57) return mixed(hash, 1);
    text = (Math.imul(text, 31) + code) | 0;
  }
  return mixed(hash, text);
}

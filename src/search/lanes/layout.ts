const recent: Layout[] = [];

/** Where each slot of a state's vector lies in its packed words. No slot crosses from one word to the next. */
export class Layout {
  readonly word: Int32Array;
  readonly shift: Int32Array;
  /** The largest value that fits each slot. */
  readonly mask: Int32Array;
  readonly words: number;

  /** Leaves room for each slot's largest value so far to grow by half, and shares out the bits that are left over. */
  constructor(readonly largest: Int32Array) {
    const bits = Array.from(largest, (value) => Math.min(30, 32 - Math.clz32(value + (value >> 1) + 1)));
    const members: number[][] = [];
    const free: number[] = [];
    // For each width, the words before this one have no room for it.
    const firstRoomy = new Int32Array(32);
    for (const slot of [...bits.keys()].sort((a, b) => bits[b] - bits[a])) {
      let word = firstRoomy[bits[slot]];
      while (word < free.length && free[word] < bits[slot]) word++;
      firstRoomy[bits[slot]] = word;
      if (word === free.length) {
        free.push(32);
        members.push([]);
      }
      members[word].push(slot);
      free[word] -= bits[slot];
    }
    this.words = members.length;
    this.word = new Int32Array(bits.length);
    this.shift = new Int32Array(bits.length);
    this.mask = new Int32Array(bits.length);
    for (const [word, slots] of members.entries()) {
      let shift = 0;
      for (const [index, slot] of slots.entries()) {
        const spare = Math.floor((free[word] + slots.length - 1 - index) / slots.length);
        const width = Math.min(30, bits[slot] + spare);
        this.word[slot] = word;
        this.shift[slot] = shift;
        this.mask[slot] = 2 ** width - 1;
        shift += width;
      }
    }
  }

  /** The cases of a sweep mostly start with the same layout. */
  static of(largest: Int32Array): Layout {
    const known = recent.find((layout) => layout.isFor(largest));
    if (known) return known;
    recent.length = Math.min(recent.length, 7);
    recent.unshift(new Layout(largest));
    return recent[0];
  }

  isFor(largest: Int32Array): boolean {
    if (largest === this.largest) return true;
    return largest.length === this.largest.length && largest.every((value, slot) => value === this.largest[slot]);
  }

  holds(vector: Int32Array): boolean {
    for (let slot = 0; slot < vector.length; slot++) if (vector[slot] > this.mask[slot]) return false;
    return true;
  }

  unpack(source: Int32Array, at: number, vector: Int32Array): void {
    const { word, shift, mask } = this;
    for (let slot = 0; slot < vector.length; slot++)
      vector[slot] = (source[at + word[slot]] >>> shift[slot]) & mask[slot];
  }

  pack(vector: Int32Array, target: Int32Array, at: number): void {
    const { word, shift } = this;
    for (let offset = 0; offset < this.words; offset++) target[at + offset] = 0;
    for (let slot = 0; slot < vector.length; slot++) target[at + word[slot]] |= vector[slot] << shift[slot];
  }
}

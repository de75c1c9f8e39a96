/** Small enough to stay in the processor's cache. */
const CELL_BITS = 13;

/** `sift` is written out for so many words: a loop over them would cost all that it saves. */
export const WORDS_TO_SIFT = 4;

/**
 * The last state that was met with each of some sums. Most letters repeat a recent one, and sifting those out here takes
 * no branch that the processor could guess wrong.
 */
export class RecentStates {
  private readonly cells = new Int32Array(WORDS_TO_SIFT << CELL_BITS);

  constructor(private readonly words: number) {
    // An unused cell must hold what no letter that comes to it can be. Zeros come to the first.
    this.cells[0] = 1;
  }

  /** Moves the letters that were not met lately to the front, and returns where they end. */
  sift(mail: Int32Array, start: number, end: number): number {
    const { cells } = this;
    const words = this.words | 0;
    // A shorter state repeats its last word.
    const second = Math.min(1, words - 1);
    const third = Math.min(2, words - 1);
    const fourth = words - 1;
    let kept = start | 0;
    for (let letter = kept; letter < end; letter = (letter + words) | 0) {
      const a = mail[letter];
      const b = mail[(letter + second) | 0];
      const c = mail[(letter + third) | 0];
      const d = mail[(letter + fourth) | 0];
      const sum =
        Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae36) + Math.imul(d, 0x27d4eb2f);
      const cell = (sum >>> (32 - CELL_BITS)) * WORDS_TO_SIFT;
      const difference = (cells[cell] ^ a) | (cells[cell + 1] ^ b) | (cells[cell + 2] ^ c) | (cells[cell + 3] ^ d);
      cells[cell] = mail[kept] = a;
      cells[cell + 1] = mail[(kept + second) | 0] = b;
      cells[cell + 2] = mail[(kept + third) | 0] = c;
      cells[cell + 3] = mail[(kept + fourth) | 0] = d;
      kept = (kept + (words & ((difference | -difference) >> 31))) | 0;
    }
    return kept;
  }
}

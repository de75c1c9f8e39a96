/** Small enough to stay in the processor's cache. */
const CELLS = 2 ** 15;

/**
 * The last state that was met with each of some hashes. Most letters repeat a recent one, and sifting those out here
 * takes no branch that the processor could guess wrong.
 */
export class RecentStates {
  /** For each cell, 1 if it is in use, and then a state's words. */
  private readonly cells: Int32Array;

  constructor(private readonly words: number) {
    this.cells = new Int32Array(CELLS * (words + 1));
  }

  /** Notes the state whose words start at `at`. Returns 0 if it was here already, and otherwise 1. */
  note(hash: number, source: Int32Array, at: number): number {
    const { cells, words } = this;
    const cell = Math.imul(hash & (CELLS - 1), words + 1);
    let difference = cells[cell] ^ 1;
    cells[cell] = 1;
    for (let offset = 0; offset < words; offset++) {
      const word = source[(at + offset) | 0];
      difference |= cells[(cell + 1 + offset) | 0] ^ word;
      cells[(cell + 1 + offset) | 0] = word;
    }
    return (difference | -difference) >>> 31;
  }
}

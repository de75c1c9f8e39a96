import type { Reserve } from './limits.js';
import { IntList } from './numbering/int-list.js';

/**
 * Where the levels and rounds of a search lie in its lanes' stores. Lanes that joined later begin with copies of states
 * that lane 0 keeps, and those belong to no level or round.
 */
export class Levels {
  /** For each level that has been started, where it ends in each lane's store. */
  readonly ends: IntList;
  /** For each round that found a state, each lane's cursor and then its size. */
  readonly rounds: IntList;
  readonly allCopies: number;

  /** `copies` has a count for each lane, and they are of the levels up to `copiedDepth`. */
  constructor(
    private readonly reserve: Reserve,
    readonly copies: readonly number[] = [0],
    private readonly copiedDepth = 0,
  ) {
    this.ends = new IntList(reserve);
    this.rounds = new IntList(reserve);
    this.allCopies = copies.reduce((a, b) => a + b);
  }

  /** That of the last level that has been started. */
  get depth(): number {
    return this.ends.length / this.copies.length - 1;
  }

  endOf(depth: number, lane: number): number {
    return depth < 0 ? this.copies[lane] : this.ends.items[depth * this.copies.length + lane];
  }

  /** Below this index a lane has only states of the levels up to `depth`, or copies of them. */
  whollyUpTo(depth: number, lane: number): number {
    return lane > 0 && depth < this.copiedDepth ? 0 : this.endOf(depth, lane);
  }

  /** The record of a single lane, once others have joined it with so many copies each. */
  joinedBy(copies: readonly number[]): Levels {
    const wider = new Levels(this.reserve, [0, ...copies], this.depth);
    for (const end of this.ends.items.subarray(0, this.ends.length))
      for (const item of [end, ...copies]) wider.ends.push(item);
    const idle = copies.flatMap((count) => [count, count]);
    const { items, length } = this.rounds;
    for (let at = 0; at < length; at += 2)
      for (const item of [items[at], items[at + 1], ...idle]) wider.rounds.push(item);
    return wider;
  }
}

import type { Step } from '../../network/step.js';
import type { Place } from '../lens-judge.js';
import type { Reserve } from '../limits.js';
import { TupleTable } from '../numbering/tuple-table.js';

/** A state that a move of the clock leads to, and the state where the clock moved. */
export interface Entry {
  readonly vector: Int32Array;
  readonly from: Place;
}

/** A calm combination among the members of a stored state. */
export interface Exit {
  readonly place: Place;
  readonly situations: readonly number[];
}

/** How a state is reached from an entry without a search: by these steps, or by those that led its twin to an exit. */
export interface Leap {
  readonly entry: Entry;
  readonly by: readonly Step[] | Exit;
}

/** Distinct states from which a search goes on, each with the way there. */
export class Starts {
  /** The notes are the lane, index and depth of an entry's `from`. */
  private readonly vectors: TupleTable;
  private readonly leaps = new Map<number, Leap>();

  constructor(slots: number, reserve: Reserve) {
    this.vectors = new TupleTable(slots, 3, reserve);
  }

  get size(): number {
    return this.vectors.size;
  }

  addEntry({ vector, from }: Entry): void {
    if (!this.vectors.add(vector)) return;
    const { items, size, stride } = this.vectors;
    items[size * stride - 3] = from.lane;
    items[size * stride - 2] = from.index;
    items[size * stride - 1] = from.depth;
  }

  addLeap(vector: Int32Array, leap: Leap): void {
    if (this.vectors.add(vector)) this.leaps.set(this.size - 1, leap);
  }

  vectorAt(start: number): Int32Array {
    const { items, stride, width } = this.vectors;
    return items.subarray(start * stride, start * stride + width);
  }

  entryAt(start: number): Entry {
    const { items, stride, width } = this.vectors;
    const [lane, index, depth] = items.subarray(start * stride + width);
    return { vector: this.vectorAt(start), from: { lane, index, depth } };
  }

  /** The vector must be one of these. */
  originOf(vector: Int32Array): Entry | Leap {
    const start = this.vectors.number(vector);
    return this.leaps.get(start) ?? this.entryAt(start);
  }
}

import { LimitReached, type Reserve } from '../limits.js';
import { hashOf } from './hash-of.js';
import { integers } from './integers.js';

/** Numbers tuples of one width, counting from 0, and keeps each with room for some notes, which start as zeros. */
export class TupleTable {
  /** Tuple `n` starts at `n * stride`, and its notes follow it. */
  items: Int32Array = new Int32Array(0);
  size = 0;
  readonly stride: number;
  /** A cell holds a tuple's number + 1 in its low bits, and part of its hash in the others. */
  private table: Int32Array = new Int32Array(1);

  constructor(
    readonly width: number,
    notes: number,
    private readonly reserve: Reserve,
  ) {
    this.stride = width + notes;
  }

  number(tuple: Int32Array): number {
    if (this.size * this.stride === this.items.length) this.grow();
    const { table, items, width, stride } = this;
    const hash = hashOf(tuple, 0, width);
    const low = table.length - 1;
    let cell = hash & low;
    for (; table[cell] !== 0; cell = (cell + 1) & low) {
      if (((table[cell] ^ hash) & ~low) !== 0) continue;
      const number = (table[cell] & low) - 1;
      let index = 0;
      while (index < width && items[number * stride + index] === tuple[index]) index++;
      if (index === width) return number;
    }
    for (let index = 0; index < width; index++) items[this.size * stride + index] = tuple[index];
    table[cell] = (hash & ~low) | ++this.size;
    return this.size - 1;
  }

  /** Numbers the tuple, and says whether it is new. */
  add(tuple: Int32Array): boolean {
    const { size } = this;
    return this.number(tuple) === size;
  }

  clear(): void {
    this.size = 0;
    this.table.fill(0);
    this.items.fill(0);
  }

  private grow(): void {
    const { size, stride, width } = this;
    const room = Math.max(8, size * (size < 512 ? 8 : 2));
    if (room * stride > 2 ** 30) throw new LimitReached('memory');
    this.reserve(4 * room * (stride + 2));
    const items = integers(room * stride);
    const table = integers(2 * room);
    items.set(this.items);
    const low = table.length - 1;
    for (let number = 0; number < size; number++) {
      const hash = hashOf(items, number * stride, width);
      let cell = hash & low;
      while (table[cell] !== 0) cell = (cell + 1) & low;
      table[cell] = (hash & ~low) | (number + 1);
    }
    this.items = items;
    this.table = table;
  }
}

import type { Reserve } from '../limits.js';
import { hashOf } from './hash-of.js';
import { IntList } from './int-list.js';
import { integers } from './integers.js';

let draft = new Int32Array(64);

/** Numbers tuples of any length, counting from 0 in order of first use. */
export class TupleSet {
  /** For each tuple: its number, its length, its items. */
  private readonly records: IntList;
  /** Pairs of a hash and the place of a record's length, which is never 0. */
  private table = integers(2 * 16);
  private size = 0;

  constructor(private readonly reserve: Reserve) {
    this.records = new IntList(reserve);
  }

  numberOfList(items: readonly number[]): number {
    if (items.length > draft.length) draft = new Int32Array(2 * items.length);
    for (let index = 0; index < items.length; index++) draft[index] = items[index];
    return this.number(draft, items.length);
  }

  number(tuple: Int32Array, length: number): number {
    const { table, records } = this;
    const { items } = records;
    const hash = hashOf(tuple, 0, length);
    const low = table.length - 1;
    let cell = (hash << 1) & low;
    for (; table[cell + 1] !== 0; cell = (cell + 2) & low) {
      const at = table[cell + 1];
      if (table[cell] !== hash || items[at] !== length) continue;
      let index = 0;
      while (index < length && items[at + 1 + index] === tuple[index]) index++;
      if (index === length) return items[at - 1];
    }
    records.push(this.size);
    const at = records.length;
    records.push(length);
    for (let index = 0; index < length; index++) records.push(tuple[index]);
    table[cell] = hash;
    table[cell + 1] = at;
    if (++this.size * 3 > table.length) this.grow();
    return this.size - 1;
  }

  private grow(): void {
    const old = this.table;
    this.reserve(old.byteLength * 2);
    const table = integers(old.length * 2);
    const low = table.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let cell = (old[from] << 1) & low;
      while (table[cell + 1] !== 0) cell = (cell + 2) & low;
      table[cell] = old[from];
      table[cell + 1] = old[from + 1];
    }
    this.table = table;
  }
}

import type { Reserve } from '../limits.js';
import { IntList } from '../numbering/int-list.js';
import { ownerOf } from './owner.js';
import type { StateStore } from './state-store.js';

/** The states that a lane owns among those found before it joined. It keeps them only to know them again. */
export interface Copies {
  readonly count: number;
  /** What the layout of `words` is made from. */
  readonly largest: Int32Array;
  readonly words: Int32Array;
}

/** For each lane after the first, from the store of a search that has had one lane so far. */
export function copiesFor(store: StateStore, lanes: number, reserve: Reserve): Copies[] {
  const { base, size, largest } = store.stored;
  const { words } = store.layout;
  const lists = Array.from({ length: lanes - 1 }, () => new IntList(reserve));
  const vector = new Int32Array(largest.length);
  for (let state = base; state < size; state++) {
    store.read(state, vector);
    const owner = ownerOf(vector, lanes);
    if (owner === 0) continue;
    const chunk = store.chunkOf(state);
    const from = store.placeOf(state);
    for (let offset = 0; offset < words; offset++) lists[owner - 1].push(chunk[from + offset]);
  }
  return lists.map(({ items, length }) => ({ count: length / words, largest, words: items.subarray(0, length) }));
}

import { inspect } from 'node:util';
import type { View } from '../model/view.js';
import { MOST_COMBINATIONS } from './combinations.js';
import type { Reserve } from './limits.js';
import { IntList } from './numbering/int-list.js';
import { TupleSet } from './numbering/tuple-set.js';
import { TupleTable } from './numbering/tuple-table.js';
import type { LookTable } from './tables/look-table.js';

/** The notes of a key. */
const [UNTRIED, ENOUGH, NOT_ENOUGH] = [0, 1, 2];

/** A search pays for so many trials before it gets one. */
const FIRST_TRIALS = 16;

/** Shows a part of a view to a property. */
export type Disguise = (part: View) => View;

/**
 * A property often stops at the first field that it reads: while there is no flow, it asks for no route. Its answer is
 * then the same wherever that field and the links are, and the states that differ only in other fields need no judging.
 */
export class FirstField {
  private field: string | undefined;
  private asked = 0;
  /** For each node the number of the field's values in its sight, and then the links' `levelsId`. */
  private readonly keys: TupleTable;
  private readonly key: Int32Array;
  private readonly valueSets: TupleSet;
  /** By sight: the number of the field's values + 1, and how many parts it has. */
  private readonly bySight: IntList;

  /** A trial is slow, so there is at most one for every `patience` states. */
  constructor(
    private readonly looks: LookTable,
    private readonly lens: number,
    slots: number,
    private readonly patience: number,
    reserve: Reserve,
  ) {
    this.keys = new TupleTable(slots, 1, reserve);
    this.key = new Int32Array(slots);
    this.valueSets = new TupleSet(reserve);
    this.bySight = new IntList(reserve);
  }

  /** Whether the state with these sights and links is due for a `trial`, or is known to need no judging at all. */
  consider(sights: Int32Array, levelsId: number): 'trial' | 'judged' | undefined {
    const { keys } = this;
    if (++this.asked < (keys.size + FIRST_TRIALS) * this.patience) return undefined;
    if (this.field === undefined) return 'trial';
    const note = this.noteOf(sights, levelsId);
    if (note < 0 || keys.items[note] === NOT_ENOUGH) return undefined;
    return keys.items[note] === UNTRIED ? 'trial' : 'judged';
  }

  /** `judge` must ask every open property about every combination of the sights' parts, each in this disguise. */
  trial(sights: Int32Array, levelsId: number, judge: (disguise: Disguise) => void): void {
    const read = new Set<string>();
    judge((part) => noting(part, read));
    const [first = this.looks.fieldsOf(this.lens)[0]] = read;
    this.field ??= first;
    read.delete(this.field);
    const note = this.noteOf(sights, levelsId);
    if (note >= 0) this.keys.items[note] = read.size === 0 ? ENOUGH : NOT_ENOUGH;
  }

  /** The place of the key's note. A state with too many combinations has none, so that it is refused in any order of states. */
  private noteOf(sights: Int32Array, levelsId: number): number {
    const { key, keys, bySight } = this;
    const nodes = key.length - 1;
    let combinations = 1;
    for (let node = 0; node < nodes; node++) {
      const at = 2 * sights[node];
      if (at >= bySight.length || bySight.items[at] === 0) this.addSight(sights[node]);
      key[node] = bySight.items[at];
      combinations *= bySight.items[at + 1];
    }
    key[nodes] = levelsId;
    return combinations > MOST_COMBINATIONS ? -1 : keys.number(key) * keys.stride + keys.width;
  }

  private addSight(sight: number): void {
    const { looks, bySight } = this;
    const { parts } = looks.sights[sight];
    const values = new Set(parts.map((part) => looks.fieldNumber(this.lens, part, this.field as string)));
    bySight.extendTo(2 * sight + 2);
    bySight.items[2 * sight] = 1 + this.valueSets.numberOfList([...values].sort((a, b) => a - b));
    bySight.items[2 * sight + 1] = parts.length;
  }
}

/**
 * A new object each time, so that no cache of a property's own can hide what it reads. It has getters, since
 * `structuredClone` refuses a proxy and `inspect` looks past one.
 */
function noting(part: View, read: Set<string>): View {
  const fieldOf = (field: string): unknown => {
    read.add(field);
    return part[field];
  };
  const disguised: View = Object.create(Object.getPrototypeOf(part));
  const fields = Object.keys(part);
  for (const field of fields) Object.defineProperty(disguised, field, { enumerable: true, get: () => fieldOf(field) });
  Object.defineProperty(disguised, inspect.custom, {
    value: (): View => {
      fields.forEach(fieldOf);
      return part;
    },
  });
  return Object.freeze(disguised);
}

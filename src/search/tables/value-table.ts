import { Stamp } from '../../network/stamp.js';
import { LimitReached } from '../limits.js';
import { numberOf } from '../numbering/number-of.js';
import { Trie } from '../numbering/trie.js';
import { TupleSet } from '../numbering/tuple-set.js';

/** `value` is shared by equal values. `form` also tells apart the orders in which their members can be listed. */
export interface ValueId {
  readonly value: number;
  readonly form: number;
  /** The table that gave these numbers. */
  readonly table: number;
}

/** The keys of an object in one order. */
interface Shape {
  /** Shared by the same keys in any order. */
  readonly keysCode: number;
  /** Differs with the order: any object may be a dictionary whose keys the model lists. */
  readonly orderCode: number;
  /** Where each key comes when they are sorted. */
  readonly ranks: readonly number[];
}

/** A value that doubles at each step would fill the heap between two looks at the limits. */
const LARGEST_VALUE = 1_000_000;

/** The first item of a tuple is one of these, or the code of an object's keys. */
const [ARRAY, MAP, SET, LIST] = [-1, -2, -3, -4];

/** The two low bits of an item's code say what the rest is. */
const [INTEGER, PRIMITIVE, OBJECT] = [0, 1, 2];

const MINUS_ZERO = Symbol('-0');

let tables = 0;

/** Numbers sealed values. A part that has been seen before costs one look-up, however large it is. */
export class ValueTable {
  private readonly serial = tables++;
  private readonly tuples = new TupleSet(() => {});
  private readonly ids: (ValueId | undefined)[] = [];
  private readonly primitives = new Map<unknown, number>();
  private readonly keyCodes = new Map<string, number>();
  private readonly shapes = new Trie<string, Shape>();
  /** The codes of the items of the values being numbered, each as a pair (value, form). */
  private readonly stack: number[] = [];
  private height = 0;
  private tuple = new Int32Array(64);

  /** With `ordered`, values that differ only in order count as different. */
  constructor(private readonly ordered: boolean) {}

  idOf(object: object): ValueId {
    const note = Stamp.noteOf(object) as ValueId | undefined;
    if (note?.table === this.serial) return note;
    const id = this.newId(object);
    Stamp.write(object, id);
    return id;
  }

  /** A number that equal lists of sealed values share. */
  listId(items: readonly unknown[]): number {
    const base = this.height;
    for (const item of items) this.push(item);
    const id = this.number(LIST, base, 0, undefined);
    this.height = base;
    return id;
  }

  /** The same for some fields of an object, or all. */
  fieldsId(object: Readonly<Record<string, unknown>>, fields: readonly string[] | undefined): number {
    return fields ? this.listId(fields.map((field) => object[field])) : this.idOf(object).value;
  }

  private newId(object: object): ValueId {
    const base = this.height;
    let shape: Shape | undefined;
    let kind = ARRAY;
    if (Array.isArray(object)) {
      for (let index = 0; index < object.length; index++) this.push(object[index]);
    } else if (object instanceof Map || object instanceof Set) {
      kind = object instanceof Map ? MAP : SET;
      for (const entry of object.entries()) for (const item of entry) this.push(item);
    } else {
      let place = this.shapes;
      for (const key in object) {
        place = place.child(key);
        this.push((object as Record<string, unknown>)[key]);
      }
      place.value ??= this.newShape(Object.keys(object));
      shape = place.value;
    }

    const form = this.number(shape?.orderCode ?? kind, base, 1, shape?.ranks);
    while (this.ids.length <= form) this.ids.push(undefined);
    if (!this.ids[form]) {
      if (kind !== ARRAY) this.sortEntries(base);
      const value = this.ordered ? form : this.number(shape?.keysCode ?? kind, base, 0, shape?.ranks);
      this.ids[form] = { value, form, table: this.serial };
    }
    this.height = base;
    return this.ids[form];
  }

  private push(item: unknown): void {
    let value: number;
    let form: number;
    if (typeof item === 'object' && item !== null) {
      const id = this.idOf(item);
      value = (id.value << 2) | OBJECT;
      form = (id.form << 2) | OBJECT;
    } else if (typeof item === 'number' && Object.is((item << 2) >> 2, item)) {
      value = form = (item << 2) | INTEGER;
    } else {
      if (typeof item === 'string' && item.length > LARGEST_VALUE) throw new LimitReached('memory');
      value = form = (numberOf(this.primitives, item === 0 ? MINUS_ZERO : item) << 2) | PRIMITIVE;
    }
    this.stack[this.height++] = value;
    this.stack[this.height++] = form;
  }

  /** Numbers the items on the stack from `base` up, by their values (`aspect` 0) or forms (1). */
  private number(head: number, base: number, aspect: number, ranks: readonly number[] | undefined): number {
    const count = (this.height - base) >> 1;
    if (count > LARGEST_VALUE) throw new LimitReached('memory');
    if (count >= this.tuple.length) this.tuple = new Int32Array(2 * count);
    const { tuple, stack } = this;
    tuple[0] = head;
    for (let index = 0; index < count; index++)
      tuple[1 + (ranks ? ranks[index] : index)] = stack[base + 2 * index + aspect];
    return this.tuples.number(tuple, count + 1);
  }

  /** Puts the values of a Map's or Set's entries in one order, whatever order they were added in. */
  private sortEntries(base: number): void {
    const { stack } = this;
    const entries = Array.from({ length: (this.height - base) / 4 }, (_, index) => [
      stack[base + 4 * index],
      stack[base + 4 * index + 2],
    ]);
    for (const [index, [key, item]] of entries.sort((a, b) => a[0] - b[0] || a[1] - b[1]).entries()) {
      stack[base + 4 * index] = key;
      stack[base + 4 * index + 2] = item;
    }
  }

  private newShape(keys: readonly string[]): Shape {
    const sorted = keys.toSorted();
    const ranks = new Map(sorted.map((key, rank) => [key, rank]));
    return {
      keysCode: numberOf(this.keyCodes, JSON.stringify(sorted)),
      orderCode: numberOf(this.keyCodes, JSON.stringify(keys)),
      ranks: keys.map((key) => ranks.get(key) ?? 0),
    };
  }
}

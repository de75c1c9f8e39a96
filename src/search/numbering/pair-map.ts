import { integers, sharedCopy } from './integers.js';

const [SMALL, LARGE] = [2 ** 11, 2 ** 16];

/** A map from two non-negative integers to one, several times faster than a Map and outside the garbage-collected heap. */
export class PairMap {
  /** Triples of the two keys and the value + 1. */
  cells = integers(3 * 4);
  mask = 3;
  private size = 0;
  private shared = false;

  /** In a `sparse` one, while it is small, a key is nearly always in the first cell that is tried. */
  constructor(private readonly filling?: 'sparse') {}

  /** From now on, other threads can be given `cells`. */
  share(): void {
    this.cells = sharedCopy(this.cells);
    this.shared = true;
  }

  /** -1 if the pair is absent. */
  get(a: number, b: number): number {
    return lookUp(this.cells, this.mask, a, b);
  }

  set(a: number, b: number, value: number): void {
    const { cells } = this;
    const cell = cellOf(cells, this.mask, a, b);
    if (cells[cell + 2] === 0) this.size++;
    cells[cell] = a;
    cells[cell + 1] = b;
    cells[cell + 2] = value + 1;
    if (this.size * 8 > this.mask * (this.filling && this.mask > SMALL && this.mask < LARGE ? 2 : 5)) this.grow();
  }

  forEachKey(found: (a: number, b: number) => void): void {
    const { cells } = this;
    for (let cell = 0; cell < cells.length; cell += 3) if (cells[cell + 2] !== 0) found(cells[cell], cells[cell + 1]);
  }

  clear(): void {
    if (this.size > 0) this.cells.fill(0);
    this.size = 0;
  }

  private grow(): void {
    const old = this.cells;
    const length = old.length * (old.length < 4096 ? 8 : 2);
    this.cells = integers(length, this.shared);
    this.mask = length / 3 - 1;
    this.size = 0;
    for (let cell = 0; cell < old.length; cell += 3) {
      if (old[cell + 2] !== 0) this.set(old[cell], old[cell + 1], old[cell + 2] - 1);
    }
  }
}

/** `PairMap.get` for a thread that has only the map's cells. */
export function lookUp(cells: Int32Array, mask: number, a: number, b: number): number {
  return cells[cellOf(cells, mask, a, b) + 2] - 1;
}

function cellOf(cells: Int32Array, mask: number, a: number, b: number): number {
  const mixed = (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b)) | 0;
  for (let index = (mixed ^ (mixed >>> 15)) & mask; ; index = (index + 1) & mask) {
    const cell = index * 3;
    if ((cells[cell] === a && cells[cell + 1] === b) || cells[cell + 2] === 0) return cell;
  }
}

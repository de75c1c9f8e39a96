import { LimitReached, type Reserve } from '../limits.js';
import { integers, sharedCopy } from './integers.js';

/** A growing list of 32-bit integers outside the garbage-collected heap. */
export class IntList {
  items = integers(16);
  length = 0;
  private shared = false;

  constructor(private readonly reserve: Reserve) {}

  /** From now on, other threads can be given `items`. */
  share(): void {
    this.reserve(this.items.byteLength);
    this.items = sharedCopy(this.items);
    this.shared = true;
  }

  push(value: number): void {
    if (this.length === this.items.length) this.grow();
    this.items[this.length++] = value;
  }

  /** Lengthens the list with zeros, if it is shorter. */
  extendTo(length: number): void {
    while (this.items.length < length) this.grow();
    this.length = Math.max(this.length, length);
  }

  private grow(): void {
    // Places in a list are themselves kept in 32 bits.
    if (this.items.length === 2 ** 30) throw new LimitReached('memory');
    const length = Math.min(2 ** 30, this.items.length * (this.items.length < 4096 ? 4 : 2));
    this.reserve(4 * length);
    const items = integers(length, this.shared);
    items.set(this.items);
    this.items = items;
  }
}

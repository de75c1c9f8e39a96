import { freemem, totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';

export type Limit = 'states' | 'time' | 'memory' | 'interrupt';

export interface Limits {
  readonly maxStates?: number;
  readonly maxSeconds?: number;
  /** Megabytes for the whole process. The search also stops when the machine or the heap runs short. */
  readonly maxMemory?: number;
  readonly signal?: { readonly aborted: boolean };
}

/** Ends a search from wherever the limit shows. */
export class LimitReached extends Error {
  constructor(readonly limit: Limit) {
    super(`the ${limit} limit was reached`);
  }
}

/** Throws LimitReached if so many more bytes would not fit. Typed arrays lie outside the heap. */
export type Reserve = (bytes: number, place?: 'heap') => void;

/** A search looks at its limits this often. */
export const SLICE_MS = 50;

const MB = 2 ** 20;
const LEAVE_FREE = 300 * MB;
const MACHINE_ROOM = Math.min(0.85 * (process.constrainedMemory?.() || Infinity), totalmem());
const SMALL = MB / 4;
const MANY_SMALL = 4 * MB;

/** The most that the whole process may take. */
export function allowedBytes({ maxMemory = Infinity }: Limits): number {
  return Math.min(maxMemory * MB, MACHINE_ROOM);
}

/** Holds one search to its limits. */
export class Budget {
  readonly started = performance.now();
  private unchecked = 0;
  private checked = this.started;

  constructor(private readonly limits: Limits) {}

  /** Call before an allocation that may be large, or be repeated many times in one step. */
  readonly reserve: Reserve = (bytes, place) => {
    this.unchecked += bytes;
    if (bytes < SMALL && this.unchecked < MANY_SMALL) return;
    this.unchecked = 0;
    this.checkMemory(bytes, place === 'heap' ? bytes : 0);
  };

  /** The same while a state is expanded, which on a large network may take long enough for the time to run out. */
  readonly reserveInStep: Reserve = (bytes, place) => {
    this.reserve(bytes, place);
    if (bytes > 0 && this.unchecked === 0) this.check();
  };

  /** Call between pieces of slow work. */
  checkIfDue(): void {
    if (performance.now() - this.checked > SLICE_MS) this.check();
  }

  check(): void {
    this.checked = performance.now();
    const { signal, maxSeconds = Infinity } = this.limits;
    if (signal?.aborted) throw new LimitReached('interrupt');
    if (this.checked - this.started > maxSeconds * 1000) throw new LimitReached('time');
    this.checkMemory(0, 0);
  }

  private checkMemory(wanted: number, onHeap: number): void {
    const used = process.memoryUsage.rss() + wanted;
    const heap = getHeapStatistics();
    // The heap's limit includes the young generation, and collection slows to a crawl well before it is reached.
    const heapRoom = 0.75 * heap.heap_size_limit - 40 * MB;
    // On macOS, free memory leaves out the file cache and is always near zero.
    const machineShort = process.platform !== 'darwin' && freemem() - wanted < LEAVE_FREE;
    if (used > allowedBytes(this.limits) || heap.used_heap_size + onHeap > heapRoom || machineShort) {
      throw new LimitReached('memory');
    }
  }
}

/** The limit behind an exception, if there is one. A failed allocation or an overfull Map throws a RangeError. */
export function limitOf(thrown: unknown): Limit | undefined {
  if (thrown instanceof LimitReached) return thrown.limit;
  return thrown instanceof RangeError && /allocation|maximum size|Invalid (typed )?array/i.test(thrown.message)
    ? 'memory'
    : undefined;
}

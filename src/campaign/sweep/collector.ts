import { setImmediate } from 'node:timers/promises';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { uncounted } from '../../search/numbering/integers.js';

/** A smaller heap is walked quickly, however often. */
const LARGE_HEAP = 2 ** 27;

const BUFFERS_PER_HEAP_BYTE = 2;

/**
 * Every case leaves buffers behind, and to free them V8 walks the whole heap, with all the tables that the cases share.
 * On a large heap this decides when that is worth its cost.
 */
export class Collector {
  /** The fewest bytes in buffers since the last collection. */
  private lowest = Infinity;

  /** Buffers may grow by `room` bytes at most, and by what one case takes. */
  constructor(
    private readonly room: number,
    private readonly largeHeap = LARGE_HEAP,
  ) {}

  async around<T>(runCase: () => Promise<T>): Promise<T> {
    const heap = getHeapStatistics().used_heap_size;
    if (heap < this.largeHeap) return runCase();
    const { arrayBuffers } = process.memoryUsage();
    this.lowest = Math.min(this.lowest, arrayBuffers);
    if (arrayBuffers - this.lowest > Math.min(this.room, BUFFERS_PER_HEAP_BYTE * heap)) await this.collect();
    return uncounted(runCase);
  }

  /** Dropped tables lie mostly outside the heap, so they would count against the limit on memory long before V8 minded. */
  async collectAll(): Promise<void> {
    await this.collect();
    // The second collection waits for the first one's buffers to be freed.
    await this.collect();
  }

  private async collect(): Promise<void> {
    setFlagsFromString('--expose-gc');
    const collect: unknown = runInNewContext('globalThis.gc');
    await setImmediate();
    if (typeof collect === 'function') collect();
    this.lowest = Infinity;
  }
}

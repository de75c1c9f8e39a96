import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Dropped tables lie mostly outside the heap, so they would count against the limit on memory long before V8 minded. */
export async function collectGarbage(): Promise<void> {
  setFlagsFromString('--expose-gc');
  const collect: unknown = runInNewContext('globalThis.gc');
  // The second collection waits for the first one's buffers to be freed.
  for (let turn = 0; turn < 2 && typeof collect === 'function'; turn++) {
    await setImmediate();
    collect();
  }
}

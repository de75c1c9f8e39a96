import { setFlagsFromString } from 'node:v8';

/** That of Node.js 20. The flags differ between versions, and V8 complains of one that it does not know. */
const MEASURED_V8 = '11.3.';

const LEAN_MS = 2000;

/**
 * Most searches need XState only at first, to fill their tables. V8 would take that for the hot code: it would spend a
 * core on compiling it, and enlarge the young generation for its garbage. This makes it wait and see.
 */
export function leanStart(): void {
  if (!process.versions.v8.startsWith(MEASURED_V8)) return;
  setFlagsFromString('--interrupt-budget=500000 --semi-space-growth-factor=1');
  setTimeout(() => setFlagsFromString('--semi-space-growth-factor=2'), LEAN_MS).unref();
}

import { fileURLToPath } from 'node:url';
import { causeOf } from '../errors/input-error.js';
import { ModelError, Unrepeatable } from '../errors/model-error.js';

const READS_CLOCK = 'it reads the clock. Use a timer (after, or a delayed raise) instead.';
const DRAWS = 'it draws a random number. Emit choose(name, options) instead, so that every outcome is explored.';
const MUTATES = /read.only|not extensible|Cannot delete property|Cannot (add|redefine|remove)/;

/** Thrown inside `runModelCode` by the check that runs a step twice. */
export class TwoResults extends Error {}

/** Kept apart from the exception, which the model could catch. */
let broken: Error | undefined;

function forbid(cause: string): () => never {
  return () => {
    broken = new Error(cause);
    throw broken;
  };
}

const noClock = forbid(READS_CLOCK);
const noRandom = forbid(DRAWS);
const NoDate = new Proxy(Date, {
  apply: noClock,
  construct: (target, values) => (values.length === 0 ? noClock() : Reflect.construct(target, values)),
  get: (target, key) => (key === 'now' ? noClock : Reflect.get(target, key)),
});
const { performance } = globalThis;

/**
 * Runs code that a protocol's author wrote, with the clock and the random generator out of reach. Whatever goes wrong
 * becomes a ModelError that starts with `where()`.
 */
export function runModelCode<T>(code: () => T, where: () => string): T {
  const { random } = Math;
  const { now } = performance;
  const RealDate = Date;
  broken = undefined;
  Math.random = noRandom;
  performance.now = noClock;
  globalThis.Date = NoDate;
  try {
    const result = code();
    if (broken !== undefined) throw broken;
    return result;
  } catch (thrown) {
    if (thrown instanceof ModelError) throw thrown;
    const cause = causeOf(thrown).replaceAll('\n', ' ');
    const explained = MUTATES.test(cause)
      ? `it mutates its context, an event or a view (${cause}). Make a changed copy instead.`
      : cause;
    throw new (thrown instanceof TwoResults ? Unrepeatable : ModelError)(
      `Wrong model: ${where()}: ${(broken as Error | undefined)?.message ?? explained}${placeOf(broken ?? thrown)}`,
    );
  } finally {
    Math.random = random;
    performance.now = now;
    globalThis.Date = RealDate;
  }
}

const OWN_FOLDER = fileURLToPath(new URL('..', import.meta.url));

/** The frames beyond these belong to whoever called the checker. */
const CALLS_MODEL = /[/\\](network[/\\](node-program|judge|network)|campaign[/\\]user-module)\.[jt]s$/;

/** ` (at file:line)` for the innermost frame of the stack that lies in the author's files. */
export function placeOf(thrown: unknown): string {
  for (const frame of thrown instanceof Error ? (thrown.stack ?? '').split('\n') : []) {
    // A frame ends in a bracket only if it names a function, and a path may have brackets of its own.
    const pattern = frame.endsWith(')') ? /^\s+at .*? \((.+):(\d+):\d+\)$/ : /^\s+at (?:async )?(.+):(\d+):\d+$/;
    const [, place, line] = pattern.exec(frame) ?? [];
    if (place === undefined || place.startsWith('node:')) continue;
    const file = place.startsWith('file:') ? fileURLToPath(place) : place;
    const own = file.startsWith(OWN_FOLDER);
    if (own && CALLS_MODEL.test(file)) break;
    if (!own && !/[/\\]node_modules[/\\]/.test(file)) return ` (at ${file}:${line})`;
  }
  return '';
}

import type { NodeEvent, Snapshot } from '../model/protocol.js';
import type { Reaction } from '../network/node-program.js';
import { mixed } from './mixed.js';

/** What a reaction did, without the names and numbers that differ from node to node. All are hashes. */
export interface Behaviour {
  /** Shared by behaviours with the same marks. */
  readonly kind: number;
  /** One for each transition, each change to the context and each part of a message, together with the event's type. */
  readonly marks: readonly number[];
}

/** Longer lists count as this long, and parts below this depth as alike. */
const LONGEST = 4;
const DEEPEST = 4;

export function behaviourOf(before: Snapshot, event: NodeEvent, reaction: Reaction): Behaviour {
  const marks = new Set<number>();
  const cause = mixed(0, event.type);
  for (const { source, target } of reaction.fired)
    marks.add(mixed(mixed(cause, source.order), target?.[0]?.order ?? -1));
  markChange(before.context, reaction.snapshot.context, mixed(cause, 'context'), 0, marks);
  for (const { type, message } of reaction.transmissions) {
    markShape(message, mixed(mixed(cause, type), message.type), 0, marks);
  }
  let sum = cause;
  for (const mark of marks) sum = (sum + mark) | 0;
  return { kind: mixed(sum, marks.size), marks: [...marks] };
}

function markChange(before: unknown, after: unknown, place: number, depth: number, marks: Set<number>): void {
  if (Object.is(before, after)) return;
  if (typeof before === 'number' && typeof after === 'number') {
    marks.add(mixed(place, after > before ? 'up' : 'down'));
    return;
  }
  if (!isObject(before) || !isObject(after) || depth >= DEEPEST) {
    markShape(after, place, depth, marks);
    return;
  }
  const [old, now] = [partsOf(before), partsOf(after)];
  if (Array.isArray(old) && Array.isArray(now) && old.length !== now.length) {
    marks.add(mixed(place, now.length > old.length ? 'longer' : 'shorter'));
    if (now.length < old.length) return;
    for (const item of now) if (!old.includes(item)) markShape(item, mixed(place, 1), depth + 1, marks);
    return;
  }
  for (const key in now) markChange(old[key], now[key], mixed(place, key), depth + 1, marks);
  for (const key in old) if (!(key in now)) marks.add(mixed(mixed(place, key), 'gone'));
}

/** Marks what is absent, each flag and word, and the length of each list. */
function markShape(value: unknown, place: number, depth: number, marks: Set<number>): void {
  if (!isObject(value)) {
    if (typeof value !== 'number' && !/\d/.test(String(value))) marks.add(mixed(place, String(value)));
    return;
  }
  const parts = partsOf(value);
  if (Array.isArray(parts)) marks.add(mixed(place, 2 + Math.min(parts.length, LONGEST)));
  if (depth < DEEPEST) for (const key in parts) markShape(parts[key], mixed(place, key), depth + 1, marks);
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function partsOf(value: object): Readonly<Record<string, unknown>> {
  return (value instanceof Map || value instanceof Set ? [...value.values()] : value) as Record<string, unknown>;
}

import type { RowTable } from './row-table.js';
import type { Local } from './tables/local-table.js';
import type { Queue } from './tables/queue-table.js';

const SAMPLE = 4000;
/** Protocols on small networks seldom need more values for one field, or more items in one place. */
const MANY_VALUES = 40;
const MANY_ITEMS = 16;

interface Measure {
  readonly text: string;
  /** Above 1, it looks unbounded. */
  readonly excess: number;
}

/** Says what has grown in a search that outgrew its limit, since that is usually a counter left unbounded. */
export function growthOf(table: RowTable): string[] {
  const measures: Measure[] = [];
  const had = table.network.ids.map((id, node) => ({ id, ...contentsOf(table, node) }));
  const most = <T>(items: readonly T[], size: (item: T) => number): T =>
    items.reduce((a, b) => (size(b) > size(a) ? b : a));
  const { id: node, locals } = most(had, (contents) => contents.locals.length);
  if (locals.length === 0) return [];

  const { values, sizes } = survey(locals.filter((_, index) => index % Math.ceil(locals.length / SAMPLE) === 0));
  const [field, seen] = largest(values, (set) => set.size) ?? [];
  if (seen) {
    const numbers = [...seen].filter((value) => typeof value === 'number');
    const range = numbers.length > 0 ? `, up to ${numbers.reduce((a, b) => Math.max(a, b))}` : '';
    measures.push({
      text: `${field} of node ${node} has taken at least ${seen.size} values${range}`,
      excess: seen.size / MANY_VALUES,
    });
  }
  const [place, size] = largest(sizes, (length) => length) ?? [];
  if (size) measures.push({ text: `${place} of node ${node} has held ${size} items`, excess: size / MANY_ITEMS });

  const { events, to } = most(
    had.flatMap(({ id, queues }) => ({ events: most(queues, (queue) => queue.events.length).events, to: id })),
    (queue) => queue.events.length,
  );
  if (events.length > 0) {
    const types = [...new Set(events.map(({ event }) => event.type))].join(', ');
    const text = `the queue of link ${events[0].event.from} → ${to} has held ${events.length} messages (${types})`;
    measures.push({ text, excess: events.length / MANY_ITEMS });
  }
  const busiest = most(had, ({ queues }) => queues.length).queues;
  const sent = new Set(busiest.slice(-SAMPLE).flatMap(({ events }) => events.slice(-1)));
  const [part, variety] =
    largest(surveyOf(Array.from(sent, ({ event }) => [event.type, event])).values, (set) => set.size) ?? [];
  if (variety && variety.size > MANY_VALUES) {
    measures.push({
      text: `the message field ${part} has taken at least ${variety.size} values`,
      excess: variety.size / MANY_VALUES,
    });
  }

  const growing = measures.filter(({ excess }) => excess > 1).sort((a, b) => b.excess - a.excess);
  if (growing.length > 0) return growing.map(({ text }) => `What grows: ${text}.`);
  const facts = [`node ${node} has ${locals.length} states of its own`, ...measures.map(({ text }) => text)];
  return [`Nothing looks unbounded, so it is the interleavings that are many: ${facts.join('; ')}.`];
}

/** The states and the incoming queues that a node has had in this search. The tables may know of others. */
function contentsOf({ seats, bundles: had }: RowTable, node: number): { locals: Local[]; queues: Queue[] } {
  const { locals, situations, bundles } = seats[node];
  const [hadLocal, hadQueue] = [new Uint8Array(locals.all.length), new Uint8Array(situations.queues.all.length)];
  for (const bundle of had[node].items.subarray(0, had[node].length)) {
    for (const seed of bundles.seedsOf(bundle)) {
      hadLocal[situations.localOf(seed).id] = 1;
      for (let port = 0; port < situations.ports; port++) hadQueue[situations.queueAt(seed, port).id] = 1;
    }
  }
  return {
    locals: locals.all.filter(({ id }) => hadLocal[id] === 1),
    queues: situations.queues.all.filter(({ id }) => id === 0 || hadQueue[id] === 1),
  };
}

interface Survey {
  /** The primitive values found at each path. */
  readonly values: Map<string, Set<unknown>>;
  /** The most items found at each path. */
  readonly sizes: Map<string, number>;
}

function survey(locals: readonly Local[]): Survey {
  return surveyOf(
    locals.flatMap(({ snapshot, schedule: { timers } }): [string, unknown][] => [
      ['context', snapshot?.forms[0].context],
      ['the list of timers', timers.map(() => undefined)],
    ]),
  );
}

function surveyOf(roots: readonly (readonly [string, unknown])[]): Survey {
  const found: Survey = { values: new Map(), sizes: new Map() };
  const seen = new Set<object>();
  const walk = (path: string, value: unknown): void => {
    if (typeof value !== 'object' || value === null) {
      found.values.set(path, (found.values.get(path) ?? new Set()).add(value));
      return;
    }
    if (seen.has(value)) return;
    seen.add(value);
    const collection = Array.isArray(value) || value instanceof Map || value instanceof Set;
    const entries: [unknown, unknown][] = collection ? [...value.entries()] : Object.entries(value);
    const listed = collection || entries.length > MANY_VALUES;
    if (listed) found.sizes.set(path, Math.max(found.sizes.get(path) ?? 0, entries.length));
    for (const [key, item] of entries.slice(-MANY_VALUES)) walk(listed ? `${path}[]` : `${path}.${key}`, item);
  };
  for (const [path, value] of roots) walk(path, value);
  return found;
}

function largest<T>(measured: ReadonlyMap<string, T>, size: (item: T) => number): [string, T] | undefined {
  return [...measured].sort(([, a], [, b]) => size(b) - size(a))[0];
}

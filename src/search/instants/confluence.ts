import type { Step } from '../../network/step.js';
import type { RowTable } from '../row-table.js';
import type { Local, LocalTable, Move, Trigger } from '../tables/local-table.js';
import type { Response, TabledEvent } from '../tables/machine-table.js';

/** A run that goes on for longer may never end. */
const LONGEST_RUN = 2000;

/** Every subset of the events that change a node is tried. */
const MOST_CHANGES = 13;

/** One event of the sample run. */
interface Occurrence {
  readonly node: number;
  readonly event: TabledEvent;
  readonly step: Step;
  /** It comes after this one in every run: the one that sent it, or on a FIFO link the message before it from that step. */
  readonly cause: Occurrence | undefined;
  output: number;
  /** Its bit among the occurrences that changed the node, or 0 if it changed nothing. */
  bit: number;
}

/** One node's part in the sample run. */
interface Share {
  readonly table: LocalTable;
  readonly first: Local;
  last: Local;
  changes: number;
  readonly occurrences: Occurrence[];
  readonly taken: [Local, Trigger][];
}

export interface OnlyOutcome {
  readonly vector: Int32Array;
  readonly steps: readonly Step[];
}

/**
 * The one calm state in which every run from an entry ends, if that can be shown without trying the runs. It takes one
 * sample run, and asks of each node alone that any order of its events there gives each the same output, that the node's
 * state depends only on the set of those taken, and that no property sees it change. Then by induction every run has
 * only the sample's events, and every whole run has them all.
 */
export function onlyOutcome(table: RowTable, entry: Int32Array): OnlyOutcome | undefined {
  let world = table.worldAt(entry);
  if (world.mayFail || table.effects.changesOf(world).length > 0) return undefined;
  const shares = table.localsAt(entry).map(
    (first, node): Share => ({
      table: table.seats[node].locals,
      first,
      last: first,
      changes: 0,
      occurrences: [],
      taken: [],
    }),
  );
  const steps = sampleRun(table, entry, shares);
  if (!steps) return undefined;
  // A node that minds the order mostly shows it on two events, so no node goes to larger sets before all have passed.
  const responses = new Set<Response>();
  const checks = shares.map((share) => orderless(share, responses));
  for (let size = 0; size <= MOST_CHANGES; size++)
    if (checks.some((check) => check.next().value === false)) return undefined;

  for (const response of responses) table.tables.coverage.addShared(response);
  for (const share of shares) for (const [local, trigger] of share.taken) share.table.move(local, trigger);
  for (const request of world.dueRequests) world = table.worlds.issue(world, request);
  const situations = shares.map(({ last }, node) => table.seats[node].situations.alone(last, world.lasting));
  return { vector: table.vectorOf(situations, world), steps };
}

/** Takes the events in the order in which they arise, which suits FIFO links too. */
function sampleRun(table: RowTable, entry: Int32Array, shares: readonly Share[]): Step[] | undefined {
  const world = table.worldAt(entry);
  const run: Occurrence[] = [];
  const add = (node: number, event: TabledEvent, step: Step, cause?: Occurrence): void =>
    void run.push({ node, event, step, cause, output: 0, bit: 0 });
  for (const [node, { first }] of shares.entries()) {
    for (const { id, event } of first.schedule.dueTimers)
      add(node, event, { kind: 'timer', node, id, event: event.event });
    for (const { cause, request = -1 } of table.occasionsOf(node, world))
      add(node, cause as TabledEvent, { kind: 'request', request });
  }
  for (const occurrence of run) {
    const share = shares[occurrence.node];
    const trigger = triggerOf(share.last, occurrence);
    const move = trigger && share.table.foresee(share.last, trigger);
    if (!trigger || !move || run.length > LONGEST_RUN || move.target.face.watched !== share.first.face.watched)
      return undefined;
    if (move.target !== share.last) occurrence.bit = 1 << share.changes++;
    if (share.changes > MOST_CHANGES) return undefined;
    occurrence.output = move.output;
    share.occurrences.push(occurrence);
    share.taken.push([share.last, trigger]);
    share.last = move.target;
    for (const { node, input } of table.effects.ofOutput(occurrence.node, move.output, world)) {
      const { port, events } = input.arrival as NonNullable<typeof input.arrival>;
      const channel = table.effects.channels[node][port] ^ 1;
      let cause = occurrence;
      for (const event of events) {
        add(node, event, { kind: 'deliver', channel, event: event.event }, cause);
        if (table.tables.rules.fifo) cause = run[run.length - 1];
      }
    }
  }
  return run.map(({ step }) => step);
}

/** Undefined if it is a timer that is not due. */
function triggerOf({ schedule }: Local, { step, event }: Occurrence): Trigger | undefined {
  return step.kind === 'timer' ? schedule.dueTimers.find((due) => due.id === step.id && due.event === event) : event;
}

/** Tries each event after each set of the others that holds its causes. It yields after each size of set. */
function* orderless({ table, first, occurrences }: Share, responses: Set<Response>): Generator<undefined, boolean> {
  const needs = occurrences.map(({ node, cause }) => {
    let bits = 0;
    for (let earlier = cause; earlier; earlier = earlier.cause) if (earlier.node === node) bits |= earlier.bit;
    return bits;
  });
  const timers = occurrences.filter(({ step }) => step.kind === 'timer');
  // A timer that leaves the node as it was is due again, for ever.
  if (timers.some(({ bit }) => bit === 0)) return false;
  for (let sets = new Map([[0, first]]); sets.size > 0; yield) {
    const larger = new Map<number, Local>();
    for (const [taken, local] of sets) {
      const { choosing, dueTimers } = local.schedule;
      const waiting = timers.filter(({ bit }) => (taken & bit) === 0);
      if (choosing || dueTimers.length !== waiting.length || local.face.watched !== first.face.watched) return false;
      for (const [index, occurrence] of occurrences.entries()) {
        const { bit, output } = occurrence;
        if ((taken & bit) !== 0 || (needs[index] & ~taken) !== 0) continue;
        const trigger = triggerOf(local, occurrence);
        const move: Move | undefined = trigger && table.foresee(local, trigger, responses);
        if (move?.output !== output || move.target !== (bit === 0 ? local : (larger.get(taken | bit) ?? move.target)))
          return false;
        if (bit !== 0) larger.set(taken | bit, move.target);
      }
    }
    sets = larger;
  }
  return true;
}

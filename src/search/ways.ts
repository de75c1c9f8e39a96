import type { Step } from '../network/step.js';
import { clockMoveOf, forEachCalm } from './clock-moves.js';
import type { Delivery } from './effect-table.js';
import type { Occasion, RowTable } from './row-table.js';
import type { Head } from './tables/queue-table.js';
import type { OwnStep } from './tables/schedule-table.js';
import type { World } from './world-table.js';

/** One step of one situation, as the plain semantics would name it. */
export interface NodeMove {
  readonly step: Step;
  readonly output: number;
  readonly target: number;
  /** The id of the event that the node takes, loses or gets twice; -1 for a request. */
  readonly event: number;
}

/** A way from one state to another. This says in words what the rows say in integers, for the few states of a trace. */
export type Way = { readonly target: Int32Array } & (
  | {
      readonly node: number;
      readonly occasion: Occasion;
      readonly output: number;
      readonly deliveries: readonly Delivery[];
    }
  | { readonly step: Step; readonly deliveries: readonly Delivery[] }
  | { readonly step: Step; readonly calm: readonly number[] }
);

export function occasionsIn(table: RowTable, node: number, world: World): Occasion[] {
  return [{ cause: 'own', world: () => world }, ...table.occasionsOf(node, world)];
}

export function movesOf(table: RowTable, node: number, situation: number, { cause, request }: Occasion): NodeMove[] {
  const { situations } = table.seats[node];
  const { choosing } = situations.localOf(situation).schedule;
  const stepOf = (port: number, detail: Head | OwnStep | undefined): Step => {
    if (typeof cause !== 'string' || !detail) return { kind: 'request', request: request as number };
    const { event } = detail.event;
    if ('rest' in detail)
      return { kind: cause === 'own' ? 'deliver' : cause, channel: table.effects.channels[node][port] ^ 1, event };
    return choosing ? { kind: 'choice', node, event } : { kind: 'timer', node, id: detail.id, event };
  };
  const moves: NodeMove[] = [];
  situations.forEachStep(situation, cause, (output, target, port, detail) =>
    moves.push({ step: stepOf(port, detail), output, target, event: detail?.event.id ?? -1 }),
  );
  return moves;
}

/** The state after a node has moved to a bundle, if one has, and others have got their inputs. */
export function stateAfter(
  table: RowTable,
  state: Int32Array,
  moved: readonly [node: number, bundle: number] | undefined,
  deliveries: readonly Delivery[],
  world: World,
): Int32Array {
  const target = state.with(-1, table.worldValue(world));
  if (moved) target[moved[0]] = table.valueOf(...moved);
  for (const { node, id } of deliveries) target[node] = table.resultOf(state[node], id);
  return target;
}

export function* waysFrom(table: RowTable, state: Int32Array): Generator<Way> {
  const world = table.worldAt(state);
  for (const [node, { bundles }] of table.seats.entries()) {
    const bundle = table.bundleAt(state, node);
    for (const occasion of occasionsIn(table, node, world)) {
      const steps = occasion.cause === 'own' ? bundles.ownSteps(bundle) : bundles.stepsOn(bundle, occasion.cause);
      for (let index = 0; index < steps.length; index += 2) {
        const output = steps[index];
        const deliveries = table.effects.ofOutput(node, output, world);
        const target = stateAfter(table, state, [node, steps[index + 1]], deliveries, occasion.world());
        yield { target, node, occasion, output, deliveries };
      }
    }
  }
  yield* worldWaysFrom(table, state);
}

/** The changes of links and nodes, and the moves of the clock. */
export function worldWaysFrom(table: RowTable, state: Int32Array): (Way & { readonly step: Step })[] {
  const world = table.worldAt(state);
  const ways: (Way & { readonly step: Step })[] = table.effects
    .changesOf(world)
    .map(({ step, deliveries, world: after }) => ({
      target: stateAfter(table, state, undefined, deliveries, after),
      step,
      deliveries,
    }));
  if (!table.isCalm(state)) return ways;
  forEachCalm(table, state, (calm) => {
    const move = clockMoveOf(table, calm, world);
    if (typeof move !== 'object') return;
    const { kind, ms } = move;
    ways.push({ target: table.vectorOf(move.situations, move.world), step: { kind, ms }, calm: [...calm] });
  });
  return ways;
}

export function sameState(a: Int32Array, b: Int32Array): boolean {
  return a.every((value, slot) => value === b[slot]);
}

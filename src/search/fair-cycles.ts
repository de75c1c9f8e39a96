import { isFault, type Step } from '../network/step.js';
import { cyclicComponents, END, SKIP } from './cyclic-components.js';
import type { StateGraph } from './state-graph.js';
import { BundleTable } from './tables/bundle-table.js';
import { movesOf, occasionsIn, stateAfter, worldWaysFrom } from './ways.js';

/** A duty is something that fairness demands: to deliver this message, fire that timer, make a choice or a request. */
type Duty = string;

interface Edge {
  readonly step: Step;
  readonly target: number;
  readonly meets: Duty;
}

interface Vertex {
  readonly state: number;
  readonly pending: ReadonlySet<Duty>;
  /** A pending duty is not enabled while its node is choosing. */
  readonly enabled: ReadonlySet<Duty>;
  readonly edges: readonly Edge[];
}

/** Strongly connected states on which a fair run can stay for ever. */
export type FairComponent = ReadonlyMap<number, Vertex>;

/**
 * The fair parts of a strongly connected component. A duty is neglected if it is pending in every state, enabled in
 * some, and met by no edge. A fair run must then avoid the states that enable it, so the rest is looked at again.
 * Dropping a stale message needs no case of its own: every copy goes, so its delivery is not pending in the next state.
 */
export function fairComponents(graph: StateGraph, states: readonly number[]): FairComponent[] {
  const fair: FairComponent[] = [];
  const open = [states.map((state) => vertexOf(graph, state))];
  for (let vertices = open.pop(); vertices; vertices = open.pop()) {
    const component = new Map(vertices.map((vertex) => [vertex.state, vertex]));
    const met = new Set(
      vertices.flatMap(({ edges }) => edges.flatMap(({ target, meets }) => (component.has(target) ? [meets] : []))),
    );
    const neglected = [...vertices[0].pending].filter(
      (duty) => !met.has(duty) && vertices.every(({ pending }) => pending.has(duty)),
    );
    const rest = vertices.filter(({ enabled }) => !neglected.some((duty) => enabled.has(duty)));
    if (rest.length === vertices.length) {
      fair.push(component);
      continue;
    }
    const indexes = new Map(rest.map(({ state }, index) => [state, index]));
    cyclicComponents(
      rest.length,
      () => true,
      (index, edge) => (edge < rest[index].edges.length ? (indexes.get(rest[index].edges[edge].target) ?? SKIP) : END),
      (members) => open.push(members.map((index) => rest[index])),
    );
  }
  return fair;
}

/** A cycle through `start` that meets or sheds each duty pending there. No other duty is pending all the way round. */
export function fairCycle(component: FairComponent, start: number): Step[] {
  const vertexAt = (state: number): Vertex => component.get(state) as Vertex;
  const cycle: Edge[] = [];
  const extend = (wanted: (edge: Edge) => boolean): void => {
    const from = cycle.at(-1)?.target ?? start;
    const reached = new Map<number, { edge: Edge; from: number } | undefined>([[from, undefined]]);
    for (const state of reached.keys()) {
      for (const edge of vertexAt(state).edges.filter(({ target }) => component.has(target))) {
        if (wanted(edge)) {
          const path = [edge];
          for (let back = reached.get(state); back; back = reached.get(back.from)) path.push(back.edge);
          for (const step of path.reverse()) cycle.push(step);
          return;
        }
        if (!reached.has(edge.target)) reached.set(edge.target, { edge, from: state });
      }
    }
  };
  for (const duty of vertexAt(start).pending) {
    const settles = ({ meets, target }: Edge): boolean => meets === duty || !vertexAt(target).pending.has(duty);
    if (!cycle.some(settles)) extend(settles);
  }
  if (cycle.at(-1)?.target !== start) extend(({ target }) => target === start);
  return cycle.map(({ step }) => step);
}

function vertexOf(graph: StateGraph, state: number): Vertex {
  const { table } = graph;
  const vector = graph.vectorOf(state);
  const world = table.worldAt(vector);
  const edges: Edge[] = [];
  const pending = new Set(world.dueRequests.map((request) => dutyOf({ kind: 'request', request }, -1)));
  for (const [node, situation] of graph.situationsIn(vector).entries()) {
    for (const occasion of occasionsIn(table, node, world)) {
      for (const { step, output, target, event } of movesOf(table, node, situation, occasion)) {
        if (isFault(step.kind)) continue;
        const deliveries = table.effects.ofOutput(node, output, world);
        const after = stateAfter(table, vector, [node, BundleTable.of(target)], deliveries, occasion.world());
        edges.push({ step, target: graph.find(after), meets: dutyOf(step, event) });
      }
    }
    const { situations } = table.seats[node];
    const { dueTimers, choosing } = situations.localOf(situation).schedule;
    for (const [port, channel] of table.effects.channels[node].entries()) {
      for (const { event } of situations.queues.headsOf(situations.queueAt(situation, port)))
        pending.add(dutyOf({ kind: 'deliver', channel: channel ^ 1, event: event.event }, event.id));
    }
    for (const { id, event } of dueTimers)
      pending.add(dutyOf({ kind: 'timer', node, id, event: event.event }, event.id));
    if (choosing) pending.add(`choice ${node}`);
  }
  for (const { step, target } of worldWaysFrom(table, vector))
    if (!isFault(step.kind)) edges.push({ step, target: graph.find(target), meets: dutyOf(step, -1) });
  return { state, pending, enabled: new Set(edges.map(({ meets }) => meets)), edges };
}

/** `event` is the id of the step's event. */
function dutyOf(step: Step, event: number): Duty {
  if (step.kind === 'deliver') return `deliver ${step.channel} ${event}`;
  if (step.kind === 'timer') return `timer ${step.node} ${event} ${step.id}`;
  if (step.kind === 'choice') return `choice ${step.node}`;
  return step.kind === 'request' ? `request ${step.request}` : step.kind;
}

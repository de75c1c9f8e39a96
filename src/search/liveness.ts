import type { Run } from '../network/result.js';
import { END } from './cyclic-components.js';
import type { Exploration } from './exploration.js';
import type { Explored } from './explored.js';
import { type FairComponent, fairComponents, fairCycle } from './fair-cycles.js';
import { type Goal, PREMISE, UNMET } from './lens-judge.js';
import type { Reserve } from './limits.js';
import { StateGraph } from './state-graph.js';

const UNREACHED = -2;
const OPENED_HERE = -1;

/**
 * The shortest run found against each liveness property that has one. If the search is `whole`, undefined where the
 * partial-order reduction may have hidden one: it keeps every way to a state at rest, but not every fair cycle.
 */
export function unfulfilledRuns(
  exploration: Exploration,
  explored: Explored,
  reserve: Reserve,
  whole: boolean,
): Map<string, Run> | undefined {
  const graph = new StateGraph(exploration, explored, reserve);
  const judges = exploration.judges.filter(({ goals }) => goals.length > 0);
  const vector = new Int32Array(graph.table.slots);
  for (let state = 0; state < graph.size; state++) {
    const situations = graph.situationsIn(graph.vectorOf(state, vector));
    for (const judge of judges) judge.judgeGoals(situations, graph.table.worldAt(vector));
  }
  const reduced = exploration.reducedStates > 0;
  const goals = judges.flatMap((judge) => judge.goals);
  const runs = new Map<string, Run>();
  for (const goal of goals) {
    const run = unfulfilledRun(graph, goal, !reduced);
    const known = runs.get(goal.property.name);
    if (run && (!known || run.steps.length < known.steps.length)) runs.set(goal.property.name, run);
  }
  let cyclic = false;
  if (whole && reduced && goals.some(({ property }) => !runs.has(property.name))) {
    graph.cyclicComponents(
      () => true,
      () => {
        cyclic = true;
      },
    );
  }
  return cyclic ? undefined : runs;
}

/**
 * A fair run on which the goal is owed and never met: to a state at rest, or else to a fair cycle. Only expanded states
 * take part, so a run found after a search was cut short is still a real one.
 */
function unfulfilledRun(graph: StateGraph, goal: Goal, withCycles: boolean): Run | undefined {
  const { order, parents } = owingStates(graph, goal);
  if (order.length === 0) return undefined;
  const stepsTo = (end: number): Run['steps'] => {
    const owing = [end];
    while (parents[owing[owing.length - 1]] !== OPENED_HERE) owing.push(parents[owing[owing.length - 1]]);
    return graph.stepsThrough(owing.reverse());
  };

  const deadEnd = order.find((state) => graph.atRest[state] === 1);
  if (deadEnd !== undefined) return { steps: stepsTo(deadEnd) };
  if (!withCycles) return undefined;

  const fair = new Map<number, FairComponent>();
  graph.cyclicComponents(
    (state) => parents[state] !== UNREACHED,
    (members) => {
      if (fair.size > 0) return;
      graph.reserve(members.length * BYTES_PER_VERTEX, 'heap');
      for (const component of fairComponents(graph, members))
        for (const state of component.keys()) fair.set(state, component);
    },
  );
  const entry = order.find((state) => fair.has(state));
  if (entry === undefined) return undefined;
  const prefix = stepsTo(entry);
  return { steps: [...prefix, ...fairCycle(fair.get(entry) as FairComponent, entry)], cycleStart: prefix.length };
}

/** A generous guess at what `fairComponents` keeps for a state. */
const BYTES_PER_VERTEX = 3000;

/** The states that some run reaches with the goal owed, in order of the length of the shortest such run. */
function owingStates(graph: StateGraph, goal: Goal): { order: Int32Array; parents: Int32Array } {
  const { size, levels } = graph;
  graph.reserve(size * 9);
  const parents = new Int32Array(size).fill(UNREACHED);
  const order = new Int32Array(size);
  let [head, tail] = [0, 0];
  const flagsOf = (state: number): number => goal.flags.items[goal.tuples.items[state]];
  const reach = (state: number, parent: number): void => {
    if (state < 0 || parents[state] !== UNREACHED || (flagsOf(state) & UNMET) === 0) return;
    parents[state] = parent;
    order[tail++] = state;
  };
  for (let depth = 0; depth < levels.length || head < tail; depth++) {
    for (let state = levels[depth] ?? size; state < Math.min(size, levels[depth + 1] ?? size); state++) {
      if (goal.property.kind === 'eventually' ? state === 0 : flagsOf(state) & PREMISE) reach(state, OPENED_HERE);
    }
    for (const end = tail; head < end; head++) {
      const state = order[head];
      for (let edge = 0, target = 0; target !== END; edge++) {
        target = graph.target(state, edge, true);
        reach(target, state);
      }
    }
  }
  return { order: order.subarray(0, tail), parents };
}

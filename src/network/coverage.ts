import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';
import { stateName, statesOf, transitionName, transitionsOf } from '../model/chart.js';
import type { Property } from '../model/property.js';
import type { Reaction } from './node-program.js';

/** What a search never saw, by name. Across several searches, what none saw is the intersection. */
export interface Uncovered {
  readonly states: readonly string[];
  readonly transitions: readonly string[];
  /** The properties whose premise never held. */
  readonly premises: readonly string[];
  /** The faults that had a budget but never an occasion. */
  readonly faults: readonly string[];
}

interface Chart {
  readonly states: ReadonlyMap<AnyStateNode, string>;
  readonly transitions: ReadonlyMap<AnyTransitionDefinition, string>;
}

const charts = new WeakMap<AnyStateMachine, Chart>();

/** The states and transitions that coverage counts, each with a name of its own. */
export function chartOf(machine: AnyStateMachine): Chart {
  let chart = charts.get(machine);
  if (!chart) {
    const uses = new Map<string, number>();
    const unique = (name: string): string => {
      const use = (uses.get(name) ?? 0) + 1;
      uses.set(name, use);
      return use === 1 ? name : `${name} (${use})`;
    };
    const states = statesOf(machine).filter(({ type }) => type !== 'history');
    chart = {
      states: new Map(states.map((state) => [state, stateName(state)])),
      transitions: new Map(
        transitionsOf(machine).map((transition) => [transition, unique(transitionName(transition))]),
      ),
    };
    charts.set(machine, chart);
  }
  return chart;
}

/** Collects which parts of the statechart some node has used. */
export class ChartCoverage {
  private readonly entered = new Set<AnyStateNode>();
  private readonly taken = new Set<AnyTransitionDefinition>();
  private readonly ways = new Set<object>();
  private last: { readonly seen: number; readonly uncovered: Pick<Uncovered, 'states' | 'transitions'> } | undefined;

  constructor(private readonly machine: AnyStateMachine) {}

  add({ fired, visited }: Pick<Reaction, 'fired' | 'visited'>): void {
    for (const transition of fired) this.taken.add(transition);
    for (const states of visited) for (const state of states) this.entered.add(state);
  }

  /** The same for reactions that share their `visited` if they take the same way through the chart. */
  addShared(reaction: Pick<Reaction, 'fired' | 'visited'>): void {
    if (!this.ways.has(reaction.visited)) this.add(reaction);
    this.ways.add(reaction.visited);
  }

  /** The same object for as long as nothing more is covered. */
  uncovered(): Pick<Uncovered, 'states' | 'transitions'> {
    if (this.last?.seen === this.entered.size + this.taken.size) return this.last.uncovered;
    // A state that a node leaves while it boots shows only as the source of a transition.
    for (const { source } of this.taken) {
      for (let state: AnyStateNode | undefined = source; state; state = state.parent) this.entered.add(state);
    }
    const { states, transitions } = chartOf(this.machine);
    const uncovered = {
      states: [...states].filter(([state]) => !this.entered.has(state)).map(([, name]) => name),
      transitions: [...transitions].filter(([transition]) => !this.taken.has(transition)).map(([, name]) => name),
    };
    this.last = { seen: this.entered.size + this.taken.size, uncovered };
    return uncovered;
  }
}

/** Coming to rest is a premise too: a network that never does satisfies every `atRest` property. */
export function hasPremise(property: Property): boolean {
  return 'when' in property || property.kind === 'atRest';
}

export function uncoveredByBoth(a: Uncovered, b: Uncovered): Uncovered {
  const common = (field: keyof Uncovered): string[] => a[field].filter((name) => b[field].includes(name));
  return {
    states: common('states'),
    transitions: common('transitions'),
    premises: common('premises'),
    faults: common('faults'),
  };
}

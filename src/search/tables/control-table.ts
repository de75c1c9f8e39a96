import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { statesOf } from '../../model/chart.js';
import type { Snapshot } from '../../model/protocol.js';
import type { Reaction } from '../../network/node-program.js';
import { LimitReached } from '../limits.js';
import { numberOf } from '../numbering/number-of.js';
import { Trie } from '../numbering/trie.js';

/** A snapshot apart from its context. */
export interface Control {
  /** Shared by snapshots with the same active states, history and status. */
  readonly value: number;
  /** XState lists active states in an order that varies, and fires eventless transitions in that order. */
  readonly form: number;
  /** Snapshots borrow everything but their context from this one. */
  readonly template: Snapshot;
}

/** A control's form and a context's fit one exact number. */
export const MOST_CONTROLS = 2 ** 22;

export type Way = Pick<Reaction, 'fired' | 'visited'>;

type NumberedWay = Way & { readonly id: number };

/** The places that a machine can be in its statechart, and the ways that it takes through it. */
export class ControlTable {
  /** By id. */
  readonly allWays: NumberedWay[] = [];
  private readonly controls = new Trie<unknown, Control>();
  private readonly ways = new Trie<unknown, NumberedWay>();
  private readonly values = new Map<string, number>();
  private readonly forms = new Map<string, number>();
  private readonly eventless: ReadonlySet<AnyStateNode>;

  constructor(machine: AnyStateMachine) {
    const hasAlways = (state: AnyStateNode | undefined): boolean =>
      state !== undefined && (state.always !== undefined || hasAlways(state.parent));
    this.eventless = new Set(
      statesOf(machine).filter((state) => Object.keys(state.states).length === 0 && hasAlways(state)),
    );
  }

  controlOf(snapshot: Snapshot): Control {
    let place = this.controls.child(snapshot.status);
    for (const state of snapshot._nodes) place = place.child(state);
    for (const id in snapshot.historyValue) {
      place = place.child(id);
      for (const state of snapshot.historyValue[id]) place = place.child(state);
    }
    place.value ??= this.newControl(snapshot);
    return place.value;
  }

  /** One object for all the reactions that fire the same transitions and pass through the same states. */
  shared({ fired, visited }: Way): NumberedWay {
    let place = this.ways;
    for (const transition of fired) place = place.child(transition);
    for (const states of visited) for (const state of states) place = place.child(state);
    if (!place.value) {
      place.value = { id: this.allWays.length, fired, visited };
      this.allWays.push(place.value);
    }
    return place.value;
  }

  private newControl(template: Snapshot): Control {
    const ids = (states: readonly AnyStateNode[]): string[] => states.map(({ id }) => id);
    const history = Object.entries<AnyStateNode[]>(template.historyValue).map(([id, states]) => [
      id,
      ids(states).sort(),
    ]);
    const value = numberOf(this.values, JSON.stringify([template.status, ids(template._nodes).sort(), history.sort()]));
    const form = numberOf(
      this.forms,
      JSON.stringify([value, ids(template._nodes.filter((state) => this.eventless.has(state)))]),
    );
    if (form >= MOST_CONTROLS) throw new LimitReached('memory');
    return { value, form, template };
  }
}

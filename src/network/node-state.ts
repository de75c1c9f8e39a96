import { ModelError } from '../errors/model-error.js';
import type { Choice, NodeId } from '../model/node.js';
import type { NodeEvent, Snapshot } from '../model/protocol.js';
import { placeOfEvent, type Reaction } from './node-program.js';

export interface Timer {
  readonly id: string | undefined;
  readonly event: NodeEvent;
  /** When it fires, in milliseconds on the clock of whoever holds it. */
  readonly due: number;
}

/** A running node. While a choice is pending the node takes no other event, since a real draw takes no time. */
export interface NodeState {
  readonly snapshot: Snapshot;
  readonly timers: readonly Timer[];
  readonly choices: readonly Choice[];
}

export const NOTHING_PENDING: Omit<NodeState, 'snapshot'> = { timers: [], choices: [] };

/** Times are kept to the microsecond, so that 0.1 + 0.2 and 0.3 are the same deadline. */
export function exactTime(milliseconds: number): number {
  return Math.round(milliseconds * 1000) / 1000;
}

/** The node after its reaction to `event` at time `now`. The caller has removed the timer or choice that caused it. */
export function afterReaction(
  pending: Omit<NodeState, 'snapshot'>,
  reaction: Pick<Reaction, 'snapshot' | 'timerChanges' | 'choices'>,
  now: number,
  node: NodeId,
  event: NodeEvent | undefined,
): NodeState {
  const { snapshot } = reaction;
  if (snapshot.status !== 'active') return { snapshot, ...NOTHING_PENDING };
  let { timers } = pending;
  for (const change of reaction.timerChanges) {
    if ('cancel' in change) {
      timers = timers.filter(({ id }) => id !== change.cancel);
      continue;
    }
    // XState would keep both timers and lose the means to cancel them.
    if (change.id !== undefined && timers.some(({ id }) => id === change.id)) {
      throw new ModelError(
        `Wrong model: ${placeOfEvent(node, event)}: it sets timer "${change.id}" while that is running. Cancel it first.`,
      );
    }
    timers = [...timers, { id: change.id, event: change.event, due: exactTime(now + exactTime(change.delay)) }];
  }
  const choices = reaction.choices.length > 0 ? [...pending.choices, ...reaction.choices] : pending.choices;
  return { snapshot, timers, choices };
}

export function choiceEvent({ name, options }: Choice, option: number): NodeEvent {
  return Object.freeze({ type: name, choice: options[option] });
}

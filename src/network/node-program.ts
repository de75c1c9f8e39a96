import { isDeepStrictEqual } from 'node:util';
import {
  type AnyActorScope,
  type AnyStateNode,
  type AnyTransitionDefinition,
  createEmptyActor,
  type InspectionEvent,
} from 'xstate';
import type { Choice, NodeId, NodeInput, Output, Transmission } from '../model/node.js';
import type { NodeEvent, Protocol, Snapshot } from '../model/protocol.js';
import type { View } from '../model/view.js';
import { fastShapeOf } from './fast-shape.js';
import { runModelCode, TwoResults } from './model-code.js';
import { seal } from './seal.js';
import { eventText, valueText } from './value-text.js';

export type TimerChange =
  { readonly id: string | undefined; readonly event: NodeEvent; readonly delay: number } | { readonly cancel: string };

/** All that a node does in answer to one event. */
export interface Reaction {
  snapshot: Snapshot;
  readonly transmissions: Transmission[];
  readonly timerChanges: TimerChange[];
  readonly choices: Choice[];
  readonly counters: string[];
  readonly fired: AnyTransitionDefinition[];
  /** The active states after each microstep. */
  readonly visited: (readonly AnyStateNode[])[];
}

type Action = Parameters<AnyActorScope['actionExecutor']>[0];

const MOST_MICROSTEPS = 10_000;
const SPAWNS = 'it spawns an actor. A node is one machine: use a parallel region instead.';

/** The first reactions are computed twice, and then one in so many, to catch state kept outside the context. */
const REPEAT_FIRST = 50;
const REPEAT_EVERY = 101;

function refuse(cause: string): () => never {
  return () => {
    throw new Error(cause);
  };
}

/** Runs a protocol's machine as a pure function, and refuses a wrong model. */
export class NodeProgram {
  private readonly scope: AnyActorScope;
  private reaction!: Reaction;
  private calls = 0;
  private shape: readonly object[] | undefined;

  constructor(readonly protocol: Protocol) {
    // XState's own transition() builds an actor, and so boots the machine, on every call. One inert scope does the
    // same job several times faster; a test holds the two against each other.
    const system = Object.create(createEmptyActor().system, {
      _sendInspectionEvent: { value: (event: InspectionEvent): void => this.noteMicrostep(event) },
      _bookId: { value: refuse(SPAWNS) },
    });
    const usesSelf = refuse('it uses `self`. Use raise for its own events, and the context for its own state.');
    const self = { system, id: '', sessionId: '', send: usesSelf, getSnapshot: usesSelf };
    this.scope = {
      self: self as unknown as AnyActorScope['self'],
      id: '',
      sessionId: '',
      system,
      logger: () => {},
      emit: () => {},
      stopChild: () => {},
      defer: refuse(SPAWNS),
      actionExecutor: (action) => this.perform(action),
    };
  }

  boot(input: NodeInput): Reaction {
    const reaction = runModelCode(
      () => this.repeatably(() => this.protocol.machine.getInitialSnapshot(this.scope, input)),
      () => `node ${input.id}, at boot`,
    );
    this.shape ??= fastShapeOf(reaction.snapshot.context);
    return reaction;
  }

  react(node: NodeId, snapshot: Snapshot, event: NodeEvent): Reaction {
    const { machine } = this.protocol;
    return runModelCode(
      // A machine in a final state has stopped, and ignores what it is sent.
      () =>
        this.repeatably(() =>
          snapshot.status === 'active' ? machine.transition(snapshot, event, this.scope) : snapshot,
        ),
      () => placeOfEvent(node, event),
    );
  }

  view(node: NodeId, snapshot: Snapshot): View {
    return runModelCode(
      () => {
        const view = seal(this.protocol.view(snapshot), 'view');
        if (typeof view !== 'object' || view === null) throw new Error('it must return an object.');
        return view;
      },
      () => `the view of node ${node}`,
    );
  }

  isStale(node: NodeId, snapshot: Snapshot, message: NodeEvent): boolean {
    return runModelCode(
      () => this.protocol.stale?.(snapshot, message) === true,
      () => `the stale claim of ${placeOfEvent(node, message)}`,
    );
  }

  private repeatably(step: () => Snapshot): Reaction {
    const reaction = this.record(step);
    if (++this.calls <= REPEAT_FIRST || this.calls % REPEAT_EVERY === 0) {
      const essence = ({ snapshot, transmissions, timerChanges, choices }: Reaction): unknown[] => [
        snapshot.value,
        snapshot.context,
        transmissions,
        timerChanges,
        choices,
      ];
      if (!isDeepStrictEqual(essence(reaction), essence(this.record(step)))) {
        throw new TwoResults(
          'the same state and event gave two results, so it depends on something outside its context.',
        );
      }
    }
    return reaction;
  }

  private record(step: () => Snapshot): Reaction {
    const reaction: Reaction = {
      snapshot: undefined as unknown as Snapshot,
      transmissions: [],
      timerChanges: [],
      choices: [],
      counters: [],
      fired: [],
      visited: [],
    };
    this.reaction = reaction;
    const snapshot = step();
    if (snapshot.status === 'error') throw snapshot.error;
    if (typeof snapshot.context !== 'object' || snapshot.context === null)
      throw new Error('its context is not an object.');
    seal(snapshot.context, 'context');
    reaction.snapshot = snapshot;
    if (reaction.visited.length === 0) reaction.visited.push(snapshot._nodes);
    return reaction;
  }

  private noteMicrostep(event: InspectionEvent): void {
    if (event.type !== '@xstate.microstep') return;
    const { fired, visited } = this.reaction;
    fired.push(...event._transitions);
    if (visited.push((event.snapshot as Snapshot)._nodes) > MOST_MICROSTEPS) {
      throw new Error('its eventless transitions or raised events never end.');
    }
  }

  private perform({ type, params, info, exec }: Action): void {
    switch (type) {
      case 'xstate.emit':
        this.output((params as { event: Output }).event);
        break;
      case 'xstate.raise':
        this.setTimer(params as { id: string | undefined; event: NodeEvent; delay: number | undefined });
        break;
      case 'xstate.cancel':
        this.reaction.timerChanges.push({ cancel: (params as { sendId: string }).sendId });
        break;
      case 'xstate.log':
        break;
      case 'xstate.spawnChild':
      case 'xstate.stopChild':
        throw new Error(SPAWNS);
      case 'xstate.sendTo':
        throw new Error('it uses sendTo. Emit send() for a neighbour, or raise an event for itself.');
      default:
        if (!exec) throw new Error(`its action "${type}" has no implementation.`);
        // A live actor would run this action, so a throw or a mutation in it must show here too.
        seal(info.context, 'context');
        exec(info, params);
    }
  }

  private setTimer({
    id,
    event,
    delay,
  }: {
    id: string | undefined;
    event: NodeEvent;
    delay: number | undefined;
  }): void {
    if (delay === undefined && !event.type.startsWith('xstate.after.')) return;
    if (delay === undefined || !(delay >= 0 && delay < Infinity)) {
      throw new Error(`the delay of "${eventText(event)}" is ${delay}, not a number of milliseconds.`);
    }
    this.reaction.timerChanges.push({ id, event: seal(event, 'event'), delay });
  }

  private output(output: Output): void {
    switch (output.type) {
      case 'meshcheck.send':
      case 'meshcheck.broadcast': {
        const type: unknown = output.message?.type;
        if (typeof type !== 'string' || /^(xstate\.|link\.|\*$)/.test(type)) {
          throw new Error(
            `it sends a message of type ${type}. A type is a name that starts with neither xstate. nor link.`,
          );
        }
        if (output.type === 'meshcheck.broadcast' && !isListOfIds(output.except))
          throw new Error(`its broadcast has except: ${valueText(output.except)}, which is not an array of ids.`);
        if (output.type === 'meshcheck.send' && typeof output.to === 'object' && output.to !== null)
          throw new Error(`it sends ${type} to an object. Give send() the id of one neighbour.`);
        seal(output.message, 'message');
        this.reaction.transmissions.push(output);
        break;
      }
      case 'meshcheck.choose':
        if (typeof output.name !== 'string' || !Array.isArray(output.options))
          throw new Error('it must call choose with a name and an array of options.');
        if (output.options.length === 0) throw new Error(`its choice "${output.name}" has no options.`);
        this.reaction.choices.push(seal(output, 'choice'));
        break;
      case 'meshcheck.count':
        this.reaction.counters.push(output.counter);
        break;
      default:
        // A message emitted bare would go nowhere, and a silent network satisfies most properties.
        throw new Error(`it emits "${(output as NodeEvent).type}". Wrap a message in send() or broadcast().`);
    }
  }
}

/** `undefined` names nobody, and is what `event.from` gives at boot or on a timer. */
function isListOfIds(list: unknown): boolean {
  return Array.isArray(list) && list.every((id) => typeof id === 'string' || id === undefined || id === null);
}

export function placeOfEvent(node: NodeId, event: NodeEvent | undefined): string {
  if (!event) return `node ${node}, at boot`;
  return `node ${node}, on ${eventText(event)}${typeof event.from === 'string' ? ` from ${event.from}` : ''}`;
}

/** The parts of a snapshot that decide the node's future, as a value. */
export function snapshotValue({ value, context, status, historyValue }: Snapshot): unknown[] {
  const history = Object.entries<AnyStateNode[]>(historyValue).map(([id, states]) => [
    id,
    states.map(({ id }) => id).sort(),
  ]);
  return [value, context, status, history.sort()];
}

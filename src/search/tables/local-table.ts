import type { NodeId, NodeInput } from '../../model/node.js';
import type { Network } from '../../network/network.js';
import { afterReaction, choiceEvent, exactTime, NOTHING_PENDING, type NodeState } from '../../network/node-state.js';
import { PairMap } from '../numbering/pair-map.js';
import { Trie } from '../numbering/trie.js';
import { TupleSet } from '../numbering/tuple-set.js';
import type { Face } from './look-table.js';
import type { Answer, MachineTable, TabledEvent, TabledSnapshot } from './machine-table.js';
import type { SeatTables } from './seat-tables.js';
import { StaleClaims } from './stale-claims.js';

type Pending = Omit<NodeState, 'snapshot'>;

/** One state of one node. A timer's `due` is the time remaining. */
export interface Local extends Pending {
  readonly id: number;
  /** Undefined for a crashed node. */
  readonly snapshot: TabledSnapshot | undefined;
  readonly choosing: boolean;
  /** The least time remaining on a timer. */
  readonly deadline: number;
  readonly dueTimers: readonly OwnStep[];
  /** The options of the pending choice, or else the due timers. */
  readonly ownSteps: readonly OwnStep[];
  readonly face: Face;
}

export interface OwnStep {
  readonly id: string | undefined;
  readonly event: TabledEvent;
  /** What stays pending once this timer or choice is taken. */
  readonly left: Pending;
  move: Move | undefined;
}

export interface Move {
  readonly target: Local;
  /** The number of what it sends. */
  readonly output: number;
}

/** The output of a step that sends nothing. */
export const SILENT = 0;

/** The messages of one output on one port, in order. */
export interface Burst {
  readonly port: number;
  readonly events: readonly TabledEvent[];
}

const NO_STEPS: readonly OwnStep[] = [];

/** The states and transitions of the node in one seat, made when first needed. */
export class LocalTable {
  /** By id. */
  readonly all: Local[] = [];
  /** By number. */
  readonly outputs: (readonly Burst[])[] = [];
  readonly stale: StaleClaims | undefined;
  private readonly machine: MachineTable;
  private readonly id: NodeId;
  private readonly channels: readonly number[];
  private readonly localIndex = new PairMap();
  private readonly moves: Move[] = [];
  private readonly moveIndex = new PairMap();
  private readonly boots = new Map<Answer, Move>();
  private readonly outputNumbers = new TupleSet(() => {});
  private readonly clockMoves = new Trie<number, number>();
  private clockMoveCount = 0;
  private readonly aged = new PairMap();

  /** `network` is any that has this seat, at `node`. */
  constructor(
    private readonly tables: SeatTables,
    private readonly network: Network,
    private readonly node: number,
  ) {
    this.machine = tables.machine;
    this.id = network.ids[node];
    this.channels = [...network.nodes[node].out.values()];
    this.stale = tables.rules.stale ? new StaleClaims(this.id, tables.machine, tables.coverage) : undefined;
    this.outputOf([]);
  }

  boot(input: NodeInput): Move {
    const answer = this.machine.boot(input);
    const move = this.boots.get(answer) ?? this.moveOf(NOTHING_PENDING, undefined, answer);
    this.boots.set(answer, move);
    return move;
  }

  crashed(): Local {
    return this.localOf(undefined, NOTHING_PENDING);
  }

  /** A running node's answer to a message, a notice or a request. */
  receive(local: Local, event: TabledEvent): Move {
    const index = this.moveIndex.get(local.id, event.id);
    if (index >= 0) return this.moves[index];
    const move = this.react(local, local, event);
    this.moveIndex.set(local.id, event.id, this.moves.push(move) - 1);
    return move;
  }

  take(local: Local, step: OwnStep): Move {
    step.move ??= this.react(local, step.left, step.event);
    return step.move;
  }

  /** The node after the clock has moved by `ms`, to `timeLeft` before the horizon. */
  age(local: Local, ms: number, timeLeft: number): Local {
    if (local.deadline === Infinity) return local;
    const { rules, used } = this.tables;
    const limit = rules.farTimers ? timeLeft : Infinity;
    const clockMove = this.clockMoves.child(ms).child(limit);
    clockMove.value ??= this.clockMoveCount++;
    const known = this.aged.get(local.id, clockMove.value);
    if (known >= 0) return this.all[known];
    // A timer that will never fire keeps its id, since setting it again is still an error, but not its time.
    const timers = local.timers.map(({ id, event, due }) => {
      const left = exactTime(due - ms);
      used.farTimers ||= left >= limit;
      return { id, event, due: left >= limit ? Infinity : left };
    });
    const older = this.localOf(local.snapshot, { timers, choices: local.choices });
    // Only `late` lets a message outlast a move of the clock.
    if (rules.late) this.stale?.follow(local, older);
    this.aged.set(local.id, clockMove.value, older.id);
    return older;
  }

  private react(local: Local, left: Pending, event: TabledEvent): Move {
    const { calls } = this.machine;
    const move = this.moveOf(left, event, this.machine.react(this.id, local.snapshot as TabledSnapshot, event));
    this.stale?.follow(local, move.target);
    if (this.machine.calls !== calls) this.tables.checkIfDue();
    return move;
  }

  private moveOf(left: Pending, cause: TabledEvent | undefined, { reaction, payloads, target }: Answer): Move {
    this.tables.coverage.addShared(reaction);
    const sent: [number, TabledEvent][] = [];
    for (const [index, transmission] of reaction.transmissions.entries()) {
      const event = this.machine.eventOf(payloads[index], this.id);
      for (const channel of this.network.channelsFor(this.node, transmission, cause?.event))
        sent.push([this.channels.indexOf(channel), event]);
    }
    return {
      target: this.localOf(target, afterReaction(left, reaction, 0, this.id, cause?.event)),
      output: sent.length === 0 ? SILENT : this.outputOf(sent.sort(([a], [b]) => a - b)),
    };
  }

  /** `sent` has a port and an event for each message, in order of port. */
  private outputOf(sent: readonly (readonly [number, TabledEvent])[]): number {
    const key: number[] = [];
    for (const [port, { id }] of sent) key.push(port, id);
    const number = this.outputNumbers.numberOfList(key);
    if (number < this.outputs.length) return number;
    const bursts: { port: number; events: TabledEvent[] }[] = [];
    for (const [port, event] of sent) {
      if (bursts.at(-1)?.port === port) bursts[bursts.length - 1].events.push(event);
      else bursts.push({ port, events: [event] });
    }
    return this.outputs.push(bursts) - 1;
  }

  private localOf(snapshot: TabledSnapshot | undefined, { timers, choices }: Pending): Local {
    const { values } = this.machine;
    const timerKeys = timers.map(({ id, event, due }) => values.listId([id, event, due]));
    const pending =
      timers.length + choices.length === 0
        ? 0
        : 1 + values.listId([...timerKeys.toSorted((a, b) => a - b), ...choices]);
    const known = this.localIndex.get(snapshot ? snapshot.id + 1 : 0, pending);
    if (known >= 0) return this.all[known];

    let dueTimers = NO_STEPS;
    let deadline = Infinity;
    for (const [index, { id, event, due }] of timers.entries()) {
      deadline = Math.min(deadline, due);
      if (due > 0 || timerKeys.indexOf(timerKeys[index]) < index) continue;
      const left = { timers: timers.toSpliced(index, 1), choices };
      dueTimers = [...dueTimers, { id, event: this.machine.ownEvent(event), left, move: undefined }];
    }
    const choosing = choices.length > 0;
    const local = {
      id: this.all.length,
      snapshot,
      timers,
      choices,
      choosing,
      deadline,
      dueTimers,
      ownSteps: choosing ? this.optionsOf({ timers, choices }) : dueTimers,
      face: this.tables.looks.faceOf(snapshot),
    };
    this.all.push(local);
    this.localIndex.set(snapshot ? snapshot.id + 1 : 0, pending, local.id);
    return local;
  }

  private optionsOf({ timers, choices: [choice, ...later] }: Pending): OwnStep[] {
    const events = new Set(choice.options.map((_, option) => this.machine.ownEvent(choiceEvent(choice, option))));
    return [...events].map((event) => ({ id: undefined, event, left: { timers, choices: later }, move: undefined }));
  }
}

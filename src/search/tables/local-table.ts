import { unlessWrong } from '../../errors/model-error.js';
import type { NodeId, NodeInput } from '../../model/node.js';
import type { Network } from '../../network/network.js';
import { PairMap } from '../numbering/pair-map.js';
import { TupleSet } from '../numbering/tuple-set.js';
import type { Face } from './look-table.js';
import type { Answer, MachineTable, Response, TabledEvent, TabledSnapshot } from './machine-table.js';
import type { OwnStep, Schedule } from './schedule-table.js';
import type { SharedTables } from './shared-tables.js';
import { StaleClaims } from './stale-claims.js';

/** One state of one node. */
export interface Local {
  readonly id: number;
  /** Undefined for a crashed node. */
  readonly snapshot: TabledSnapshot | undefined;
  readonly schedule: Schedule;
  readonly face: Face;
  /** For each of the schedule's own steps that has been taken. */
  ownMoves: Move[] | undefined;
}

export interface Move {
  readonly target: Local;
  /** The number of what it sends. */
  readonly output: number;
}

/** What a node reacts to: a message, a notice or a request, or one of its schedule's own steps. */
export type Trigger = TabledEvent | OwnStep;

/** The output of a step that sends nothing. */
export const SILENT = 0;

/** The messages of one output on one port, in order. */
export interface Burst {
  readonly port: number;
  readonly events: readonly TabledEvent[];
}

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
  private readonly outputIndex = new PairMap();
  private readonly outputNumbers = new TupleSet(() => {});

  /** `network` is any that has this seat, at `node`. */
  constructor(
    private readonly tables: SharedTables,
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
    const move = this.boots.get(answer) ?? this.moveOf(this.tables.schedules.empty, undefined, answer);
    this.boots.set(answer, move);
    this.tables.coverage.addShared(answer.response);
    return move;
  }

  crashed(): Local {
    return this.localOf(undefined, this.tables.schedules.empty);
  }

  /** A running node's answer to a message, a notice or a request. */
  receive(local: Local, event: TabledEvent): Move {
    const index = this.moveIndex.get(local.id, event.id);
    if (index >= 0) return this.moves[index];
    const move = this.react(local, local.schedule, event);
    this.moveIndex.set(local.id, event.id, this.moves.push(move) - 1);
    return move;
  }

  /** `index` is that of one of the schedule's own steps. */
  take(local: Local, index: number): Move {
    const step = local.schedule.ownSteps[index];
    local.ownMoves ??= new Array(local.schedule.ownSteps.length);
    local.ownMoves[index] ??= this.react(local, this.tables.schedules.without(step), step.event);
    return local.ownMoves[index];
  }

  /** A crashed node ignores a request. */
  move(local: Local, trigger: Trigger): Move {
    if ('left' in trigger) return this.take(local, local.schedule.ownSteps.indexOf(trigger));
    return local.snapshot ? this.receive(local, trigger) : { target: local, output: SILENT };
  }

  /**
   * The same for a step that perhaps no run takes. So it is undefined where the model is wrong, and what it would cover
   * is only added to `responses`.
   */
  foresee(local: Local, trigger: Trigger, responses?: Set<Response>): Move | undefined {
    const { snapshot, schedule } = local;
    if (!snapshot) return this.move(local, trigger);
    const [left, event] =
      'left' in trigger ? [this.tables.schedules.without(trigger), trigger.event] : [schedule, trigger];
    this.tables.checkIfDue();
    return unlessWrong(() => {
      const answer = this.machine.react(this.id, snapshot, event);
      responses?.add(answer.response);
      return this.moveOf(left, event, answer);
    });
  }

  /** The node after the clock has moved by `ms`, to `timeLeft` before the horizon. */
  age(local: Local, ms: number, timeLeft: number): Local {
    if (local.schedule.deadline === Infinity) return local;
    const older = this.localOf(local.snapshot, this.tables.schedules.age(local.schedule, ms, timeLeft));
    // Only `late` lets a message outlast a move of the clock.
    if (this.tables.rules.late) this.stale?.follow(local, older);
    return older;
  }

  private react(local: Local, left: Schedule, event: TabledEvent): Move {
    const { calls } = this.machine;
    const answer = this.machine.react(this.id, local.snapshot as TabledSnapshot, event);
    this.tables.coverage.addShared(answer.response);
    const move = this.moveOf(left, event, answer);
    this.stale?.follow(local, move.target);
    if (this.machine.calls !== calls) this.tables.checkIfDue();
    return move;
  }

  private moveOf(left: Schedule, cause: TabledEvent | undefined, answer: Answer): Move {
    const output = this.sentBy(answer.response, cause);
    const schedule = this.tables.schedules.after(left, answer, this.id, cause?.event);
    return { target: this.localOf(answer.target, schedule), output };
  }

  private sentBy({ id, transmissions, payloads }: Response, cause: TabledEvent | undefined): number {
    if (transmissions.length === 0) return SILENT;
    const known = this.outputIndex.get(id, 0);
    if (known >= 0) return known;
    const sent: [number, TabledEvent][] = [];
    for (const [index, transmission] of transmissions.entries()) {
      const event = this.machine.eventOf(payloads[index], this.id);
      for (const channel of this.network.channelsFor(this.node, transmission, cause?.event))
        sent.push([this.channels.indexOf(channel), event]);
    }
    const output = this.outputOf(sent.sort(([a], [b]) => a - b));
    this.outputIndex.set(id, 0, output);
    return output;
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

  private localOf(snapshot: TabledSnapshot | undefined, schedule: Schedule): Local {
    const known = this.localIndex.get(snapshot ? snapshot.id + 1 : 0, schedule.id);
    if (known >= 0) return this.all[known];
    const local = {
      id: this.all.length,
      snapshot,
      schedule,
      face: this.tables.looks.faceOf(this.id, snapshot),
      ownMoves: undefined,
    };
    this.all.push(local);
    this.localIndex.set(snapshot ? snapshot.id + 1 : 0, schedule.id, local.id);
    return local;
  }
}

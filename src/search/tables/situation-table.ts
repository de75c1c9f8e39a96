import { IntList } from '../numbering/int-list.js';
import { TupleTable } from '../numbering/tuple-table.js';
import { type Local, type LocalTable, SILENT } from './local-table.js';
import type { TabledEvent } from './machine-table.js';
import { type Head, type Queue, QueueTable } from './queue-table.js';
import type { OwnStep } from './schedule-table.js';
import type { SharedTables } from './shared-tables.js';

/** What sets a node going: its own timers, choices and deliveries, a fault on a message to it, or a request's event. */
export type Cause = 'own' | 'loss' | 'duplicate' | TabledEvent;

/** Is told of one step. `port` is that of a message, and -1 for the others. */
export type StepFound = (output: number, target: number, port: number, detail: Head | OwnStep | undefined) => void;

/** What a step elsewhere does to a node, in the order of these fields. */
export interface Input {
  /** Messages and notices leave the queue of one port, or of all, unless they are wanted. */
  readonly removal?: { readonly port?: number; wanted(event: TabledEvent): boolean };
  /** The node crashes or reboots. */
  readonly local?: Local;
  readonly arrival?: { readonly port: number; readonly events: readonly TabledEvent[] };
  /** No reboot lies ahead any more, so stale messages go from now on. */
  readonly lasting?: boolean;
}

/** The notes that follow a situation's tuple. */
const [STEPS, BACKLOG] = [0, 1];

/**
 * A situation is a node's state with all that is in flight to it: its local's id, doubled and with 1 added if stale
 * messages are dropped, and then the id of the queue at each port. A network's state is a situation for each node.
 */
export class SituationTable {
  readonly queues: QueueTable;
  /** For each situation that has been asked: the number of its own steps, then an output and a target for each. */
  readonly steps: IntList;
  private readonly tuples: TupleTable;
  private readonly draft: Int32Array;

  constructor(
    private readonly tables: SharedTables,
    private readonly locals: LocalTable,
    private readonly reliable: readonly boolean[],
  ) {
    this.queues = new QueueTable(tables.rules.fifo, tables.reserve);
    this.tuples = new TupleTable(1 + reliable.length, 2, tables.reserve);
    this.draft = new Int32Array(1 + reliable.length);
    this.steps = new IntList(tables.reserve);
    this.steps.push(0);
  }

  get size(): number {
    return this.tuples.size;
  }

  get ports(): number {
    return this.reliable.length;
  }

  /** The situation with nothing in flight. */
  alone(local: Local, lasting: boolean): number {
    this.draft.fill(0);
    this.draft[0] = 2 * local.id + Number(lasting && this.locals.stale !== undefined);
    return this.settle(false);
  }

  localOf(situation: number): Local {
    return this.locals.all[this.tuples.items[situation * this.tuples.stride] >> 1];
  }

  queueAt(situation: number, port: number): Queue {
    return this.queues.all[this.tuples.items[situation * this.tuples.stride + 1 + port]];
  }

  /** Falls with most steps that send nothing, and is 0 if nothing is in flight, due or pending. */
  backlogOf(situation: number): number {
    const { items, stride, width } = this.tuples;
    return items[situation * stride + width + BACKLOG];
  }

  /** The place in `steps` of the situation's own steps. */
  stepsOf(situation: number): number {
    const note = situation * this.tuples.stride + this.tuples.width + STEPS;
    if (this.tuples.items[note] !== 0) return this.tuples.items[note];
    const { steps } = this;
    const at = steps.length;
    steps.push(0);
    this.forEachStep(situation, 'own', this.keepStep);
    steps.items[at] = (steps.length - at - 1) / 2;
    this.tuples.items[note] = at;
    return at;
  }

  forEachStep(situation: number, cause: Cause, found: StepFound): void {
    const { locals } = this;
    const local = this.localOf(situation);
    for (let index = 0; cause === 'own' && index < local.schedule.ownSteps.length; index++) {
      const { output, target } = locals.take(local, index);
      found(output, this.after(situation, target, -1, 0), -1, local.schedule.ownSteps[index]);
    }
    if (local.schedule.choosing) return;
    if (typeof cause !== 'string') {
      const { output, target } = locals.move(local, cause);
      found(output, this.after(situation, target, -1, 0), -1, undefined);
      return;
    }
    for (let port = 0; port < this.ports; port++) {
      const queue = this.queueAt(situation, port);
      if (queue.id === 0) continue;
      const heads = queue.heads ?? this.queues.headsOf(queue);
      for (let index = 0; index < heads.length; index++) {
        const head = heads[index];
        if (cause === 'own') {
          const { output, target } = locals.receive(local, head.event);
          found(output, this.after(situation, target, port, head.rest.id), port, head);
        } else if (!head.notice && !this.reliable[port]) {
          const left = cause === 'loss' ? head.rest : this.queues.duplicate(queue, head);
          found(SILENT, this.after(situation, local, port, left.id), port, head);
        }
      }
    }
  }

  given(situation: number, { removal, local, arrival, lasting }: Input): number {
    const { draft, queues } = this;
    const { stale } = this.locals;
    this.load(situation);
    for (let port = 0; removal && port < this.ports; port++) {
      if ((removal.port ?? port) === port)
        draft[1 + port] = queues.keep(queues.all[draft[1 + port]], removal.wanted).id;
    }
    if (local) draft[0] = 2 * local.id + (draft[0] & 1);
    if (lasting && stale) draft[0] |= 1;
    if (arrival) {
      const receiver = this.locals.all[draft[0] >> 1];
      let queue = queues.all[draft[1 + arrival.port]];
      for (const event of arrival.events)
        if ((draft[0] & 1) === 0 || !stale?.drops(receiver, event)) queue = queues.push(queue, event);
      draft[1 + arrival.port] = queue.id;
    }
    return this.settle(local !== undefined || lasting === true);
  }

  /** The situation after the clock has moved by `ms`, to `timeLeft` before the horizon. */
  aged(situation: number, ms: number, timeLeft: number, lasting: boolean): number {
    const older = this.locals.age(this.localOf(situation), ms, timeLeft);
    this.load(situation);
    const dropped = this.draft[0] & 1;
    this.draft[0] = 2 * older.id + Number(lasting && this.locals.stale !== undefined);
    return this.settle(dropped === 0);
  }

  private readonly keepStep: StepFound = (output, target) => {
    this.steps.push(output);
    this.steps.push(target);
  };

  /** The situation with another local and, unless `port` is -1, another queue there. */
  private after(situation: number, local: Local, port: number, queue: number): number {
    const { draft } = this;
    this.load(situation);
    const { snapshot } = this.locals.all[draft[0] >> 1];
    draft[0] = 2 * local.id + (draft[0] & 1);
    if (port >= 0) draft[1 + port] = queue;
    return this.settle(local.snapshot !== snapshot);
  }

  private load(situation: number): void {
    const { items, stride, width } = this.tuples;
    for (let index = 0; index < width; index++) this.draft[index] = items[situation * stride + index];
  }

  /** Numbers the draft. With `purging`, what is in flight may have become stale. */
  private settle(purging: boolean): number {
    const { draft, queues, tuples } = this;
    const { stale } = this.locals;
    const local = this.locals.all[draft[0] >> 1];
    if (purging && stale && (draft[0] & 1) === 1) {
      for (let index = 1; index < draft.length; index++)
        if (draft[index] !== 0) draft[index] = queues.purge(queues.all[draft[index]], local, stale).id;
    }
    const { size } = tuples;
    const situation = tuples.number(draft);
    if (situation < size) return situation;
    // A delivery may leave a timer due or a choice pending, and a timer a choice.
    let backlog = 2 * local.schedule.dueTimers.length + local.schedule.choices.length;
    for (let index = 1; index < draft.length; index++) backlog += 4 * queues.all[draft[index]].events.length;
    tuples.items[situation * tuples.stride + tuples.width + BACKLOG] = backlog;
    if (++this.tables.situationCount % 4096 === 0) this.tables.checkIfDue();
    return situation;
  }
}

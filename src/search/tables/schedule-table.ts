import type { NodeId } from '../../model/node.js';
import type { NodeEvent } from '../../model/protocol.js';
import { afterReaction, choiceEvent, exactTime, NOTHING_PENDING, type NodeState } from '../../network/node-state.js';
import { PairMap } from '../numbering/pair-map.js';
import { Trie } from '../numbering/trie.js';
import type { Answer, MachineTable, TabledEvent } from './machine-table.js';

type Pending = Omit<NodeState, 'snapshot'>;

/** A node's timers and pending choices. A timer's `due` is the time remaining. */
export interface Schedule extends Pending {
  readonly id: number;
  readonly choosing: boolean;
  /** The least time remaining on a timer. */
  readonly deadline: number;
  readonly dueTimers: readonly OwnStep[];
  /** The options of the pending choice, or else the due timers. */
  readonly ownSteps: readonly OwnStep[];
}

export interface OwnStep {
  readonly id: string | undefined;
  readonly event: TabledEvent;
  /** What stays pending once this timer or choice is taken. */
  readonly left: Pending;
  leftSchedule: Schedule | undefined;
}

const NO_STEPS: readonly OwnStep[] = [];

/** Every move of the clock gives every node another state, but far fewer schedules recur, in any seat. */
export class ScheduleTable {
  /** Some timer has been found to lie beyond the horizon. */
  mergedTimers = false;
  readonly empty: Schedule;
  private readonly all: Schedule[] = [];
  private readonly byValue = new Map<number, Schedule>();
  private readonly clockMoves = new Trie<number, number>();
  private clockMoveCount = 0;
  private readonly aged = new PairMap();
  private readonly changed = new PairMap();

  constructor(
    private readonly machine: MachineTable,
    private readonly farTimers: boolean,
  ) {
    this.empty = this.scheduleOf(NOTHING_PENDING);
  }

  without(step: OwnStep): Schedule {
    step.leftSchedule ??= this.scheduleOf(step.left);
    return step.leftSchedule;
  }

  /** The schedule after a node's answer to an event. */
  after(before: Schedule, { target, response }: Answer, node: NodeId, event: NodeEvent | undefined): Schedule {
    const { changes, timerChanges, choices } = response;
    const known = this.changed.get(before.id, changes);
    if (known >= 0) return this.all[known];
    const schedule = this.scheduleOf(
      afterReaction(before, { snapshot: target.forms[0], timerChanges, choices }, 0, node, event),
    );
    this.changed.set(before.id, changes, schedule.id);
    return schedule;
  }

  private scheduleOf({ timers, choices }: Pending): Schedule {
    const { values } = this.machine;
    const timerKeys = timers.map(({ id, event, due }) => values.listId([id, event, due]));
    const key = values.listId([...timerKeys.toSorted((a, b) => a - b), ...choices]);
    const known = this.byValue.get(key);
    if (known) return known;

    let dueTimers = NO_STEPS;
    let deadline = Infinity;
    for (const [index, { id, event, due }] of timers.entries()) {
      deadline = Math.min(deadline, due);
      if (due > 0 || timerKeys.indexOf(timerKeys[index]) < index) continue;
      const left = { timers: timers.toSpliced(index, 1), choices };
      dueTimers = [...dueTimers, { id, event: this.machine.ownEvent(event), left, leftSchedule: undefined }];
    }
    const choosing = choices.length > 0;
    const ownSteps = choosing ? this.optionsOf({ timers, choices }) : dueTimers;
    const schedule = { id: this.all.length, timers, choices, choosing, deadline, dueTimers, ownSteps };
    this.all.push(schedule);
    this.byValue.set(key, schedule);
    return schedule;
  }

  /** The schedule after the clock has moved by `ms`, to `timeLeft` before the horizon. */
  age(schedule: Schedule, ms: number, timeLeft: number): Schedule {
    const limit = this.farTimers ? timeLeft : Infinity;
    const clockMove = this.clockMoves.child(ms).child(limit);
    clockMove.value ??= this.clockMoveCount++;
    const known = this.aged.get(schedule.id, clockMove.value);
    if (known >= 0) return this.all[known];
    // A timer that will never fire keeps its id, since setting it again is still an error, but not its time.
    const timers = schedule.timers.map(({ id, event, due }) => {
      const left = exactTime(due - ms);
      this.mergedTimers ||= left >= limit;
      return { id, event, due: left >= limit ? Infinity : left };
    });
    const older = this.scheduleOf({ timers, choices: schedule.choices });
    this.aged.set(schedule.id, clockMove.value, older.id);
    return older;
  }

  private optionsOf({ timers, choices: [choice, ...later] }: Pending): OwnStep[] {
    const events = new Set(choice.options.map((_, option) => this.machine.ownEvent(choiceEvent(choice, option))));
    return [...events].map((event) => ({
      id: undefined,
      event,
      left: { timers, choices: later },
      leftSchedule: undefined,
    }));
  }
}

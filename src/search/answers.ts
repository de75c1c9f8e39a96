import { clockMoveOf, forEachCalm } from './clock-moves.js';
import type { Agenda } from './instants/agenda.js';
import { ASK_CLOCK, ASK_RESULT, ASK_ROW } from './lanes/rows.js';
import type { LensJudge, Place } from './lens-judge.js';
import { IntList } from './numbering/int-list.js';
import { PairMap } from './numbering/pair-map.js';
import { TupleTable } from './numbering/tuple-table.js';
import type { RowTable } from './row-table.js';
import { BundleTable } from './tables/bundle-table.js';

/** The main thread's part in a search: all that needs XState, a property or the clock. */
export class Answers {
  readonly clockSteps: IntList;
  readonly clockIndex: PairMap;
  mostClockSteps = 0;
  restStates = 0;
  /** The moves of the clock that went to the agenda. */
  deferred = 0;
  /** The index and the lane of each state at rest, if they are kept. */
  readonly restPlaces: IntList;
  /** Bundles overlap and an agenda repeats states, so several states can have the same calm combination. */
  private readonly calm: TupleTable | undefined;
  private readonly vector: Int32Array;
  private readonly tuple: Int32Array;

  constructor(
    private readonly table: RowTable,
    private readonly judges: readonly LensJudge[],
    private readonly keepsRest: boolean,
    private readonly agenda: Agenda | undefined,
  ) {
    const { reserve, rules } = table.tables;
    this.clockSteps = new IntList(reserve);
    this.clockIndex = new PairMap();
    this.restPlaces = new IntList(reserve);
    this.calm = rules.silentSteps || agenda ? new TupleTable(table.slots, 0, reserve) : undefined;
    this.vector = new Int32Array(table.slots);
    this.tuple = new Int32Array(table.slots);
  }

  startLevel(): void {
    this.clockSteps.length = 0;
    this.clockIndex.clear();
  }

  /** Answers a lane's asks. Once `performance.now()` has passed `until`, it skips those that will be made again. */
  answer(asks: Int32Array, start: number, end: number, lane: number, depth: number, until: number): void {
    const { table, vector } = this;
    const { machine } = table.tables;
    let overdue = false;
    for (let at = start; at < end; ) {
      const kind = asks[at];
      const { calls } = machine;
      if (kind === ASK_ROW || kind === ASK_RESULT) {
        if (!overdue && kind === ASK_ROW) table.rowOf(asks[at + 1], asks[at + 2], asks[at + 3]);
        if (!overdue && kind === ASK_RESULT) table.resultOf(asks[at + 1], asks[at + 2]);
        overdue ||= machine.calls !== calls && performance.now() > until;
        at += 4;
        continue;
      }
      const place = { lane, index: asks[at + 1], depth };
      for (let slot = 0; slot < vector.length; slot++) vector[slot] = asks[at + 2 + slot];
      at += 2 + vector.length;
      if (kind === ASK_CLOCK) this.moveClock(place);
      else this.judge(place);
    }
  }

  private judge(place: Place): void {
    const { table, vector } = this;
    for (const judge of this.judges) if (judge.judgesAll) judge.judgeLooks(place, vector, table.worldAt(vector));
  }

  private moveClock(place: Place): void {
    const { table, clockSteps, tuple, agenda } = this;
    const world = table.worldAt(this.vector);
    const at = clockSteps.length;
    let count = 0;
    clockSteps.push(0);
    forEachCalm(table, this.vector, (situations) => {
      for (let node = 0; node < situations.length; node++) tuple[node] = situations[node];
      tuple[situations.length] = world.id;
      agenda?.noteCalm(place, situations, world);
      if (this.calm?.add(tuple) === false) return;
      const move = clockMoveOf(table, situations, world);
      if (move === 'at rest') {
        this.restStates++;
        for (const item of this.keepsRest ? [place.index, place.lane] : []) this.restPlaces.push(item);
        for (const judge of this.judges) judge.judgeRest(place, situations, world);
      } else if (move && agenda && move.world.now > world.now) {
        this.deferred++;
        agenda.defer({ vector: table.vectorOf(move.situations, move.world), from: place }, move.world.now);
      } else if (move) {
        count++;
        if (move.kind === 'late') table.faultsSeen.add(move.kind);
        clockSteps.push(Number(move.kind === 'late'));
        for (let node = 0; node < situations.length; node++)
          clockSteps.push(table.valueOf(node, BundleTable.of(move.situations[node])));
        clockSteps.push(table.worldValue(move.world));
      }
    });
    clockSteps.items[at] = count;
    this.mostClockSteps = Math.max(this.mostClockSteps, count);
    this.clockIndex.set(place.index, place.lane, at);
  }
}

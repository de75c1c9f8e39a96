import type { Step } from '../network/step.js';
import type { Exploration } from './exploration.js';
import type { Leap } from './instants/starts.js';
import type { Harvest } from './lanes/lane.js';
import { ownerOf } from './lanes/owner.js';
import { LONE_COUNT, ROW_HEAD, STEP_COUNT } from './lanes/rows.js';
import { StateStore } from './lanes/state-store.js';
import type { Place } from './lens-judge.js';
import { hashOf } from './numbering/hash-of.js';
import { type Ending, retrace } from './retrace.js';
import type { RowTable } from './row-table.js';
import { sameState, worldWaysFrom } from './ways.js';

/** The states of a search that has ended, gathered from its lanes. */
export class Explored {
  readonly table: RowTable;
  readonly lanes: number;
  readonly harvests: readonly Harvest[];
  private readonly stores: readonly StateStore[];

  constructor(private readonly exploration: Exploration) {
    this.table = exploration.table;
    this.lanes = exploration.crew.lanes;
    this.harvests = exploration.crew.harvest();
    this.stores = this.harvests.map(({ states }) => StateStore.from(states));
  }

  read(lane: number, index: number, vector: Int32Array = new Int32Array(this.table.slots)): Int32Array {
    this.stores[lane].read(index, vector);
    return vector;
  }

  /** The lane and index of a state or of its copy; the index is negative if it was not found. */
  find(vector: Int32Array, lane = ownerOf(vector, this.lanes)): [number, number] {
    const { layout } = this.stores[lane];
    const words = new Int32Array(layout.words);
    layout.pack(vector, words, 0);
    return [lane, layout.holds(vector) ? this.stores[lane].find(hashOf(words, 0, words.length), words, 0) : -1];
  }

  /** The steps of a run from the first state to a place, on through the `later` states, and to the ending. */
  runTo(end: Place, later: readonly Int32Array[], ending?: Ending): Step[] {
    let { path, leap } = this.pathTo(end, true);
    const stretches: (readonly Step[])[] = [retrace(this.table, [...path, ...later], ending)];
    while (leap) {
      const { entry } = leap;
      stretches.push(this.stepsOf(leap));
      ({ path, leap } = this.pathTo(entry.from, true));
      stretches.push(retrace(this.table, [...path, entry.vector]));
    }
    return stretches.reverse().flat();
  }

  /** A twin takes the very steps of its pattern. */
  private stepsOf({ by }: Leap): readonly Step[] {
    return 'place' in by ? retrace(this.table, this.pathTo(by.place, false).path, by) : by;
  }

  /** A shortest chain of states from the last launch. `throughEntries`, it starts at the first state or after a leap. */
  private pathTo(end: Place, throughEntries: boolean): { path: Int32Array[]; leap?: Leap } {
    const path = [this.read(end.lane, end.index)];
    for (let place = end; place.depth > 0; path.push(this.read(place.lane, place.index))) {
      const state = path[path.length - 1];
      const origin = this.exploration.launches.get(place.depth)?.originOf(state);
      if (origin && 'by' in origin) return { path: path.reverse(), leap: origin };
      if (origin && !throughEntries) break;
      place = origin?.from ?? this.parentOf(place, state);
    }
    return { path: path.reverse() };
  }

  /** States keep no parent. It was expanded in the round that found them, so it lies just behind that round's cursors. */
  private parentOf({ lane, index, depth }: Place, child: Int32Array): Place {
    const { lanes } = this;
    const { levels } = this.exploration;
    const { items, length } = levels.rounds;
    let [round, later] = [0, length / (2 * lanes) - 1];
    while (round < later) {
      const middle = (round + later) >> 1;
      if (items[2 * (middle * lanes + lane) + 1] > index) later = middle;
      else round = middle + 1;
    }
    const vector = new Int32Array(child.length);
    for (let back = 1, left = true; left; back++) {
      left = false;
      for (let other = 0; other < lanes; other++) {
        const candidate = items[2 * (round * lanes + other)] - back;
        if (candidate < levels.endOf(depth - 2, other)) continue;
        left = true;
        if (this.leadsTo(this.read(other, candidate, vector), child))
          return { lane: other, index: candidate, depth: depth - 1 };
      }
    }
    throw new Error('The search stored a state that no state of the level before leads to.');
  }

  private leadsTo(parent: Int32Array, child: Int32Array): boolean {
    const { table } = this;
    const { slots } = table;
    let differences = 0;
    for (let slot = 0; slot < slots; slot++) if (parent[slot] !== child[slot]) differences++;
    const world = slots - 1;
    for (let slot = 0; slot < slots; slot++) {
      const row = table.rowOf(slot, parent[slot], parent[world]);
      const rows = table.rows.items;
      for (let step = 0, at = row + ROW_HEAD; step < rows[row + STEP_COUNT]; step++) {
        let unexplained = differences;
        const change = (changed: number, value: number): void => {
          if (value !== child[changed]) unexplained = Infinity;
          else if (value !== parent[changed]) unexplained--;
        };
        change(world, rows[at] < 0 ? ~rows[at] : rows[at]);
        if (slot !== world) change(slot, rows[at + 1]);
        at += 2;
        for (let left = step < rows[row + LONE_COUNT] ? 0 : rows[at++]; left > 0; left--, at += 2)
          change(rows[at], table.results.get(parent[rows[at]], rows[at + 1]));
        if (unexplained === 0) return true;
      }
    }
    return table.isCalm(parent) && worldWaysFrom(table, parent).some(({ target }) => sameState(target, child));
  }
}

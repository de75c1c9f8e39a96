import type { Answers } from './answers.js';
import type { Plan } from './lanes/board.js';
import type { Crew } from './lanes/crew.js';
import { Layout } from './lanes/layout.js';
import type { Reserve } from './limits.js';
import type { IntList } from './numbering/int-list.js';
import { integers } from './numbering/integers.js';
import type { RowTable } from './row-table.js';

/** One lane's letters of a round fit the processor's cache. Threads gain more from meeting less often. */
const [MAIL_ALONE, MAIL_PER_THREAD] = [2 ** 17, 2 ** 19];
const ASKS_PER_LANE = 2 ** 12;

/** A small search gives each slot room for so many values, to be spared packing its states again and again. */
const ROOMY_VALUES = 600;
const ROOMY_SLOTS = 16;
const SMALL_SEARCH = 10_000;

/** Keeps the lanes' plan up to date with the tables, which grow between rounds. */
export class Planner {
  private plan: Plan | undefined;
  private layout: Layout | undefined;
  private roomy = false;
  private lanes = 1;
  private shared = false;

  constructor(
    private readonly table: RowTable,
    private readonly answers: Answers,
    private readonly starts: IntList,
    private readonly reserve: Reserve,
  ) {}

  /** Later plans are for this crew. */
  serve({ lanes, shared }: Crew): void {
    const { table, answers, starts } = this;
    const read = [table.rows, table.rowIndex, table.results, answers.clockSteps, answers.clockIndex, starts];
    if (shared) for (const list of read) list.share();
    this.lanes = lanes;
    this.shared = shared;
    this.plan = undefined;
  }

  /** The same object for as long as nothing in it changes. */
  planFor(mostSteps: number, states: number): Plan {
    const { plan, lanes, starts } = this;
    const { rows, rowIndex, results, largest } = this.table;
    const { clockSteps, clockIndex } = this.answers;
    const small = states < SMALL_SEARCH;
    if (!this.layout?.holds(largest) || (this.roomy && !small)) {
      this.roomy = small && largest.length <= ROOMY_SLOTS;
      this.layout = Layout.of(largest.map((value) => (this.roomy ? roomFor(value) : value)));
    }
    const { layout } = this;
    const perLane = small ? MAIL_ALONE / 64 : this.shared ? MAIL_PER_THREAD : MAIL_ALONE;
    const box = Math.max((mostSteps + 1) * layout.words, perLane / lanes / 2);
    const mail = this.atLeast(plan?.mail, lanes ** 2, box);
    const asks = this.atLeast(plan?.asks, lanes, Math.max(4 * largest.length + 8, small ? 256 : ASKS_PER_LANE / 2));
    const same =
      plan?.largest === layout.largest &&
      plan.mail === mail &&
      plan.asks === asks &&
      plan.starts === starts.items &&
      plan.rows === rows.items &&
      plan.rowIndex === rowIndex.cells &&
      plan.results === results.cells &&
      plan.clockSteps === clockSteps.items &&
      plan.clockIndex === clockIndex.cells;
    if (same) return plan;
    this.plan = {
      rows: rows.items,
      rowIndex: rowIndex.cells,
      results: results.cells,
      clockSteps: clockSteps.items,
      clockIndex: clockIndex.cells,
      largest: layout.largest,
      starts: starts.items,
      mail,
      asks,
    };
    return this.plan;
  }

  /** So many boxes of at least that size. New ones get twice as much. */
  private atLeast(known: Int32Array | undefined, boxes: number, size: number): Int32Array {
    if (known && known.length >= boxes * size) return known;
    const length = 2 * boxes * Math.ceil(size);
    this.reserve(4 * length);
    return integers(length, this.shared);
  }
}

function roomFor(value: number): number {
  return value < ROOMY_VALUES ? ROOMY_VALUES : 16 * ROOMY_VALUES + value;
}

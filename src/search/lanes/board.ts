import type { RowTables } from './rows.js';

/** What the lanes of one search share from first to last. */
export interface LaneSetup {
  readonly lanes: number;
  /** Liveness needs the edges between states. */
  readonly keepsEdges: boolean;
  /** In place of the sizes from which a lane forgets its past and sifts its mail. */
  readonly smallTable?: number;
  /** The orders, and then each lane's report: see below. */
  readonly board: Int32Array;
}

/** What they share until a table or a buffer grows, when the main thread hands out a new plan. */
export interface Plan extends RowTables {
  /** What the layout of a state is made from. */
  readonly largest: Int32Array;
  /** A box of equal size from each lane to each. A letter is a state's words. */
  readonly mail: Int32Array;
  /** The vectors of the states from which the search starts, or goes on. */
  readonly starts: Int32Array;
  /** A box of equal size for each lane. */
  readonly asks: Int32Array;
}

/**
 * The orders for a round: whether a new level starts, the most states to expand, the most steps that a state can have,
 * the lenses that the partial-order reduction must respect, and whether verdicts are wanted.
 */
export const [NEW_LEVEL, BATCH, MOST_STEPS, WATCHING, JUDGING] = [0, 1, 2, 3, 4];

/** And before it expands: how many of the plan's `starts` to store, and whether to forget first that any state was seen. */
export const [STARTS, AFRESH] = [5, 6];

/** Whether the level counts as expanded already. */
export const DROP = 7;

/**
 * A lane's report on a round: its states, the next one to expand, whether its level has work left, the length of its
 * asks, and the transitions and reduced states that it adds.
 */
export const [SIZE, CURSOR, BUSY, ASKS, TRANSITIONS, REDUCED] = [0, 1, 2, 3, 4, 5];

/** The earliest and latest TIME of its level so far, its store's memory in words, and whether that has forgotten. */
export const [EARLIEST, LATEST, WORDS, FORGOT] = [6, 7, 8, 9];

/** Whether it wants replies to its letters. Writing them sends each cache line between the cores once more. */
export const AWAITS_REPLIES = 10;

/** Whether its table of states is about to run out of room. */
export const CROWDED = 11;

/** The main thread sets the store's `past` and `kept` here. The length of the lane's mail to each lane comes last. */
export const [PAST, KEPT, LETTERS] = [12, 13, 14];

const ORDERS = 8;

/** Where a lane's report starts. That of lane `lanes` is the board's end. */
export function reportOf(lane: number, lanes: number): number {
  return ORDERS + lane * (LETTERS + lanes);
}

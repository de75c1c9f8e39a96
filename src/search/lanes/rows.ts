/*
 * What the main thread and the lanes agree on. A state is a vector of small numbers: a slot for each node's bundle, and
 * a last one for the world. A row says what one slot's value can do in one world.
 */

/**
 * The fields of a row. Its steps start at ROW_HEAD: first the LONE_COUNT that concern no other node, then the others. A
 * step is the next world, or its complement for a fault, and the slot's next value. All but the lone ones go on with the
 * number of their deliveries, and a slot and a delivery for each, whose result is looked up with that slot's value.
 */
export const [LOOK, FLAGS, NEEDS, CHANGES, STEP_COUNT, LONE_COUNT, ROW_HEAD] = [0, 1, 2, 3, 4, 5, 6];

/** The world's row needs no node, and has the clock's whole milliseconds there. */
export const TIME = NEEDS;

/**
 * The bits of FLAGS, which hold for a state if they do in all its rows. IDLE: the clock may move as a fault. QUIET: it
 * may move freely, or the state is at rest. REDUCIBLE: the partial-order reduction may leave steps out.
 */
export const [IDLE, QUIET, REDUCIBLE] = [1, 2, 4];

/**
 * What a lane asks of the main thread. The kind is followed by: for a row, a slot, its value and the world; for a
 * delivery's result, the receiver's value, the delivery and 0; for the clock's steps, a state's index and its vector;
 * for a verdict, a state's index, each node's LOOK and the world.
 */
export const [ASK_ROW, ASK_RESULT, ASK_CLOCK, ASK_VERDICT] = [0, 1, 2, 3];

/** The tables that lanes read. They change only while no lane expands. */
export interface RowTables {
  readonly rows: Int32Array;
  /** The cells of a PairMap from a value, and its world × slots + its slot, to a place in `rows`. */
  readonly rowIndex: Int32Array;
  /** The same from a value and a delivery to the new value. */
  readonly results: Int32Array;
  /** For states of this level: a count, and for each step 1 if it is a fault, and the next state's vector. */
  readonly clockSteps: Int32Array;
  /** The same from a state's index and lane to a place in `clockSteps`. */
  readonly clockIndex: Int32Array;
}

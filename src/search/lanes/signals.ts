/*
 * The cells by which the main thread and the workers take turns. The main thread writes a command and counts TURN up.
 * Each worker counts DONE up when it has obeyed, and sets FAILED if it has posted the reason why it could not.
 */

export const [TURN, COMMAND, DONE, FAILED] = [0, 1, 16, 17];
export const SIGNAL_CELLS = 32;

/** With START and REPLAN, a message waits on each worker's port. A worker answers HARVEST with one. */
export const [START, REPLAN, EXPAND, STORE, HARVEST] = [0, 1, 2, 3, 4];

/** A sleeping thread takes about as long to wake as a round's other half takes to end, so it is worth spinning first. */
const SPINS = 20_000;

/** Returns when the cell no longer holds the value. */
export function awaitChange(signals: Int32Array, cell: number, value: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(signals, cell) !== value) return;
  while (Atomics.load(signals, cell) === value) Atomics.wait(signals, cell, value);
}

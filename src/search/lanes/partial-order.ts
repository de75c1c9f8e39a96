import { CHANGES, FLAGS, NEEDS, QUIET, STEP_COUNT } from './rows.js';

export const EVERY_NODE = -1;

/**
 * Picks nodes whose steps alone may be explored from a state (an ample set): the set with the fewest steps, as a bit
 * mask, or EVERY_NODE. `places` has the place in `rows` of each slot's row, and `watching` the lenses that count.
 *
 * Steps at different nodes commute. What others do can reach a node only through its incoming channels, and on a
 * FIFO channel that already holds a message, only behind that message. So a set of nodes is persistent if it holds the
 * sender of every live channel into it that is empty or unordered. A node that is choosing needs no other. One of the
 * set must be unable to fall quiet, or else the clock could move without any of the set's steps.
 */
export function ampleNodes(rows: Int32Array, places: Int32Array, watching: number): number {
  const nodes = places.length - 1;
  let [active, visible, busy, fewest] = [0, 0, 0, 0];
  for (let node = 0; node < nodes; node++) {
    const at = places[node];
    fewest += rows[at + STEP_COUNT];
    if (rows[at + STEP_COUNT] > 0) active |= 1 << node;
    if ((rows[at + CHANGES] & watching) !== 0) visible |= 1 << node;
    if ((rows[at + FLAGS] & QUIET) === 0) busy |= 1 << node;
  }
  if ((active & (active - 1)) === 0) return EVERY_NODE;

  let best = EVERY_NODE;
  for (let start = 0; start < nodes && fewest > 1; start++) {
    if ((active & busy & ~visible & (1 << start)) === 0) continue;
    let set = 1 << start;
    let steps = 0;
    for (let open = set; open !== 0 && (set & visible) === 0 && steps < fewest; ) {
      const node = 31 - Math.clz32(open);
      const added = rows[places[node] + NEEDS] & ~set;
      steps += rows[places[node] + STEP_COUNT];
      set |= added;
      open = (open & ~(1 << node)) | added;
    }
    if ((set & visible) === 0 && steps < fewest) {
      best = set;
      fewest = steps;
    }
  }
  return best;
}

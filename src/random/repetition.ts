import { createHash } from 'node:crypto';
import type { Snapshot } from '../model/protocol.js';
import type { NetworkState } from '../network/network-state.js';
import { snapshotValue } from '../network/node-program.js';
import { exactTime } from '../network/node-state.js';
import { valueKey } from '../network/value-key.js';

/** Not two, so that a run gets more than one chance to leave its cycle by a choice or another order. */
const VISITS = 3;

/** Runs come back to the same snapshots, whose keys are long. */
const digests = new WeakMap<Snapshot, string>();

function digest(text: string): string {
  return createHash('sha1').update(text).digest('base64');
}

function digestOf(snapshot: Snapshot): string {
  const known = digests.get(snapshot) ?? digest(valueKey(snapshotValue(snapshot)));
  digests.set(snapshot, known);
  return known;
}

/** Notices when a protocol with periodic timers and no horizon has settled, and only goes round and round. */
export class Repetition {
  private readonly visits = new Map<string, number>();
  private nextLook = 0;

  constructor(private readonly state: NetworkState) {}

  /** Call whenever the clock is about to move and no fault is to come, with the number of steps taken. */
  isSeen(taken: number): boolean {
    const { state } = this;
    if (taken < this.nextLook || state.now < state.network.lastMilestone) return false;
    // A key costs about as much as a step at every node.
    this.nextLook = taken + 2 * state.nodes.length;
    // Nothing is in flight and only the nodes can change from here on, so they tell one state from another.
    const nodes = state.nodes.map(
      (running) =>
        running && [
          digestOf(running.snapshot),
          running.timers.map(({ id, event, due }) => valueKey([id, event, exactTime(due - state.now)])).sort(),
        ],
    );
    const key = digest(JSON.stringify(nodes));
    const visits = (this.visits.get(key) ?? 0) + 1;
    this.visits.set(key, visits);
    return visits >= VISITS;
  }
}

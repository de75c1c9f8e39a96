import { FAULT_KINDS } from '../model/scenario.js';
import { forEachCombination } from './combinations.js';
import type { RowTable } from './row-table.js';
import type { World } from './world-table.js';

const LATE = FAULT_KINDS.indexOf('late');

export interface ClockMove {
  readonly kind: 'wait' | 'late';
  readonly ms: number;
  readonly world: World;
  readonly situations: readonly number[];
}

/**
 * Calls `found` with each combination of a state's members in which nothing is due or pending. Something is in flight
 * in it only where the clock may be late; bundles are then single situations. The array is reused.
 */
export function forEachCalm(table: RowTable, vector: ArrayLike<number>, found: (situations: number[]) => void): void {
  const { late } = table.worldAt(vector).may;
  const options = table.seats.map(({ bundles }, node) => {
    const bundle = table.bundleAt(vector, node);
    return late ? bundles.seedsOf(bundle) : bundles.quietOf(bundle);
  });
  forEachCombination(options, found);
}

/** What happens next in a calm combination: a move of the clock, nothing as it is at rest, or else a delivery. */
export function clockMoveOf(
  { seats, worlds }: RowTable,
  situations: readonly number[],
  before: World,
): ClockMove | 'at rest' | undefined {
  let ms = before.deadline;
  let late = false;
  for (let node = 0; node < seats.length; node++) {
    ms = Math.min(ms, seats[node].situations.localOf(situations[node]).schedule.deadline);
    late ||= seats[node].situations.backlogOf(situations[node]) > 0;
  }
  if (ms >= before.timeLeft) return late ? undefined : 'at rest';
  const world = worlds.advance(late ? worlds.spend(before, LATE) : before, ms);
  return {
    kind: late ? 'late' : 'wait',
    ms,
    world,
    situations: seats.map((seat, node) => seat.situations.aged(situations[node], ms, world.timeLeft, world.lasting)),
  };
}

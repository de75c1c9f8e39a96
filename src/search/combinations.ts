import { TooWide } from './tables/too-wide.js';

/** So many combinations of members or sights are still handled in one piece. */
export const MOST_COMBINATIONS = 20_000;

/** Calls `found` with each way to pick one item from each list. The array is reused. */
export function forEachCombination(lists: readonly (readonly number[])[], found: (picks: number[]) => void): void {
  let count = 1;
  for (const { length } of lists) count *= length;
  if (count > MOST_COMBINATIONS) throw new TooWide();
  const picks = lists.map((list) => list[0]);
  for (let combination = 0; combination < count; combination++) {
    for (let index = 0, rest = combination; combination > 0 && index < lists.length; index++) {
      const { length } = lists[index];
      picks[index] = lists[index][rest % length];
      rest = (rest / length) | 0;
    }
    found(picks);
  }
}

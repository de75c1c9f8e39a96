import { PairMap } from '../numbering/pair-map.js';
import { TooWide } from './too-wide.js';

const FEW = 16;
const MOST = 2000;

/** The distinct changes of face on some steps. */
export class FaceMoves {
  /** In pairs of before and after. */
  readonly pairs: number[] = [];
  private index: PairMap | undefined;

  /** Only a bundle that `gathers` has a way out of having too many. */
  constructor(private readonly gathers: boolean) {}

  add(before: number, after: number): void {
    const { pairs } = this;
    if (before === after) return;
    for (let at = 0; at < Math.min(pairs.length, 2 * FEW); at += 2)
      if (pairs[at] === before && pairs[at + 1] === after) return;
    if (pairs.length >= 2 * FEW) {
      this.index ??= new PairMap();
      if (this.index.get(before, after) >= 0) return;
      this.index.set(before, after, 1);
    }
    if (pairs.push(before, after) > 2 * MOST && this.gathers) throw new TooWide();
  }
}

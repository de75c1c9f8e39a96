import type { NumberedSite } from './case-runner.js';

/** A graph with more cases is handed out in parts. */
const LONGEST_RUN = 4096;

/**
 * The cases still to run, in their order. Those on one graph have most of their nodes' transitions in common, and each
 * thread has tables of its own. So a thread takes a graph's whole run of cases into its hand.
 */
export class CaseQueue {
  private readonly runs: NumberedSite[][] = [];
  private readonly hands: NumberedSite[][];
  private next: IteratorResult<NumberedSite>;

  /** The runs with the `last` cases are taken in reverse once threads share them. */
  constructor(
    private readonly sites: Iterator<NumberedSite>,
    threads: number,
    private readonly last: number,
  ) {
    this.hands = Array.from({ length: threads }, () => []);
    this.next = sites.next();
  }

  get empty(): boolean {
    return this.next.done === true && this.runs.length === 0 && this.hands.every((hand) => hand.length === 0);
  }

  /** Only the last few cases are left. */
  get ending(): boolean {
    return this.next.done === true && this.runs.length <= this.last && this.count(this.runs, this.hands) <= this.last;
  }

  /** At least one case, unless none is left. */
  take(thread: number, most: number, shared: boolean): NumberedSite[] {
    const { runs, hands } = this;
    const hand = hands[thread];
    while (hand.length < most) {
      this.lookAhead();
      const many = runs.length > this.last || this.count(runs) > this.last;
      if (shared ? many : runs.length > 0) hand.push(...(runs.shift() ?? []));
      else if (hand.length > 0) break;
      // The last cases are the largest, so they go first, and the threads end together.
      else if (runs.length > 0) hand.push(...(runs.pop() ?? []));
      else {
        const fullest = hands.reduce((a, b) => (b.length > a.length ? b : a));
        hand.push(...fullest.splice(fullest.length >> 1));
        break;
      }
    }
    return hand.splice(0, shared && this.ending ? 1 : most);
  }

  giveBack(thread: number, sites: readonly NumberedSite[]): void {
    this.hands[thread].unshift(...sites);
  }

  private count(...lists: readonly NumberedSite[][][]): number {
    return lists.flat().reduce((sum, { length }) => sum + length, 0);
  }

  private lookAhead(): void {
    while (!this.next.done && this.runs.length <= this.last) {
      const run = [this.next.value];
      for (this.next = this.sites.next(); !this.next.done && run.length < LONGEST_RUN; this.next = this.sites.next()) {
        if (!sameGraph(run[0], this.next.value)) break;
        run.push(this.next.value);
      }
      this.runs.push(run);
    }
  }
}

function sameGraph({ topology: one }: NumberedSite, { topology: other }: NumberedSite): boolean {
  return (
    one.links.length === other.links.length &&
    one.links.every(({ a, b }, link) => a === other.links[link].a && b === other.links[link].b)
  );
}

import type { NodeId } from '../topology/topology.js';
import type { Draw } from './draw.js';
import type { Trial } from './trials.js';

/** A trial that has been run. */
export interface Specimen {
  readonly trial: Trial;
  /** Whether it was drawn afresh, and not from a lead. */
  readonly fresh: boolean;
  /** The ends of the links that failed or changed in its run. */
  readonly struck: readonly NodeId[];
}

interface Lead {
  specimen: Specimen;
  /** In nodes and links, of all the specimens that it has had. */
  leastSize: number;
  /** The runs that have shown it, or were made in the hope of it. */
  tries: number;
  /** The fresh runs that have shown it. */
  freshRuns: number;
}

/** Bounds the cost of a draw, for a model whose contexts hold ever new words. */
const MOST_LEADS = 5000;

/** How much larger than the least a specimen may be, on average. A lead would otherwise never leave its smallest site. */
const SLACK = 2.5;

/** The things that runs have been seen to do, each with a recent small trial that did it. */
export class Leads {
  private readonly leads = new Map<number, Lead>();
  private freshRuns = 0;

  /** What more than `commonShare` of the fresh runs show is never followed. */
  constructor(
    private readonly draw: Draw,
    private readonly commonShare = 1,
  ) {}

  /** Call once for each run, with the hashes of what it did. */
  add(specimen: Specimen, shown: ReadonlySet<number>): void {
    const { nodes, links } = specimen.trial[0].topology;
    const size = nodes.length + links.length;
    const slack = -SLACK * Math.log(1 - this.draw());
    const fresh = Number(specimen.fresh);
    this.freshRuns += fresh;
    for (const key of shown) {
      const lead = this.leads.get(key);
      if (lead) {
        lead.tries++;
        lead.freshRuns += fresh;
        if (size <= lead.leastSize + slack) lead.specimen = specimen;
        lead.leastSize = Math.min(size, lead.leastSize);
      } else if (this.leads.size < MOST_LEADS) {
        this.leads.set(key, { specimen, leastSize: size, tries: 1, freshRuns: fresh });
      }
    }
  }

  /** Favours what fresh runs seldom show, what has had few tries, and what needs only a small site. */
  follow(): Specimen | undefined {
    let total = 0;
    let followed: Lead | undefined;
    for (const lead of this.leads.values()) {
      const { freshRuns, tries, leastSize } = lead;
      if (freshRuns > this.commonShare * this.freshRuns) continue;
      const weight = 1 / ((1 + freshRuns) * tries * Math.sqrt(tries) * leastSize * leastSize * leastSize);
      total += weight;
      if (this.draw() * total < weight) followed = lead;
    }
    if (followed) followed.tries++;
    return followed?.specimen;
  }
}

import type { Network } from '../network/network.js';
import type { Effects } from '../network/network-state.js';
import { seededRandom } from '../topology/seeded-random.js';
import type { NodeId } from '../topology/topology.js';
import type { Behaviour } from './behaviour.js';
import { type Draw, drawSeed } from './draw.js';
import { Leads } from './leads.js';
import type { RememberedReaction } from './remembering-program.js';
import { RouteWatch } from './route-watch.js';
import type { Trial, Trials } from './trials.js';

export interface GuidedRun {
  readonly trial: Trial;
  readonly network: Network;
  /** Call with the effects of the boot and of each step. */
  observe(effects: Effects): void;
  /** Call after the run, unless no more of its kind are wanted. */
  learn(): void;
}

/** It takes so many runs to tell what is rare. */
const FIRST_FRESH_RUNS = 100;

/** A change to a trial seldom leaves several faults where they mattered, so leads are then worth less. */
const FRESH_SHARE = { usually: 0.25, withSeveralFaults: 0.5 };

/** Situations are few beside the marks of behaviours, so the rare ones get a share of their own. */
const SITUATIONS = { share: 0.4, rareUpTo: 0.025 };

/** Picks each run's trial, as a coverage-guided fuzzer does: a fresh one, or one near a trial that did something rare. */
export class Guide {
  private readonly draw: Draw;
  private readonly marks: Leads;
  private readonly situations: Leads;
  private runs = 0;

  constructor(
    private readonly trials: Trials,
    seed: number,
  ) {
    this.draw = seededRandom(seed);
    this.marks = new Leads(this.draw);
    this.situations = new Leads(this.draw, SITUATIONS.rareUpTo);
  }

  next(): GuidedRun {
    const { draw, trials } = this;
    const freshShare = FRESH_SHARE[trials.faults > 1 ? 'withSeveralFaults' : 'usually'];
    const following = this.runs++ >= FIRST_FRESH_RUNS && draw() >= freshShare;
    const parent = following && ((draw() < SITUATIONS.share && this.situations.follow()) || this.marks.follow());
    const trial = parent ? trials.near(parent.trial, parent.struck, draw) : trials.draw(drawSeed(draw));
    const network = trials.networkOf(trial[0]);
    return trials.guided ? this.watched(trial, network, !parent) : { trial, network, observe() {}, learn() {} };
  }

  private watched(trial: Trial, network: Network, fresh: boolean): GuidedRun {
    const routes = new RouteWatch(network);
    const behaviours = new Set<Behaviour>();
    const struck: NodeId[] = [];
    return {
      trial,
      network,
      observe: (effects) => {
        routes.observe(effects);
        for (const link of effects.links) {
          const { a, b } = network.links[link];
          struck.push(network.ids[a], network.ids[b]);
        }
        for (const { reaction } of effects.reactions) {
          const { behaviour } = reaction as RememberedReaction;
          if (behaviour) behaviours.add(behaviour);
        }
      },
      learn: () => {
        const specimen = { trial, fresh, struck };
        this.marks.add(specimen, new Set([...behaviours].flatMap(({ marks }) => marks)));
        this.situations.add(specimen, routes.situations);
      },
    };
  }
}

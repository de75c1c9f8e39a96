import fc from 'fast-check';
import { unknownName } from '../errors/unknown-name.js';
import type { Property } from '../model/property.js';
import type { Protocol } from '../model/protocol.js';
import type { Case, Site } from '../network/case.js';
import { Network } from '../network/network.js';
import type { NodeId } from '../topology/topology.js';
import { type Draw, drawSeed } from './draw.js';
import { nearbySchedule } from './nearby-schedule.js';
import { nearbySite } from './nearby-site.js';
import { CAPACITY, RememberingProgram } from './remembering-program.js';
import { faultCount, type Schedule, schedules } from './schedule.js';
import { type SizeOptions, siteRange, sites } from './sites.js';
import type { SiteRange } from './smaller-sites.js';

export interface RandomTask {
  readonly protocol: Protocol;
  readonly properties: readonly Property[];
  readonly template: Omit<Case, 'topology' | 'roles'>;
  /** Without this, each run gets a topology and roles of its own. */
  readonly fixed?: Site;
}

/** All that fixes one run. */
export type Trial = readonly [Site, Schedule];

/** On a larger topology that is given, runs are too few to learn from. */
const MOST_GUIDED_NODES = 12;

/** The trials of a task, and the networks that they run on. */
export class Trials {
  readonly arbitrary: fc.Arbitrary<Trial>;
  /** Undefined for a fixed topology. */
  readonly range: SiteRange | undefined;
  /** Whether `near` is worth more than `draw`. With a fixed topology and no faults, it has nothing to keep. */
  readonly guided: boolean;
  /** The most in one run. */
  readonly faults: number;
  private readonly schedules: fc.Arbitrary<Schedule>;
  private readonly program: RememberingProgram;
  private last: { readonly site: Site; readonly network: Network } | undefined;

  constructor(
    private readonly task: RandomTask,
    size: SizeOptions,
  ) {
    const { protocol, template, fixed } = task;
    if (!Object.hasOwn(protocol.scenarios, template.scenario)) {
      throw unknownName('scenario', template.scenario, Object.keys(protocol.scenarios));
    }
    const scenario = protocol.scenarios[template.scenario];
    this.faults = faultCount(template.faults);
    this.guided = !fixed || (this.faults > 0 && fixed.topology.nodes.length <= MOST_GUIDED_NODES);
    this.program = new RememberingProgram(protocol, CAPACITY, this.guided);
    this.range = fixed ? undefined : siteRange(scenario, size, template.faults);
    this.schedules = schedules(template.faults);
    this.arbitrary = fc.tuple(fixed ? fc.constant(fixed) : sites(scenario, template.faults, size), this.schedules);
  }

  draw(seed: number): Trial {
    return sampleOf(this.arbitrary, seed);
  }

  /** A trial a few changes away. Changes to the site gather round the `struck` nodes. */
  near([site, schedule]: Trial, struck: readonly NodeId[], draw: Draw): Trial {
    const { range } = this;
    do {
      if (range && draw() < (this.faults > 0 ? 0.5 : 0.8)) site = nearbySite(site, range, struck, draw);
      else schedule = nearbySchedule(schedule, sampleOf(this.schedules, drawSeed(draw)), draw);
    } while (draw() < 0.4);
    return [site, schedule];
  }

  networkOf(site: Site): Network {
    if (this.last?.site !== site) {
      const { protocol, template } = this.task;
      const instance = { ...template, topology: site.topology, roles: site.roles };
      this.last = { site, network: new Network(protocol, instance, this.program) };
    }
    return this.last.network;
  }
}

/** Spelled out, so that a user's `fc.configureGlobal` does not change what a seed gives. */
export const ONE_RUN = { numRuns: 1, unbiased: true, path: '', endOnFailure: false };

function sampleOf<T>(arbitrary: fc.Arbitrary<T>, seed: number): T {
  return fc.sample(arbitrary, { ...ONE_RUN, seed, examples: [] })[0];
}

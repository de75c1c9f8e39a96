import fc from 'fast-check';
import type { Property } from '../model/property.js';
import type { Network } from '../network/network.js';
import { seededRandom } from '../topology/seeded-random.js';
import { drawSeed } from './draw.js';
import type { Failure } from './follow.js';
import type { Pace } from './pace.js';
import { type Played, play } from './play.js';
import { Shrinker } from './shrinker.js';
import { smallerSites } from './smaller-sites.js';
import { ONE_RUN, type Trial, type Trials } from './trials.js';

export interface ShrinkSetting {
  readonly trials: Trials;
  /** The one that failed. */
  readonly trial: Trial;
  readonly seed: number;
  readonly maxSteps: number | undefined;
  readonly pace: Pace;
}

/** The most work for each stage. A unit takes some 10 to 50 microseconds. */
const WORK = { trial: 30_000, run: 150_000, site: 60_000 };

/** How many fresh schedules a simpler topology gets, once the failing run itself fits none. */
const FRESH_SCHEDULES = 12;

export function failureOf(
  network: Network,
  { steps, monitor, lassos }: Played,
  { name }: Property,
): Failure | undefined {
  const lasso = lassos.get(name);
  if (lasso) return { network, steps: steps.slice(0, lasso.step), cycleStart: lasso.cycleStart, violation: lasso };
  const violation = monitor.violations.get(name);
  return violation && { network, steps: steps.slice(0, violation.step), violation };
}

/** Makes a failure smaller: first its trial, by fast-check; then its steps; then its topology, taking the steps along. */
export async function shrink(failure: Failure, property: Property, setting: ShrinkSetting): Promise<Failure> {
  const shrinker = new Shrinker(failure, property, setting.pace);
  shrinker.allow(WORK.trial);
  await shrinkTrial(shrinker, property, setting);
  shrinker.allow(WORK.run);
  await shrinker.shortenRun();
  const { network } = shrinker.best;
  shrinker.allow(WORK.site);
  while ((await simplifySite(shrinker, setting)) || (await searchSimplerSites(shrinker, property, setting)));
  shrinker.allow(WORK.site);
  if (shrinker.best.network !== network) await shrinker.shortenRun();
  return shrinker.best;
}

async function shrinkTrial(shrinker: Shrinker, property: Property, setting: ShrinkSetting): Promise<void> {
  const { trials, trial, seed, maxSteps, pace } = setting;
  let first = true;
  const errors: unknown[] = [];
  const holds = fc.asyncProperty(trials.arbitrary, async ([site, schedule]) => {
    if (first) {
      first = false;
      return false;
    }
    if (shrinker.exhausted || errors.length > 0) throw new fc.PreconditionFailure(true);
    try {
      const network = trials.networkOf(site);
      const played = await play(network, schedule, { properties: [property], maxSteps, pace });
      const failure = failureOf(network, played, property);
      if (failure) shrinker.best = failure;
      return !failure;
    } catch (thrown) {
      // fast-check would take it for one more failure of the property.
      errors.push(thrown);
      return true;
    }
  });
  await fc.check(holds, { ...ONE_RUN, seed, examples: [[trial]] });
  if (errors.length > 0) throw errors[0];
}

async function simplifySite(shrinker: Shrinker, { trials }: ShrinkSetting): Promise<boolean> {
  for (const { site, renamed } of trials.range ? smallerSites(shrinker.best.network.instance, trials.range) : []) {
    if (shrinker.exhausted) break;
    if (await shrinker.moveTo(trials.networkOf(site), renamed)) return true;
  }
  return false;
}

async function searchSimplerSites(shrinker: Shrinker, property: Property, setting: ShrinkSetting): Promise<boolean> {
  const { trials, seed, maxSteps, pace } = setting;
  const { instance } = shrinker.best.network;
  const draw = seededRandom(seed + instance.topology.links.length);
  for (const { site } of trials.range ? smallerSites(instance, trials.range) : []) {
    if (site.topology.links.length === instance.topology.links.length) break;
    for (let tries = 0; tries < FRESH_SCHEDULES && !shrinker.exhausted; tries++) {
      const network = trials.networkOf(site);
      const [, schedule] = trials.draw(drawSeed(draw));
      const played = await play(network, schedule, { properties: [property], maxSteps, pace });
      const failure = failureOf(network, played, property);
      if (!failure) continue;
      shrinker.best = failure;
      return true;
    }
  }
  return false;
}

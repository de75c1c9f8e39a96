import { InputError } from '../errors/input-error.js';
import type { Property } from '../model/property.js';
import type { Case } from '../network/case.js';
import type { Decision, Run, SearchResult } from '../network/result.js';
import { confirm } from './confirm.js';
import type { Failure } from './follow.js';
import { Guide } from './guide.js';
import { Pace } from './pace.js';
import { play } from './play.js';
import { failureOf, shrink } from './shrink.js';
import type { SizeOptions } from './sites.js';
import { type RandomStats, Tally } from './tally.js';
import { type RandomTask, Trials } from './trials.js';
import { type Ending, undecided } from './undecided.js';

export type { RandomStats, RandomTask };

/** The sizes are those of generated topologies. */
export interface RandomOptions extends SizeOptions {
  readonly seed: number;
  /** By default 1,000, or as many as a fixed amount of work allows. */
  readonly runs?: number;
  /** For each run. The default grows with the number of links. */
  readonly maxSteps?: number;
  readonly maxSeconds?: number;
  readonly signal?: AbortSignal;
  /** Called about ten times a second. */
  readonly onProgress?: (stats: RandomStats) => void;
  /** False leaves a counterexample as it was found. */
  readonly shrink?: boolean;
  /** Passes over the failures that this refuses, to tell one cause from another. Shrinking does not ask. */
  counts?(failure: Failure): boolean;
}

export interface RandomDecision extends Decision {
  /** For `violated`: shrunk, and replayed on the plain semantics. */
  readonly counterexample?: { readonly instance: Case; readonly run: Run };
}

const DEFAULT_RUNS = 1000;

/** Without a number of runs, no run starts after this much work: some 10 to 30 seconds. */
const DEFAULT_WORK = 1_500_000;

/** Decides the properties by random runs. The same task and options give the same result, unless it is stopped. */
export async function randomSearch(
  task: RandomTask,
  options: RandomOptions,
): Promise<SearchResult<RandomDecision, RandomStats>> {
  refuseBadOptions(options);
  const { seed, runs, maxSteps, maxSeconds, signal, onProgress } = options;
  const trials = new Trials(task, options);
  const guide = new Guide(trials, seed);
  const tally = new Tally(task, seed);
  const pace = new Pace({ maxSeconds, signal, onBreath: () => onProgress?.(tally.stats) });
  const decided = new Map<Property, RandomDecision>();
  let ending: Ending;

  while (tally.runs < (runs ?? DEFAULT_RUNS) && decided.size < task.properties.length) {
    ending = pace.stopped ?? (tally.isFlooded ? 'flooding' : undefined);
    if (ending || (runs === undefined && tally.work >= DEFAULT_WORK)) break;
    const { trial, network, observe, learn } = guide.next();
    const properties = task.properties.filter((property) => !decided.has(property));
    const workBefore = pace.work;
    const played = await play(network, trial[1], {
      properties,
      maxSteps,
      pace,
      observe: (effects, step) => {
        tally.observe(effects, step);
        observe(effects);
      },
    });
    tally.add(played, pace.work - workBefore);
    // A run that was cut off costs as much as a hundred others.
    if (played.end !== 'flooding' && played.end !== 'step-limit') learn();

    for (const property of properties) {
      const { name } = property;
      const failure = failureOf(network, played, property);
      if (failure && (options.counts?.(failure) ?? true)) {
        const setting = { trials, trial, seed: seed + tally.runs, maxSteps, pace };
        const small = options.shrink === false ? failure : await shrink(failure, property, setting);
        const run = await confirm(small.network, small, property, pace);
        decided.set(property, { name, verdict: 'violated', counterexample: { instance: small.network.instance, run } });
      } else if (played.monitor.witnessed.has(name)) {
        await confirm(network, played, property, pace);
        decided.set(property, { name, verdict: 'proved' });
      }
    }
  }

  const { stats, uncovered } = tally;
  const decisions = task.properties.map((property) => decided.get(property) ?? undecided(property, stats, ending));
  return { decisions, stats, uncovered };
}

function refuseBadOptions({ seed, runs, maxSteps, maxSeconds }: RandomOptions): void {
  if (!Number.isSafeInteger(seed)) throw new InputError(`The seed must be a whole number, not ${seed}.`);
  for (const [name, value] of Object.entries({ runs, steps: maxSteps })) {
    if (value !== undefined && !(Number.isSafeInteger(value) && value > 0)) {
      throw new InputError(`The number of ${name} must be a whole number above 0, not ${value}.`);
    }
  }
  if (maxSeconds !== undefined && !(maxSeconds > 0)) {
    throw new InputError(`The time limit must be a number of seconds above 0, not ${maxSeconds}.`);
  }
}

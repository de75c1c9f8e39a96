import { availableParallelism } from 'node:os';
import { InputError } from '../../errors/input-error.js';
import type { Protocol } from '../../model/protocol.js';
import type { Site } from '../../network/case.js';
import { check, type SearchOptions } from '../check.js';
import { type LoadedProtocol, loadProtocol } from '../load-protocol.js';
import type { CaseOptions } from '../one-case.js';
import type { PropertyResult } from '../results.js';
import type { Setup, SetupOptions } from '../setup.js';
import { WORKING_TREE } from '../source-tree.js';
import type { CaseOutcome, NumberedSite } from '../sweep/case-runner.js';
import type { PlanOptions } from '../sweep/plan.js';
import { runCases } from '../sweep/run-cases.js';
import { Tally } from '../sweep/tally.js';
import { Comparison } from './comparison.js';
import { bothSides, type ChangedProperty, type DiffResult, SIDES, type Sides } from './diff-result.js';
import { pairedSetups } from './paired-setups.js';
import { sharedCases } from './shared-cases.js';

/** With `nodes` the cases are a sweep's, and otherwise there is one. `maxStates` holds for each case on each side. */
export interface DiffOptions extends Omit<SetupOptions, 'variant'>, CaseOptions, Partial<PlanOptions>, SearchOptions {
  readonly variants?: Partial<Sides<string>>;
}

type Side = LoadedProtocol & { readonly spec?: string };

export async function loadSides(before: string | Protocol, after: string | Protocol): Promise<Sides<Side>> {
  const load = async (given: string | Protocol): Promise<Side> => ({
    ...(await loadProtocol(given)),
    spec: typeof given === 'string' ? given : undefined,
  });
  const second = await load(after);
  const first = await load(before).catch((thrown: unknown) => {
    // git's own diff takes a revision and a file as two words.
    const mayBeRevision = second.files && typeof before === 'string' && !/:|\.[cm]?[jt]s(@|$)/.test(before);
    if (!(thrown instanceof InputError && mayBeRevision)) throw thrown;
    throw new InputError(`${thrown.message}\nFor a file at a git revision, write ${before}:${after}.`);
  });
  return { before: first, after: second };
}

/** Searches the same cases exhaustively on both sides, and compares each property's verdicts case by case. */
export async function diff(sides: Sides<Side>, options: DiffOptions = {}): Promise<DiffResult> {
  const variants = bothSides((side) => options.variants?.[side] ?? sides[side].variant);
  const setups = pairedSetups({ before: sides.before.protocol, after: sides.after.protocol }, variants, options);
  const names = bothSides((side) => {
    const { protocol, variant } = setups[side];
    const plain = variant === 'default' ? protocol.name : `${protocol.name}@${variant}`;
    return options.variants?.[side] === undefined ? (sides[side].spec ?? plain) : plain;
  });
  const { sites, total, scope, notes } = await sharedCases(setups, options);
  const { reduce, maxStates, maxMemory, maxSeconds, workers = availableParallelism() } = options;
  const timeout = AbortSignal.timeout(Math.ceil(Math.min((maxSeconds ?? Infinity) * 1000, 2 ** 31 - 1)));
  const signal = AbortSignal.any([timeout, options.signal ?? timeout]);

  const tallies = bothSides((side) => new Tally(setups[side]));
  const comparisons = setups.names.map((name) => new Comparison(name, setups));
  const stats = { cases: total, decided: 0, states: 0 };
  const progress = (): void =>
    options.onProgress?.(`${tallies.before.done} of ${total} cases before, ${tallies.after.done} after`);
  const ticker = setInterval(progress, 250);
  const runSide = async (side: keyof Sides<Side>, round: NumberedSite[]): Promise<Map<number, CaseOutcome>> => {
    const outcomes = new Map<number, CaseOutcome>();
    const { protocol } = setups[side];
    const threads = await runCases({
      // One case skips no renaming of itself, so there is no promise about addresses to put to the test.
      setup:
        scope.type === 'sweep' ? setups[side] : { ...setups[side], protocol: { ...protocol, addresses: undefined } },
      origin: round.length > 1 ? sides[side].origin : undefined,
      ...{ sites: round.values(), limits: { reduce, maxStates, maxMemory }, workers, signal },
      onOutcome(site, outcome) {
        outcomes.set(site.index, outcome);
        tallies[side].add(site, outcome);
        stats.states += outcome.states;
      },
    }).catch((thrown: unknown) => {
      throw thrown instanceof InputError ? new InputError(`In ${names[side]} (${side}): ${thrown.message}`) : thrown;
    });
    if (threads > 1) refuseEdited(sides[side]);
    return outcomes;
  };
  try {
    for (const round of rounds(sites())) {
      const outcomes = { before: await runSide('before', round), after: await runSide('after', round) };
      for (const site of round) {
        const pair = bothSides((side) => outcomes[side].get(site.index));
        for (const comparison of comparisons) comparison.add(site, pair);
        if (SIDES.every((side) => pair[side] && !pair[side].trouble)) stats.decided++;
      }
      if (signal.aborted) break;
    }
  } finally {
    clearInterval(ticker);
  }

  const trouble = tallies.before.trouble ?? tallies.after.trouble;
  const stop = options.signal?.aborted ? 'the diff was interrupted' : 'the limit on time was reached';
  const limit = signal.aborted ? stop : (trouble?.reason ?? stop);
  const traced = await regressions(comparisons, sides.after, setups.after, { reduce, maxMemory });
  const properties = comparisons.map((comparison): ChangedProperty => {
    const { counterexample, shortest } = traced.find(({ name }) => name === comparison.name) ?? {};
    return { ...comparison.result(total, limit), ...(counterexample && { counterexample, shortest }) };
  });

  const idle = bothSides((side) => (stats.decided === total ? tallies[side].uncovered().premises : []));
  const newlyIdle = idle.after.filter((name) => !idle.before.includes(name));
  return {
    format: 1,
    type: 'diff',
    ...bothSides((side) => {
      const { protocol, variant, template } = setups[side];
      const { commit } = sides[side];
      return { name: names[side], protocol: protocol.name, variant, switches: template.switches, commit };
    }),
    scope,
    properties,
    stats,
    notes: [
      ...(newlyIdle.length > 0
        ? [`After the change these hold only because their premise never does: ${newlyIdle.join(', ')}.`]
        : []),
      ...setups.notes,
      ...(trouble?.notes ?? []),
      ...notes,
    ],
  };
}

/** Cases keep no traces, so each smallest broken case runs again, for the properties that it is the smallest of. */
async function regressions(
  comparisons: readonly Comparison[],
  loaded: LoadedProtocol,
  { variant, template }: Setup,
  limits: SearchOptions,
): Promise<PropertyResult[]> {
  const results: PropertyResult[] = [];
  for (const site of new Set(comparisons.flatMap(({ smallest }) => smallest?.site ?? []))) {
    const properties = comparisons.filter(({ smallest }) => smallest?.site === site).map(({ name }) => name);
    const options = { ...template, ...site, ...limits, variant, set: template.switches, properties };
    results.push(...(await check(loaded, { ...options, mode: 'exhaustive' })).properties);
  }
  return results;
}

const FIRST_ROUND = 16;
const LARGEST_ROUND = 65_536;

/** The sides take turns, so a diff that is stopped has compared something. Rounds grow, since each starts its workers anew. */
function* rounds(sites: Iterable<Site>): Generator<NumberedSite[]> {
  let round: NumberedSite[] = [];
  let size = FIRST_ROUND;
  let index = 0;
  for (const site of sites) {
    if (round.push({ ...site, index: index++ }) < size) continue;
    yield round;
    round = [];
    size = Math.min(4 * size, LARGEST_ROUND);
  }
  if (round.length > 0) yield round;
}

/** Each round's workers read the files again. */
function refuseEdited({ files = new Map(), commit }: LoadedProtocol): void {
  for (const [file, text] of commit ? [] : files) {
    if (!WORKING_TREE.find(file) || WORKING_TREE.read(file) !== text)
      throw new InputError(`${file} changed while the diff ran, so its cases may be of two versions. Run it again.`);
  }
}

import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { grouped } from '../../errors/grouped.js';
import { InputError } from '../../errors/input-error.js';
import { isLiveness, type Property } from '../../model/property.js';
import type { Protocol } from '../../model/protocol.js';
import { boundsOf } from '../bounds.js';
import type { SearchOptions } from '../check.js';
import { described, searchCase, withCounterexamples } from '../decide-case.js';
import { type LoadedProtocol, loadProtocol, withOrigin } from '../load-protocol.js';
import type { PropertyResult, SweepResult, SweptProperty } from '../results.js';
import { resolveSetup, type Setup, type SetupOptions } from '../setup.js';
import { stopSignal } from '../stop-signal.js';
import { type CaseOutcome, CaseRunner, type NumberedSite } from './case-runner.js';
import { hashOf, modelFingerprint } from './fingerprint.js';
import { discardJournal, journalName, openJournal } from './journal.js';
import { type Plan, type PlanOptions, planSweep } from './plan.js';
import { runCases } from './run-cases.js';
import { siteText } from './site-text.js';
import { type PropertyTally, sweptVerdict, Tally } from './tally.js';

/** `maxStates` holds for each case, and `maxSeconds` for the whole sweep. A protocol given as an object runs in one thread. */
export interface SweepOptions extends SetupOptions, PlanOptions, SearchOptions {
  /** Shard `index` of `count`, from 1, takes every `count`-th case. */
  readonly shard?: SweepResult['shard'];
  /** The folder in which finished cases are kept until the sweep is complete, so that it can resume. */
  readonly out?: string;
}

export interface CaseCount {
  readonly format: 1;
  readonly type: 'case-count';
  readonly protocol: string;
  readonly variant: string;
  readonly properties: readonly [];
  readonly stats: {
    readonly cases: number;
    readonly bySize: readonly { readonly nodes: number; readonly cases: number }[];
  };
  readonly notes: readonly string[];
}

/** Counts the cases of a sweep, and runs none. */
export async function countCases(spec: string | Protocol | LoadedProtocol, options: SweepOptions): Promise<CaseCount> {
  const { setup, plan, sizes, total } = await prepare(spec, options);
  const stats = { cases: total, bySize: [...sizes].map(([nodes, cases]) => ({ nodes, cases })) };
  return {
    format: 1,
    type: 'case-count',
    protocol: setup.protocol.name,
    variant: setup.variant,
    properties: [],
    stats,
    notes: plan.notes,
  };
}

/** Checks a protocol's properties exhaustively on every small network, or every small piece of a given one. */
export async function sweep(spec: string | Protocol | LoadedProtocol, options: SweepOptions): Promise<SweepResult> {
  const started = performance.now();
  const { loaded, setup, plan, sizes, total } = await prepare(spec, options);
  const { shard, reduce = true, maxStates, maxMemory, maxSeconds, workers = availableParallelism(), out } = options;
  const fingerprint = {
    model: modelFingerprint(loaded),
    cases: hashOf([setup.template, setup.variant, setup.properties.map(({ name }) => name), plan.identity, reduce]),
  };
  const journal = out !== undefined && loaded.origin ? join(out, journalName(hashOf([fingerprint, shard]))) : undefined;
  const finished = journal ? openJournal(journal) : new Map<number, CaseOutcome>();

  const tally = new Tally(setup);
  let resumed = 0;
  function* unfinished(): Generator<NumberedSite> {
    for (const site of numbered(plan, shard)) {
      const outcome = finished.get(site.index);
      if (!outcome) yield site;
      else {
        tally.add(site, outcome);
        resumed++;
      }
    }
  }
  const signal = stopSignal(options.signal, maxSeconds);
  const sites = unfinished();
  const threads = await runCases({
    ...{ setup, origin: loaded.origin, sites, limits: { reduce, maxStates, maxMemory, journal }, workers, signal },
    onOutcome(site, outcome) {
      tally.add(site, outcome);
      const seconds = ((performance.now() - started) / 1000).toFixed(0);
      options.onProgress?.(`${tally.done} of ${total} cases, now at ${site.topology.nodes.length} nodes, ${seconds} s`);
    },
  });
  // A sweep that was stopped still counts what earlier ones finished.
  while (resumed < finished.size && !sites.next().done);

  const stats = tally.stats(sizes);
  const cause = options.signal?.aborted ? 'the sweep was interrupted' : 'the limit on time was reached';
  const stopReason = signal.aborted ? `${cause}${journal ? '. The same command goes on from there' : ''}` : undefined;
  const reason = stopReason ?? tally.trouble?.reason ?? 'no case of this shard has it. Merge the shards';
  const runner = new CaseRunner(setup, { reduce, maxStates, maxMemory }, { aborted: false });
  const properties: SweptProperty[] = [];
  for (const [index, property] of setup.properties.entries()) {
    const { proved, violated, smallest, failing } = tally.properties[index];
    const cases = { proved, violated, inconclusive: total - proved - violated };
    const verdict = sweptVerdict(property.kind, cases, (shard?.count ?? 1) > 1);
    const { counterexample, shortest } = smallest
      ? await counterexampleOn(smallest, property, setup, runner)
      : NOTHING_FOUND;
    properties.push({
      ...described(property),
      verdict,
      ...(verdict === 'inconclusive' && { reason }),
      cases,
      ...(counterexample && {
        counterexample: withOrigin(counterexample, loaded),
        shortest,
        failing,
        rank: smallest?.rank,
      }),
    });
  }
  if (journal && stats.decided === total) discardJournal(journal);

  const { trouble } = tally;
  return {
    format: 1,
    type: 'sweep',
    protocol: setup.protocol.name,
    variant: setup.variant,
    bounds: { ...plan.bounds, ...boundsOf(setup, plan.sites()) },
    properties,
    stats,
    uncovered: tally.uncovered(),
    notes: [
      ...(trouble?.notes.length
        ? [`The first case to hit a limit has ${siteText(trouble.site)}.`, ...trouble.notes]
        : []),
      ...plan.notes,
    ],
    fingerprint,
    ...(shard && { shard }),
    effort: { seconds: (performance.now() - started) / 1000, workers: threads, resumed },
  };
}

const NOTHING_FOUND: Partial<PropertyResult> = {};

/** Cases keep no traces, so the smallest one runs again. */
async function counterexampleOn(
  { site, states }: NonNullable<PropertyTally['smallest']>,
  property: Property,
  setup: Setup,
  runner: CaseRunner,
): Promise<PropertyResult> {
  const network = runner.networkOf(site);
  // Alone, a safety property ends its search where it fails, though perhaps later than it did among the others. Liveness
  // is judged when a search ends, which may take a limit: so the case's own search runs again, as far as it went.
  const [properties, maxStates] = isLiveness(property) ? [setup.properties, states] : [[property], undefined];
  const options = { ...runner.options, maxStates };
  const searched = await searchCase(network, properties, options);
  const decisions = searched.decisions.filter(({ name }) => name === property.name);
  const [result] = await withCounterexamples(
    { ...setup, properties: [property] },
    network,
    { ...searched, decisions },
    options,
  );
  return result;
}

interface Prepared {
  readonly loaded: LoadedProtocol;
  readonly setup: Setup;
  readonly plan: Plan;
  /** The cases of this shard, for each number of nodes and in all. */
  readonly sizes: ReadonlyMap<number, number>;
  readonly total: number;
}

/** Counting alone would take minutes above this, and running them years. */
const MOST_CASES = 20_000_000;

async function prepare(spec: string | Protocol | LoadedProtocol, options: SweepOptions): Promise<Prepared> {
  const { shard } = options;
  if (
    shard &&
    !(Number.isInteger(shard.index) && Number.isInteger(shard.count) && shard.index >= 1 && shard.index <= shard.count)
  ) {
    throw new InputError(`There is no shard ${shard.index}/${shard.count}: shards go from 1/n to n/n.`);
  }
  const loaded = await loadProtocol(spec);
  const setup = resolveSetup(loaded.protocol, { ...options, variant: options.variant ?? loaded.variant });
  const plan = await planSweep(setup, options);
  const [first] = plan.sites();
  if (!first) {
    throw new InputError(
      `The sweep has no case: no network of up to ${options.nodes} nodes has a link and room for the scenario's roles.`,
    );
  }
  const sizes = new Map<number, number>();
  let total = 0;
  for (const { topology } of numbered(plan, shard)) {
    sizes.set(topology.nodes.length, (sizes.get(topology.nodes.length) ?? 0) + 1);
    total++;
  }
  return { loaded, setup, plan, sizes, total };
}

function* numbered(plan: Plan, shard: SweepOptions['shard']): Generator<NumberedSite> {
  let index = 0;
  for (const site of plan.sites()) {
    if (index > MOST_CASES) {
      throw new InputError(
        `The sweep has over ${grouped(MOST_CASES)} cases. Take fewer --nodes, or use --within or --mode random.`,
      );
    }
    if (!shard || index % shard.count === shard.index - 1) yield { index, ...site };
    index++;
  }
}

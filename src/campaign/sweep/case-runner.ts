import { availableParallelism } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { ModelError } from '../../errors/model-error.js';
import { isLiveness } from '../../model/property.js';
import { FAULT_KINDS } from '../../model/scenario.js';
import type { Site } from '../../network/case.js';
import { chartOf, type Uncovered } from '../../network/coverage.js';
import { Network } from '../../network/network.js';
import type { Verdict } from '../../network/result.js';
import { exhaustiveSearch } from '../../search/exhaustive-search.js';
import { allowedBytes } from '../../search/limits.js';
import type { ExhaustiveOptions, ExhaustiveResult } from '../../search/search-types.js';
import { MachineTable } from '../../search/tables/machine-table.js';
import { SeatTables } from '../../search/tables/seat-tables.js';
import { replayRun } from '../../trace/replay.js';
import { searchCase } from '../decide-case.js';
import type { Setup } from '../setup.js';
import { Collector } from './collector.js';
import { record } from './journal.js';
import { verifyRenaming } from './renaming.js';
import { siteText } from './site-text.js';

export interface NumberedSite extends Site {
  readonly index: number;
}

/** What a sweep keeps of one case. The lists follow the setup's properties. */
export interface CaseOutcome {
  readonly index: number;
  readonly verdicts: readonly Verdict[];
  /** The length of each counterexample found; -1 where there is none. */
  readonly steps: readonly number[];
  readonly states: number;
  readonly transitions: number;
  /** A bit for each of `coverageItems`, in hexadecimal. */
  readonly uncovered: string;
  /** Why a verdict is inconclusive. */
  readonly trouble?: { readonly reason: string; readonly notes: readonly string[] };
}

export interface CaseLimits {
  readonly reduce?: boolean;
  readonly maxStates?: number;
  readonly maxMemory?: number;
  /** The file to which each decided case is added. */
  readonly journal?: string;
}

/** The shared table is dropped when it has this many answers and the heap is this full, to leave room for a large case. */
const LARGE_TABLE = 200_000;
const FULL_HEAP = 0.35;
const SMALL_TABLES = 2 ** 22;

/**
 * A case of so many states sets off full collections, and each walks the whole table. So a table of this size is dropped
 * too if such a case found it warm and still had to add so many answers.
 */
const [LARGE_CASE, COSTLY_TABLE, STILL_ADDED] = [100_000, 80_000, 10_000];

/** A batch returns after this long, so that its other cases can go to whichever worker is free. */
export const BATCH_MS = 100;

/** The promise that addresses do not matter is put to the test on the first cases, and then one in so many, if they are small. */
const RENAMED_CASES = 60;
const SAMPLED_EVERY = 53;
const RENAMED_STATES = 20_000;

/** A counterexample that so many states do not reach ranks behind those that they do. */
const STATES_FOR_LENGTH = 20_000;

/** All that coverage could list for a setup, in a fixed order. */
export function coverageItems({ protocol, properties }: Setup): [keyof Uncovered, string][] {
  const { states, transitions } = chartOf(protocol.machine);
  const lists = {
    states: [...states.values()],
    transitions: [...transitions.values()],
    premises: properties.map(({ name }) => name),
    faults: FAULT_KINDS,
  };
  return Object.entries(lists).flatMap(([field, names]) =>
    names.map((name): [keyof Uncovered, string] => [field as keyof Uncovered, name]),
  );
}

/** Runs the cases of one sweep in one thread, on a table that they share. */
export class CaseRunner {
  private table: MachineTable;
  /** Bytes for the seat tables: a quarter of a core's share of what the process may still take. */
  private readonly tableRoom: number;
  private readonly collector: Collector;
  /** The properties of which a run has been replayed. After that, only the sampled cases replay theirs. */
  private readonly replayed = new Set<string>();
  private readonly items: [keyof Uncovered, string][];
  /** For each property, the fewest nodes on which it has failed. */
  private readonly fewestNodes = new Map<string, number>();
  private last:
    | (Pick<Uncovered, 'states' | 'transitions'> & { readonly rest: string; readonly bits: string })
    | undefined;

  constructor(
    private readonly setup: Setup,
    private readonly limits: CaseLimits,
    private readonly signal: { readonly aborted: boolean },
  ) {
    this.table = new MachineTable(setup.protocol);
    this.items = coverageItems(setup);
    this.tableRoom = Math.max(
      SMALL_TABLES,
      (allowedBytes(limits) - process.memoryUsage.rss()) / (4 * availableParallelism()),
    );
    this.collector = new Collector(this.tableRoom);
  }

  /** The outcomes of the first cases of a batch: at least one, unless the sweep has been stopped. */
  async runBatch(sites: readonly NumberedSite[]): Promise<CaseOutcome[]> {
    const started = performance.now();
    const outcomes: CaseOutcome[] = [];
    for (const site of sites) {
      if (this.signal.aborted) break;
      const outcome = await this.run(site);
      if (this.limits.journal && !outcome.trouble) record(this.limits.journal, outcome);
      outcomes.push(outcome);
      if (performance.now() - started > BATCH_MS) break;
    }
    return outcomes;
  }

  networkOf({ topology, roles }: Site): Network {
    return new Network(this.setup.protocol, { ...this.setup.template, topology, roles }, this.table.program);
  }

  get options(): ExhaustiveOptions {
    const { reduce, maxStates, maxMemory } = this.limits;
    return { reduce, maxStates, maxMemory, signal: this.signal, table: this.table };
  }

  private async run(site: NumberedSite): Promise<CaseOutcome> {
    const { properties } = this.setup;
    const untraced = site.index % SAMPLED_EVERY === 0 ? undefined : this.replayed;
    const known = this.table.size;
    let result = await this.collector.around(() => this.search(site, untraced));
    if (known > 0 && result.stats.limit === 'memory') {
      await this.dropTables();
      result = await this.search(site, untraced);
    }
    if (this.tablesBurden(result, known)) await this.dropTables();
    const sampled = site.index < RENAMED_CASES || site.index % SAMPLED_EVERY === 0;
    if (sampled && result.stats.states < RENAMED_STATES)
      await verifyRenaming(this.setup, site, result, (other) => this.search(other, this.replayed));
    const { decisions, stats, uncovered, notes } = result;
    const reason = decisions.find(({ verdict }) => verdict === 'inconclusive')?.reason;
    return {
      index: site.index,
      verdicts: properties.map((_, index) => decisions[index].verdict),
      steps: await this.lengthsOf(site, result),
      states: stats.states,
      transitions: stats.transitions,
      uncovered: this.bitsOf(uncovered),
      ...(reason && { trouble: { reason, notes } }),
    };
  }

  /** After a case that began with `known` answers. */
  private tablesBurden({ stats }: ExhaustiveResult, known: number): boolean {
    const { size } = this.table;
    const heap = getHeapStatistics();
    const crowded = size > LARGE_TABLE && heap.used_heap_size > FULL_HEAP * heap.heap_size_limit;
    const costly = stats.states > LARGE_CASE && size > COSTLY_TABLE && known > size / 2 && size - known > STILL_ADDED;
    return crowded || costly || SeatTables.bytesOn(this.table) > this.tableRoom || stats.limit === 'memory';
  }

  private async dropTables(): Promise<void> {
    this.table = new MachineTable(this.setup.protocol);
    await this.collector.collectAll();
  }

  /** Coverage is kept with the shared tables, so most cases have the very lists of the one before. */
  private bitsOf(uncovered: Uncovered): string {
    const { states, transitions, premises, faults } = uncovered;
    const rest = JSON.stringify([premises, faults]);
    const { last } = this;
    if (last?.states === states && last.transitions === transitions && last.rest === rest) return last.bits;
    const flags = this.items.map(([field, name]) => Number(uncovered[field].includes(name)));
    this.last = { states, transitions, rest, bits: BigInt(`0b0${flags.reverse().join('')}`).toString(16) };
    return this.last.bits;
  }

  /** A search does not count silent steps, so a case that may have the sweep's smallest counterexample runs again with them. */
  private async lengthsOf(site: Site, { decisions }: ExhaustiveResult): Promise<number[]> {
    const { properties } = this.setup;
    const nodes = site.topology.nodes.length;
    const lengths = decisions.map(({ verdict, found = -1 }) => (verdict === 'violated' ? found : -1));
    const rivals = properties.filter(
      ({ name }, index) => lengths[index] >= 0 && nodes <= (this.fewestNodes.get(name) ?? nodes),
    );
    for (const { name } of rivals) this.fewestNodes.set(name, nodes);
    if (rivals.length === 0 || this.limits.reduce === false || properties.some(isLiveness)) return lengths;
    const again = await exhaustiveSearch(this.networkOf(site), rivals, {
      ...this.options,
      reduce: { stale: true, partialOrder: true, farTimers: true, silentSteps: false, instants: false },
      maxStates: STATES_FOR_LENGTH,
      untraced: new Set(rivals.map(({ name }) => name)),
    });
    for (const [rival, { found }] of again.decisions.entries()) {
      const index = properties.indexOf(rivals[rival]);
      lengths[index] = found ?? STATES_FOR_LENGTH + lengths[index];
    }
    return lengths;
  }

  private async search(site: Site, untraced: ReadonlySet<string> | undefined): Promise<ExhaustiveResult> {
    const { properties } = this.setup;
    try {
      const network = this.networkOf(site);
      const result = await searchCase(network, properties, { ...this.options, untraced });
      for (const [index, { verdict, run, name }] of result.decisions.entries()) {
        if (verdict === 'violated' && run && !replayRun(network, properties[index], run).violation) {
          throw new Error(`The search's counterexample to "${name}" does not replay on the plain semantics.`);
        }
        if (run) this.replayed.add(name);
      }
      return result;
    } catch (thrown) {
      throw thrown instanceof ModelError ? new ModelError(`${thrown.message}\nThe case: ${siteText(site)}`) : thrown;
    }
  }
}

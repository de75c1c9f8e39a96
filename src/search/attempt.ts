import { setImmediate } from 'node:timers/promises';
import { isLiveness, type Property } from '../model/property.js';
import { hasPremise } from '../network/coverage.js';
import type { Network } from '../network/network.js';
import type { Run } from '../network/result.js';
import { Exploration } from './exploration.js';
import { Explored } from './explored.js';
import { growthOf } from './growth.js';
import type { ThreadCrew } from './lanes/thread-crew.js';
import { type Budget, type Limit, limitOf, SLICE_MS } from './limits.js';
import { unfulfilledRuns } from './liveness.js';
import { plainRun } from './plain-run.js';
import type {
  ExhaustiveDecision,
  ExhaustiveOptions,
  ExhaustiveResult,
  ExhaustiveStats,
  Reductions,
} from './search-types.js';
import type { MachineTable } from './tables/machine-table.js';
import { SeatTables } from './tables/seat-tables.js';

/** Threads meet several times in each level, so they gain nothing on narrower ones. */
const LEVEL_FOR_THREADS = 2000;

/** A smaller search is quick anyway, and breadth first throughout finds shorter counterexamples. */
const LARGE_SEARCH = 20_000;

/** Each lane has a box for each other one, so that too many would spend their time on empty boxes. */
const MOST_THREADS = 32;

const ADVICE: Readonly<Record<Limit, string>> = {
  states:
    'the limit on states was reached. Raise --max-states, or try a smaller topology, fewer faults or --mode random',
  time: 'the limit on time was reached. Raise --max-time, or try a smaller topology, fewer faults or --mode random',
  memory:
    'memory ran short. Raise --max-memory if you set it, or try a smaller topology, fewer faults or --mode random',
  interrupt: 'the search was interrupted',
};

/** A search under one set of reductions. */
export class Attempt {
  /** The properties whose traces would pass through states that have been forgotten. */
  readonly untraceable: Property[] = [];
  private readonly tables: SeatTables;
  private exploration!: Exploration;
  private threads: ThreadCrew | undefined;
  private limit: Limit | undefined;
  /** What had been found each time that the search started again. */
  private readonly earlier: Exploration[] = [];
  private byInstants = false;
  private readonly explored = new Map<Exploration, Explored>();

  constructor(
    private readonly network: Network,
    private readonly properties: readonly Property[],
    machine: MachineTable,
    private readonly reductions: Reductions,
    private readonly forgets: boolean,
    private readonly budget: Budget,
    private readonly options: ExhaustiveOptions,
  ) {
    const { stale, farTimers, silentSteps } = reductions;
    const { order, faults } = network.instance;
    const rules = { fifo: order === 'fifo', late: Boolean(faults.late), stale, farTimers, silentSteps };
    this.tables = SeatTables.of(machine, properties, rules);
  }

  /** Undefined if the partial-order reduction may have hidden a fair cycle. */
  async run(): Promise<ExhaustiveResult | undefined> {
    const { network, properties, tables, options, budget } = this;
    this.explore();
    await this.withinLimits(async () => {
      for (;;) {
        this.exploration.advance(performance.now() + SLICE_MS, options.maxStates ?? Infinity);
        if (this.exploration.finished) return;
        if (this.exploration.halted) {
          this.byInstants = true;
          this.exploreAgain();
        }
        options.onProgress?.(this.stats());
        await setImmediate();
        budget.check();
        await this.startThreads();
      }
    });
    tables.answerTo(undefined);

    const { exploration } = this;
    // What a search that stopped early has found rests on the stale claims too.
    if (!exploration.complete) await this.withinLimits(() => tables.verifyStaleForms());
    let runs: ReadonlyMap<string, Run> | undefined = new Map();
    if (exploration.keepsEdges && this.limit !== 'interrupt') {
      await this.withinLimits(() => {
        runs = unfulfilledRuns(exploration, this.gathered(exploration), budget.reserve, this.limit === undefined);
      });
    }
    if (!runs) return undefined;

    const decisions = properties.map((property) => this.decide(property, runs?.get(property.name)));
    const uncovered = {
      ...tables.coverage.uncovered(),
      premises: properties
        .filter((property) => hasPremise(property) && !exploration.exercised.has(property.name))
        .map(({ name }) => name),
      faults: Object.entries(network.instance.faults).flatMap(([kind, most]) =>
        most && !exploration.table.faultsSeen.has(kind) ? [kind] : [],
      ),
    };
    const notes = this.limit && this.limit !== 'interrupt' ? growthOf(exploration.table) : [];
    return { decisions, stats: this.stats(), uncovered, notes };
  }

  async end(): Promise<void> {
    this.tables.answerTo(undefined);
    await this.threads?.dismiss();
  }

  /** No limit strikes before there is a first state. */
  private explore(): void {
    const { network, properties, tables, reductions, budget } = this;
    const { untraced, smallTable, largeSearch = LARGE_SEARCH } = this.options;
    const options = {
      partialOrder: reductions.partialOrder,
      forgets: this.forgets,
      untraced,
      smallTable,
      statesPerTrial: this.options.reduce === false ? Infinity : largeSearch / 300,
      largeInstant: this.byInstants ? largeSearch / 10 : undefined,
      recruit: this.options.crew ?? (() => (this.threads?.ready ? this.threads : undefined)),
      haltsAbove: reductions.instants && !this.byInstants ? largeSearch : undefined,
    };
    tables.answerTo(undefined);
    this.exploration = new Exploration(network, properties, tables, options, budget);
    tables.answerTo(budget);
  }

  /** A large search goes on alone while its workers start. They join it at the start of a level. */
  private async startThreads(): Promise<void> {
    const { workers = 1, maxMemory } = this.options;
    if (workers < 2 || this.threads || this.exploration.widestLevel < LEVEL_FOR_THREADS) return;
    const { ThreadCrew } = await import('./lanes/thread-crew.js');
    this.threads = new ThreadCrew(Math.min(workers, MOST_THREADS), maxMemory);
  }

  private exploreAgain(): void {
    if (this.exploration.sightings.size > 0) {
      this.earlier.push(this.exploration);
      this.gathered(this.exploration);
    }
    this.explore();
  }

  private async withinLimits(work: () => void | Promise<void>): Promise<void> {
    try {
      await work();
    } catch (thrown) {
      if (!limitOf(thrown)) throw thrown;
      this.limit ??= limitOf(thrown);
    }
  }

  private gathered(exploration: Exploration): Explored {
    const explored = this.explored.get(exploration) ?? new Explored(exploration);
    this.explored.set(exploration, explored);
    return explored;
  }

  private stats(): ExhaustiveStats {
    const { exploration, tables, limit } = this;
    return {
      states: exploration.states,
      transitions: exploration.transitions,
      restStates: exploration.answers.restStates,
      depth: exploration.depth,
      complete: exploration.complete,
      ...(limit && { limit }),
      reductions: [
        ...(tables.rules.stale ? ['stale messages'] : []),
        ...(tables.gathered ? ['silent steps'] : []),
        ...(exploration.reducedStates > 0 ? ['partial order'] : []),
        ...(exploration.agenda ? ['instants'] : []),
        ...(tables.schedules.mergedTimers ? ['far timers'] : []),
      ],
      xstateCalls: tables.machine.calls,
      storeBytes: exploration.storeBytes,
      threads: exploration.crew.lanes,
      seconds: (performance.now() - this.budget.started) / 1000,
    };
  }

  private decide(property: Property, unfulfilled: Run | undefined): ExhaustiveDecision {
    const { earlier, limit } = this;
    const { name, kind } = property;
    const exploration = earlier.find(({ sightings }) => sightings.has(name)) ?? this.exploration;
    const sighting = exploration.sightings.get(name);
    const found = sighting ? sighting.place.depth + Number(kind === 'step') : unfulfilled?.steps.length;
    if (found === undefined) {
      if (limit) return { name, verdict: 'inconclusive', reason: ADVICE[limit] };
      if (!exploration.complete) throw new Error(`The search ended early with "${name}" undecided.`);
      return { name, verdict: kind === 'sometimes' ? 'violated' : 'proved' };
    }
    const decision = { name, verdict: kind === 'sometimes' ? 'proved' : 'violated', found } as const;
    if (this.options.untraced?.has(name) && unfulfilled?.cycleStart === undefined) return decision;
    if (sighting && !exploration.remembers(sighting.place)) {
      this.untraceable.push(property);
      return decision;
    }
    const reduced = sighting
      ? { steps: this.gathered(exploration).runTo(sighting.place, [], sighting) }
      : (unfulfilled as Run);
    const ending = kind === 'atRest' || isLiveness(property) ? 'at rest' : 'anywhere';
    const run = this.tables.rules.stale ? plainRun(this.network, reduced, ending) : reduced;
    if (run) return { ...decision, run };
    const reason = 'stale messages pile up on a cycle that avoids the goal. Try --no-reduce';
    return { name, verdict: 'inconclusive', reason };
  }
}

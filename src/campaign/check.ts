import { availableParallelism } from 'node:os';
import { grouped } from '../errors/grouped.js';
import { InputError } from '../errors/input-error.js';
import type { Protocol } from '../model/protocol.js';
import { Network } from '../network/network.js';
import type { ExhaustiveOptions } from '../search/search-types.js';
import { MachineTable } from '../search/tables/machine-table.js';
import { confirmedTrace } from '../trace/replay.js';
import { boundsOf } from './bounds.js';
import { described, searchCase, withCounterexamples } from './decide-case.js';
import { type LoadedProtocol, loadProtocol, withOrigin } from './load-protocol.js';
import { type CaseOptions, oneCase } from './one-case.js';
import type { CheckResult } from './results.js';
import { resolveSetup, type Setup, type SetupOptions } from './setup.js';
import { WORKERS_AVAILABLE } from './workers-available.js';

export interface SearchOptions {
  /** False turns every reduction off. */
  readonly reduce?: boolean;
  readonly maxStates?: number;
  readonly maxSeconds?: number;
  /** Megabytes, for the whole process. */
  readonly maxMemory?: number;
  /** Threads; all cores if absent. */
  readonly workers?: number;
  /** Ends the search `inconclusive`, with what it has. */
  readonly signal?: AbortSignal;
  /** Gets a line of text several times a second. */
  onProgress?(line: string): void;
}

export interface CheckOptions extends SetupOptions, CaseOptions, SearchOptions {
  /** Picked by the topology's size if absent. */
  readonly mode?: 'exhaustive' | 'random';
  readonly runs?: number;
  /** For each random run. */
  readonly maxSteps?: number;
}

type Searched = Pick<CheckResult, 'properties' | 'stats' | 'uncovered' | 'notes'>;

/** A 3 × 3 grid is the largest topology that is searched exhaustively unasked. */
const MOST_NODES = 9;
const MOST_LINKS = 12;

const DEFAULT_SEED = 1;

/** Checks a protocol's properties on one topology or, in random mode with none given, on generated ones. */
export async function check(
  spec: string | Protocol | LoadedProtocol,
  options: CheckOptions = {},
): Promise<CheckResult> {
  const loaded = await loadProtocol(spec);
  const setup = resolveSetup(loaded.protocol, { ...options, variant: options.variant ?? loaded.variant });
  const generated =
    options.mode === 'random' && options.topology === undefined && !Object.keys(options.roles ?? {}).length;
  const placed = generated ? undefined : await oneCase(setup, options);
  const network = placed && new Network(setup.protocol, placed.instance);

  const { nodes = [], links = [] } = network ?? {};
  const mode = options.mode ?? (nodes.length <= MOST_NODES && links.length <= MOST_LINKS ? 'exhaustive' : 'random');
  if (mode !== 'exhaustive' && mode !== 'random')
    throw new InputError(`The mode is exhaustive or random, not "${mode}".`);
  const searched =
    mode === 'exhaustive' && network
      ? await exhaustively(setup, network, options)
      : await atRandom(setup, network, options);
  const picked = options.mode
    ? []
    : [`The mode is ${mode}, picked for ${nodes.length} nodes and ${links.length} links; --mode sets it.`];

  return {
    format: 1,
    type: 'check',
    protocol: setup.protocol.name,
    variant: setup.variant,
    mode,
    bounds: {
      topology: placed?.source ?? 'generated',
      ...(placed && { nodes: nodes.length, links: links.length, roles: placed.instance.roles }),
      ...boundsOf(setup, placed ? [placed.instance] : []),
    },
    ...searched,
    properties: searched.properties.map((property) =>
      property.counterexample ? { ...property, counterexample: withOrigin(property.counterexample, loaded) } : property,
    ),
    notes: [...searched.notes, ...picked, ...(placed?.notes ?? [])],
  };
}

async function exhaustively(setup: Setup, network: Network, options: CheckOptions): Promise<Searched> {
  const { reduce, maxStates, maxSeconds, maxMemory, signal, onProgress, workers = availableParallelism() } = options;
  const search: ExhaustiveOptions = {
    ...{ reduce, maxStates, maxSeconds, maxMemory, signal },
    workers: WORKERS_AVAILABLE ? workers : 1,
    table: new MachineTable(setup.protocol),
    onProgress: ({ states, depth, seconds }) =>
      onProgress?.(`${grouped(states)} states, depth ${depth}, ${seconds.toFixed(0)} s`),
  };
  const result = await searchCase(network, setup.properties, search);
  const { stats, uncovered, notes } = result;
  return { properties: await withCounterexamples(setup, network, result, search), stats, uncovered, notes };
}

async function atRandom(setup: Setup, network: Network | undefined, options: CheckOptions): Promise<Searched> {
  const { randomSearch } = await import('../random/random-search.js');
  const { runs, maxSteps, maxSeconds, signal, onProgress, seed = DEFAULT_SEED } = options;
  const { decisions, stats, uncovered } = await randomSearch(
    { ...setup, fixed: network && { topology: network.instance.topology, roles: network.instance.roles } },
    {
      runs,
      maxSteps,
      maxSeconds,
      signal,
      seed,
      onProgress: (so) => onProgress?.(`${so.runs} runs, ${grouped(so.steps)} steps`),
    },
  );
  const properties = setup.properties.map((property, index) => {
    const { verdict, reason, counterexample: found } = decisions[index];
    const counterexample =
      found && confirmedTrace(new Network(setup.protocol, found.instance), setup.variant, property, found.run);
    return { ...described(property), verdict, ...(reason && { reason }), ...(counterexample && { counterexample }) };
  });
  return { properties, stats, uncovered, notes: [] };
}

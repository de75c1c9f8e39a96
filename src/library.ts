// Each function loads the checker when it is first called, so that a protocol's file can import the package cheaply.
import type { CheckOptions as AnyCheckOptions } from './campaign/check.js';
import type { DiffOptions as AnyDiffOptions } from './campaign/diff/diff.js';
import type { DiffResult } from './campaign/diff/diff-result.js';
import type { LoadedProtocol } from './campaign/load-protocol.js';
import type { CheckResult, SweepResult } from './campaign/results.js';
import type { SweepOptions as AnySweepOptions } from './campaign/sweep/sweep.js';
import { refuseUnknown } from './errors/refuse-unknown.js';
import type { Switches } from './model/node.js';
import type { Protocol } from './model/protocol.js';

/** `name`, `file.ts` or `revision:file.ts`, each with or without `@variant`; or what `defineProtocol` returns. */
type Given = string | Protocol;

type SwitchesOf<P> = P extends { readonly definition: { readonly switches?: infer Declared } }
  ? { readonly [Name in keyof Declared]?: Declared[Name] extends { readonly default: infer Value } ? Value : never }
  : Switches;

type Typed<Options, P> = Omit<Options, 'set'> & { readonly set?: SwitchesOf<P> };

export type CheckOptions<P = Given> = Typed<AnyCheckOptions, P>;
export type SweepOptions<P = Given> = Typed<AnySweepOptions, P>;
export type DiffOptions<P = Given> = Typed<AnyDiffOptions, P>;

const SHARED = [
  ...['scenario', 'set', 'faults', 'order', 'properties', 'horizon', 'seed'],
  ...['reduce', 'maxStates', 'maxSeconds', 'maxMemory', 'workers', 'signal', 'onProgress'],
];
const OF_ONE_CASE = ['topology', 'roles'];
const OF_SWEEP = ['nodes', 'vary', 'within', 'pieces'];

/** The protocol behind each result's counterexamples, which the matchers need to tell a trace step by step. */
export const protocolsOfResults = new WeakMap<object, Protocol>();

async function load(protocol: Given): Promise<LoadedProtocol> {
  return (await import('./campaign/load-protocol.js')).loadProtocol(protocol);
}

function remembered<Result extends object>(result: Result, { protocol }: LoadedProtocol): Result {
  protocolsOfResults.set(result, protocol);
  return result;
}

/** Checks a protocol's properties on one topology or, in random mode with none given, on generated ones. */
export async function check<P extends Given>(protocol: P, options: CheckOptions<P> = {}): Promise<CheckResult> {
  refuseUnknown('option', options, [...SHARED, ...OF_ONE_CASE, 'variant', 'mode', 'runs', 'maxSteps']);
  const [campaign, loaded] = await Promise.all([import('./campaign/check.js'), load(protocol)]);
  return remembered(await campaign.check(loaded, options as AnyCheckOptions), loaded);
}

/** Checks a protocol's properties exhaustively on every small network, or every small piece of a given one. */
export async function sweep<P extends Given>(protocol: P, options: SweepOptions<P>): Promise<SweepResult> {
  refuseUnknown('option', options, [...SHARED, ...OF_SWEEP, 'variant', 'shard', 'out']);
  const [campaign, loaded] = await Promise.all([import('./campaign/sweep/sweep.js'), load(protocol)]);
  return remembered(await campaign.sweep(loaded, { ...options } as AnySweepOptions), loaded);
}

/** Runs the same cases on two protocols, and tells what the second broke and what it fixed. */
export async function diff<P extends Given>(
  before: Given,
  after: P,
  options: DiffOptions<P> = {},
): Promise<DiffResult> {
  refuseUnknown('option', options, [...SHARED, ...OF_ONE_CASE, ...OF_SWEEP, 'variants']);
  const campaign = await import('./campaign/diff/diff.js');
  const sides = await campaign.loadSides(before, after);
  return remembered(await campaign.diff(sides, options as AnyDiffOptions), sides.after);
}

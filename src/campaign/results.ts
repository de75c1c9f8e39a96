import type { NodeId, Switches } from '../model/node.js';
import type { Property } from '../model/property.js';
import type { Faults, FaultWindow, LinkOrder } from '../model/scenario.js';
import type { Uncovered } from '../network/coverage.js';
import type { Verdict } from '../network/result.js';
import type { RandomStats } from '../random/random-search.js';
import type { ExhaustiveStats } from '../search/search-types.js';
import type { TopologyData } from '../topology/topology.js';
import type { Trace } from '../trace/trace.js';

export interface PropertyResult {
  readonly name: string;
  readonly kind: Property['kind'];
  readonly summary: string;
  readonly verdict: Verdict;
  /** Why it is inconclusive, or what a `passed` leaves unchecked. */
  readonly reason?: string;
  /** Replayed on the plain semantics. In a JSON report it is a file, and `trace` is its path. */
  readonly counterexample?: Trace;
  /** No counterexample on the same case has fewer steps. */
  readonly shortest?: boolean;
}

/** Milliseconds. */
export interface Timing {
  readonly horizon?: number;
  readonly faultWindow?: FaultWindow;
}

/** What a verdict is about. */
export interface Bounds extends Timing {
  readonly scenario: string;
  readonly order: LinkOrder;
  readonly faults: Faults;
  readonly switches: Switches;
  /** In place of one horizon and fault window, where cases differ in them: each that occurs. */
  readonly timings?: readonly Timing[];
  readonly assumes: readonly string[];
}

interface Result {
  readonly format: 1;
  readonly protocol: string;
  readonly variant: string;
  /** What no run did. */
  readonly uncovered: Uncovered;
  readonly notes: readonly string[];
}

export interface CheckResult extends Result {
  readonly type: 'check';
  readonly mode: 'exhaustive' | 'random';
  /** Random search on generated topologies has no nodes, links or roles here. */
  readonly bounds: Bounds & {
    readonly topology: string;
    readonly nodes?: number;
    readonly links?: number;
    readonly roles?: Readonly<Record<string, readonly NodeId[]>>;
  };
  readonly properties: readonly PropertyResult[];
  readonly stats: ExhaustiveStats | RandomStats;
}

export interface FailingCase {
  /** Its place in the sweep, from 0. */
  readonly index: number;
  readonly topology: TopologyData;
  readonly roles: Readonly<Record<string, readonly NodeId[]>>;
}

export interface SweptProperty extends PropertyResult {
  /** For a `sometimes`, the cases in which it was met, was not, and was left open. */
  readonly cases: { readonly proved: number; readonly violated: number; readonly inconclusive: number };
  /** The first case of each of the first few graphs on which it fails. */
  readonly failing?: readonly FailingCase[];
  /** The nodes, steps found and index of the counterexample's case: the least wins when shards merge. */
  readonly rank?: readonly number[];
}

export interface SweepResult extends Result {
  readonly type: 'sweep';
  readonly bounds: Bounds & {
    readonly nodes: number;
    readonly within?: string;
    /** Only a sample of the pieces of `within` was checked. */
    readonly sampled?: boolean;
    readonly labellings: 'every' | 'up to isomorphism';
    /** The attributes that each link and each node range over. */
    readonly linkRange?: readonly object[];
    readonly nodeRange?: readonly object[];
    /** The most links and nodes with other attributes than the first of these, and further holders of a role, in all. */
    readonly vary?: number;
  };
  readonly properties: readonly SweptProperty[];
  readonly stats: {
    readonly cases: number;
    /** The cases in which every property got a verdict. */
    readonly decided: number;
    readonly states: number;
    readonly transitions: number;
    readonly largestCase: number;
    readonly bySize: readonly { readonly nodes: number; readonly cases: number; readonly decided: number }[];
  };
  /** Hashes of the model's code and of all that fixes the cases. Shards must agree on both. */
  readonly fingerprint: { readonly model: string; readonly cases: string };
  readonly shard?: { readonly index: number; readonly count: number };
  /** The one part that differs between two sweeps of the same cases. */
  readonly effort: { readonly seconds: number; readonly workers: number; readonly resumed: number };
}

/** The exit status for some verdicts: 1 if one is violated, else 3 if one is inconclusive, else 0. */
export function statusOf(properties: readonly { readonly verdict: Verdict }[]): number {
  if (properties.some(({ verdict }) => verdict === 'violated')) return 1;
  return properties.some(({ verdict }) => verdict === 'inconclusive') ? 3 : 0;
}

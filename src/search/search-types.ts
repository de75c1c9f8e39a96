import type { Decision, Run, SearchResult } from '../network/result.js';
import type { Crew } from './lanes/crew.js';
import type { Limit, Limits } from './limits.js';
import type { MachineTable } from './tables/machine-table.js';

export interface ExhaustiveStats {
  readonly states: number;
  readonly transitions: number;
  readonly restStates: number;
  readonly depth: number;
  /** False if a limit ended the search, or every property was decided before the last state. */
  readonly complete: boolean;
  readonly limit?: Limit;
  /** The reductions that took part. */
  readonly reductions: readonly string[];
  /** Since the table was made. */
  readonly xstateCalls: number;
  /** The memory that holds the states. */
  readonly storeBytes: number;
  /** The threads that shared the search. */
  readonly threads: number;
  readonly seconds: number;
}

export interface Reductions {
  readonly stale: boolean;
  readonly partialOrder: boolean;
  /** States that differ only in timers due after the horizon are one. */
  readonly farTimers: boolean;
  /** Steps that send nothing are not interleaved with those of other nodes. */
  readonly silentSteps: boolean;
  /** A large search takes one instant after another, and skips the runs whose outcomes it can tell without them. */
  readonly instants: boolean;
}

export interface ExhaustiveDecision extends Decision {
  /** A run of the plain semantics: the counterexample, or the witness of a `sometimes`. */
  readonly run?: Run;
  /** The length of the run as it was found, without silent steps; also where the run itself was not asked for. */
  readonly found?: number;
}

export interface ExhaustiveResult extends SearchResult<ExhaustiveDecision, ExhaustiveStats> {
  /** What grew, if a limit was hit, and anything else that the user should know. */
  readonly notes: readonly string[];
}

export interface ExhaustiveOptions extends Limits {
  /** All of them if absent. */
  readonly reduce?: boolean | Reductions;
  /** A table of the same protocol that earlier searches have filled. */
  readonly table?: MachineTable;
  /** The properties whose runs are not wanted. Making one a plain run calls XState at every step. */
  readonly untraced?: ReadonlySet<string>;
  /** The most threads. A search takes more than one only once it has grown large. */
  readonly workers?: number;
  /** In place of the threads: is asked at the start of each level, until it gives a crew. */
  readonly crew?: (depth: number) => Crew | undefined;
  /** A smaller store forgets nothing, and its lane sifts no mail. */
  readonly smallTable?: number;
  /** The states from which a search is large. The fast paths that pay only then wait for it, or for a share of it. */
  readonly largeSearch?: number;
  onProgress?(stats: ExhaustiveStats): void;
}

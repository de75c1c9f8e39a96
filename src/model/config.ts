import type { TopologyData } from '../topology/topology.js';
import type { NodeId, Switches } from './node.js';
import type { Faults, LinkOrder } from './scenario.js';

/** One check or sweep of a config. The fields are the command line's flags. */
export interface Entry {
  /** `name`, `name@variant`, or a path from the config's folder. */
  readonly protocol: string;
  /** What to call the entry in the report. */
  readonly name?: string;
  readonly scenario?: string;
  readonly set?: Switches;
  readonly faults?: Faults;
  readonly order?: LinkOrder;
  readonly properties?: readonly string[];
  readonly horizon?: number;
  /** Makes the entry a sweep of up to so many nodes. */
  readonly nodes?: number;
  readonly vary?: number;
  readonly within?: string;
  readonly topology?: string | TopologyData;
  readonly roles?: Readonly<Record<string, NodeId | readonly NodeId[]>>;
  readonly mode?: 'exhaustive' | 'random';
  readonly runs?: number;
  readonly seed?: number;
  readonly maxSteps?: number;
  readonly reduce?: boolean;
  readonly maxStates?: number;
  readonly maxSeconds?: number;
  /** A property that is not listed must be `proved` or `passed`. */
  readonly expect?: Readonly<Record<string, 'proved' | 'violated' | 'passed' | 'inconclusive'>>;
}

/** The default export of `meshcheck.config.ts`. */
export interface Config {
  /** The version of this format; 1 if absent. */
  readonly format?: 1;
  readonly checks: readonly Entry[];
}

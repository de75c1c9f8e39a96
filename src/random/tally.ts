import { FAULT_KINDS } from '../model/scenario.js';
import { ChartCoverage, hasPremise, type Uncovered } from '../network/coverage.js';
import type { Effects } from '../network/network-state.js';
import type { Step } from '../network/step.js';
import type { Flooding } from './flooding.js';
import type { Played } from './play.js';
import type { RandomTask } from './trials.js';

export interface RandomStats {
  /** Fewer than were asked for if every property was decided before, or if a limit was hit. */
  readonly runs: number;
  /** The steps of those runs. */
  readonly steps: number;
  readonly seed: number;
  /** The runs that hit the step limit or flooded, and so did not reach rest. */
  readonly cutOff: number;
  /** The runs that were ended because they only went round a cycle, if any. They did not reach rest either. */
  readonly repeating?: number;
  /** The first run that flooded, and how many did. */
  readonly flooding?: Flooding & { readonly runs: number };
}

/** More runs are not worth making once so many have all flooded, or floods have taken so much work and most of it. */
const HOPELESS = { runs: 10, work: 150_000 };

/** What the runs of one search have done and seen. */
export class Tally {
  runs = 0;
  /** That of the runs, without that of shrinking. */
  work = 0;
  private steps = 0;
  private cutOff = 0;
  private repeating = 0;
  private flooding: RandomStats['flooding'];
  private floodingWork = 0;
  private readonly coverage: ChartCoverage;
  private readonly exercised = new Set<string>();
  private readonly stepKinds = new Set<Step['kind']>();

  constructor(
    private readonly task: RandomTask,
    private readonly seed: number,
  ) {
    this.coverage = new ChartCoverage(task.protocol.machine);
  }

  readonly observe = ({ reactions }: Effects, step?: Step): void => {
    for (const { reaction } of reactions) this.coverage.add(reaction);
    if (!step) return;
    this.steps++;
    this.stepKinds.add(step.kind);
  };

  add({ end, flooding, monitor }: Played, work: number): void {
    for (const name of monitor.exercised) this.exercised.add(name);
    if (end === 'stopped') return;
    this.runs++;
    this.work += work;
    if (end === 'step-limit' || end === 'flooding') this.cutOff++;
    if (end === 'repeating') this.repeating++;
    if (!flooding) return;
    this.flooding = { ...(this.flooding ?? flooding), runs: (this.flooding?.runs ?? 0) + 1 };
    this.floodingWork += work;
  }

  get isFlooded(): boolean {
    if (this.runs >= HOPELESS.runs && this.flooding?.runs === this.runs) return true;
    return this.floodingWork > Math.max(HOPELESS.work, this.work / 2);
  }

  get stats(): RandomStats {
    const { runs, steps, seed, cutOff, repeating, flooding } = this;
    return { runs, steps, seed, cutOff, ...(repeating > 0 && { repeating }), ...(flooding && { flooding }) };
  }

  get uncovered(): Uncovered {
    const { properties, template } = this.task;
    const conditional = properties.filter(hasPremise);
    return {
      ...this.coverage.uncovered(),
      premises: conditional.map(({ name }) => name).filter((name) => !this.exercised.has(name)),
      faults: FAULT_KINDS.filter((kind) => template.faults[kind] && !this.stepKinds.has(kind)),
    };
  }
}

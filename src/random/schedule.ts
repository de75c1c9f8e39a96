import fc from 'fast-check';
import { FAULT_KINDS, type FaultKind, type Faults } from '../model/scenario.js';
import { STRATEGIES, type Strategy } from './strategies.js';

/** A fault, described so that it fits a run of any length on any network. */
export interface PlannedFault {
  readonly kind: FaultKind;
  /** How far through the run it comes, from 0 to below 1. */
  readonly at: number;
  /**
   * Which points of the run count: those with no message in flight; all; or those at one type of event, so that a rare
   * reply is hit as often as the hellos around it. `soon` is right after the fault before, and `one-type` for the first.
   */
  readonly moment: 'quiet' | 'any' | 'one-type' | 'soon';
  /** Where a link or node fails: anywhere, at the step about to be taken, where an earlier message went, or where a later one would go. */
  readonly place: 'anywhere' | 'here' | 'used' | 'needed';
  /** Settles whatever is left open. */
  readonly seed: number;
}

/** Plain data that, with a network, fixes a run. */
export interface Schedule {
  readonly strategy: Strategy;
  readonly seed: number;
  /** In order of `at`. One that finds no occasion is left out of the run. */
  readonly faults: readonly PlannedFault[];
}

const MOST_FAULTS_OF_A_KIND = 1000;
const POINTS = 2 ** 20;

export function faultCount(budgets: Faults): number {
  return FAULT_KINDS.reduce((sum, kind) => sum + (budgets[kind] ?? 0), 0);
}

/** Schedules within these budgets. They shrink to fewer and earlier faults, and to first come, first served. */
export function schedules(budgets: Faults = {}): fc.Arbitrary<Schedule> {
  // A smaller seed is no simpler.
  const seed = fc.noShrink(fc.noBias(fc.nat()));
  const kinds = FAULT_KINDS.filter((kind) => budgets[kind]);
  // Each `map` has its inverse, so that a schedule that was put together elsewhere shrinks too.
  const faults = kinds.map((kind) => {
    const budget = Math.min(budgets[kind] ?? 0, MOST_FAULTS_OF_A_KIND);
    const fault = fc.record<PlannedFault>(
      {
        kind: fc.constant(kind),
        at: fc.nat(POINTS - 1).map(
          (point) => point / POINTS,
          (at) => (at as number) * POINTS,
        ),
        moment: fc.constantFrom('quiet', 'any', 'one-type', 'soon'),
        place: fc.constantFrom('anywhere', 'here', 'used', 'needed', 'needed'),
        seed,
      },
      { noNullPrototype: true },
    );
    // Drawn too long and then cut, so that most runs spend the whole budget.
    return fc.array(fault, { maxLength: 9 * budget, size: 'max' }).map(
      (drawn) => drawn.slice(0, budget),
      (cut) => cut as PlannedFault[],
    );
  });
  return fc.record<Schedule>(
    {
      faults: fc.tuple(...faults).map(
        (lists) => lists.flat().sort((a, b) => a.at - b.at),
        (all) => kinds.map((kind) => (all as PlannedFault[]).filter((fault) => fault.kind === kind)),
      ),
      strategy: fc.constantFrom(...STRATEGIES, 'priority', 'newest-first'),
      seed,
    },
    { noNullPrototype: true },
  );
}

import type { ChartCoverage } from '../../network/coverage.js';
import type { Reserve } from '../limits.js';
import type { LookTable } from './look-table.js';
import type { MachineTable } from './machine-table.js';
import type { ScheduleTable } from './schedule-table.js';

/** All that the tables of a seat depend on, apart from the seat and the properties. */
export interface SeatRules {
  readonly fifo: boolean;
  /** The fault `late` has a budget. */
  readonly late: boolean;
  readonly stale: boolean;
  readonly farTimers: boolean;
  readonly silentSteps: boolean;
}

/** What the tables of all seats have in common. */
export interface SharedTables {
  readonly rules: SeatRules;
  readonly machine: MachineTable;
  readonly schedules: ScheduleTable;
  readonly looks: LookTable;
  readonly coverage: ChartCoverage;
  readonly reserve: Reserve;
  /** Some bundle has had more than one member. */
  gathered: boolean;
  situationCount: number;
  /** Call between pieces of slow work. */
  checkIfDue(): void;
}

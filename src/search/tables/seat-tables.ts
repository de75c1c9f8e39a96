import type { Property } from '../../model/property.js';
import { ChartCoverage } from '../../network/coverage.js';
import type { Network } from '../../network/network.js';
import { lensesOf } from '../../network/network-view.js';
import type { Budget, Reserve } from '../limits.js';
import { BundleTable } from './bundle-table.js';
import { LocalTable } from './local-table.js';
import { LookTable } from './look-table.js';
import type { MachineTable } from './machine-table.js';
import { ScheduleTable } from './schedule-table.js';
import type { SeatRules, SharedTables } from './shared-tables.js';
import { SituationTable } from './situation-table.js';

/** The tables of a node with one list of neighbours. A port is a place in that list. */
export interface Seat {
  readonly locals: LocalTable;
  readonly situations: SituationTable;
  readonly bundles: BundleTable;
}

/** A rough share of the tables' memory, with what is kept for its queues, steps and bundle. */
const BYTES_PER_SITUATION = 300;

/** Above this, the next search starts new tables. */
const MOST_SITUATIONS = 6_000_000;

const kept = new WeakMap<MachineTable, Map<string, SeatTables>>();

/** What each node can do, whatever network it is in. The cases of a sweep share these tables, and their coverage. */
export class SeatTables implements SharedTables {
  readonly coverage: ChartCoverage;
  readonly looks: LookTable;
  readonly schedules: ScheduleTable;
  gathered = false;
  situationCount = 0;
  private readonly seats = new Map<number, Seat>();
  private verifiedForms = 0;
  private budget: Budget | undefined;

  private constructor(
    readonly machine: MachineTable,
    properties: readonly Property[],
    readonly rules: SeatRules,
  ) {
    this.coverage = new ChartCoverage(machine.protocol.machine);
    this.looks = new LookTable(lensesOf(properties), machine);
    this.schedules = new ScheduleTable(machine, rules.farTimers);
  }

  static of(machine: MachineTable, properties: readonly Property[], rules: SeatRules): SeatTables {
    const all = kept.get(machine) ?? new Map<string, SeatTables>();
    kept.set(machine, all);
    const key = JSON.stringify([rules, properties.map(({ name, kind, reads }) => [name, kind, reads])]);
    let tables = all.get(key);
    if (!tables || tables.situationCount > MOST_SITUATIONS) {
      tables = new SeatTables(machine, properties, rules);
      all.set(key, tables);
    }
    return tables;
  }

  /** A rough count of the bytes in all the seat tables that rest on a machine's. */
  static bytesOn(machine: MachineTable): number {
    let bytes = machine.replacement ? SeatTables.bytesOn(machine.replacement) : 0;
    for (const { situationCount } of kept.get(machine)?.values() ?? []) bytes += BYTES_PER_SITUATION * situationCount;
    return bytes;
  }

  /** Holds the tables' growth to the limits of the search that uses them now, or to none. */
  answerTo(budget: Budget | undefined): void {
    this.budget = budget;
  }

  readonly reserve: Reserve = (bytes, place) => this.budget?.reserveInStep(bytes, place);

  checkIfDue(): void {
    this.budget?.checkIfDue();
  }

  seatOf(network: Network, node: number): Seat {
    const { id, out } = network.nodes[node];
    const reliable = Array.from(out.values(), (channel) => Boolean(network.links[channel >> 1].attributes.reliable));
    const key = this.machine.values.listId([id, ...out.keys(), ...reliable]);
    let seat = this.seats.get(key);
    if (!seat) {
      const locals = new LocalTable(this, network, node);
      const situations = new SituationTable(this, locals, reliable);
      seat = { locals, situations, bundles: new BundleTable(this, situations) };
      this.seats.set(key, seat);
    }
    return seat;
  }

  /** Call when a search ends, and so has met all its orders of members. */
  verifyStaleForms(): void {
    while (this.verifiedForms < this.machine.laterForms) {
      const { laterForms } = this.machine;
      for (const { locals } of this.seats.values()) locals.stale?.verifyLaterForms(locals.all);
      this.verifiedForms = laterForms;
    }
  }
}

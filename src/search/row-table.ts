import { FAULT_KINDS } from '../model/scenario.js';
import type { Network } from '../network/network.js';
import { isFault } from '../network/step.js';
import { type Delivery, EffectTable, worldLook } from './effect-table.js';
import { FLAGS, IDLE, QUIET, REDUCIBLE, ROW_HEAD } from './lanes/rows.js';
import { IntList } from './numbering/int-list.js';
import { PairMap } from './numbering/pair-map.js';
import { BundleTable, CALM, LOOK, OPEN_PORTS, STEP_COUNT } from './tables/bundle-table.js';
import { FaceMoves } from './tables/face-moves.js';
import type { Local } from './tables/local-table.js';
import type { Seat, SeatTables } from './tables/seat-tables.js';
import type { Cause } from './tables/situation-table.js';
import { type World, WorldTable } from './world-table.js';

/** Something that can set a node going in some world, and the world after it has. */
export interface Occasion {
  readonly cause: Cause;
  readonly request?: number;
  world(): World;
}

/** Sets of nodes are bit masks in the partial-order reduction. */
const MOST_REDUCIBLE = 31;

const MESSAGE_FAULTS = ['loss', 'duplicate'] as const;

/**
 * The steps of one network as rows of integers, made when a lane first asks. Each node's bundles are numbered again
 * from 0, so that a state packs into few words.
 */
export class RowTable {
  readonly slots: number;
  readonly seats: readonly Seat[];
  readonly worlds: WorldTable;
  readonly effects: EffectTable;
  /** By node, then by value. */
  readonly bundles: IntList[];
  readonly rows: IntList;
  readonly rowIndex: PairMap;
  readonly results: PairMap;
  /** For each slot. */
  readonly largest: Int32Array;
  /** No state has more steps than this, apart from the clock's. */
  mostSteps = 0;
  readonly faultsSeen = new Set<string>();
  private readonly values = new PairMap();
  private readonly longestRows: Int32Array;
  /** The steps with deliveries of the row being made. */
  private readonly later: IntList;
  private loneCount = 0;

  constructor(
    readonly network: Network,
    readonly tables: SeatTables,
    private readonly reducible: boolean,
  ) {
    this.slots = network.nodes.length + 1;
    this.seats = network.nodes.map((_, node) => tables.seatOf(network, node));
    this.worlds = new WorldTable(network, tables.reserve);
    this.effects = new EffectTable(network, tables, this.seats, this.worlds);
    this.bundles = this.seats.map(() => new IntList(tables.reserve));
    this.rows = new IntList(tables.reserve);
    this.rowIndex = new PairMap('sparse');
    this.results = new PairMap('sparse');
    this.later = new IntList(tables.reserve);
    this.largest = new Int32Array(this.slots);
    this.longestRows = new Int32Array(this.slots);
  }

  /** The first state. */
  boot(): Int32Array {
    const { network, seats } = this;
    const [world] = this.worlds.worlds;
    const moves = seats.map(({ locals }, node) =>
      locals.boot(network.inputOf(node, (link) => world.levels[link], false)),
    );
    const situations = seats.map((seat, node) => seat.situations.alone(moves[node].target, world.lasting));
    for (const [sender, { output }] of moves.entries()) {
      for (const { node, input } of this.effects.ofOutput(sender, output, world))
        situations[node] = seats[node].situations.given(situations[node], input);
    }
    return this.vectorOf(situations, world);
  }

  /** The state whose bundles have these seeds. */
  vectorOf(situations: readonly number[], world: World): Int32Array {
    const vector = new Int32Array(this.slots);
    for (let node = 0; node < situations.length; node++)
      vector[node] = this.valueOf(node, BundleTable.of(situations[node]));
    vector[situations.length] = this.worldValue(world);
    return vector;
  }

  bundleAt(vector: ArrayLike<number>, node: number): number {
    return this.bundles[node].items[vector[node]];
  }

  /** The nodes of a state whose bundles have one seed each. */
  localsAt(vector: ArrayLike<number>): Local[] {
    return this.seats.map(({ bundles, situations }, node) =>
      situations.localOf(bundles.seedsOf(this.bundleAt(vector, node))[0]),
    );
  }

  worldAt(vector: ArrayLike<number>): World {
    return this.worlds.worlds[vector[this.slots - 1]];
  }

  valueOf(node: number, bundle: number): number {
    const known = this.values.get(bundle, node);
    if (known >= 0) return known;
    const value = this.bundles[node].length;
    this.bundles[node].push(bundle);
    this.values.set(bundle, node, value);
    this.largest[node] = value;
    return value;
  }

  worldValue({ id }: World): number {
    this.largest[this.slots - 1] = Math.max(this.largest[this.slots - 1], id);
    return id;
  }

  /** The place of a row in `rows`. */
  rowOf(slot: number, value: number, worldId: number): number {
    const key = worldId * this.slots + slot;
    let at = this.rowIndex.get(value, key);
    if (at >= 0) return at;
    const world = this.worlds.worlds[worldId];
    at = this.rows.length;
    const steps = slot === this.slots - 1 ? this.addWorldRow(world) : this.addNodeRow(slot, value, world);
    this.mostSteps += Math.max(0, steps - this.longestRows[slot]);
    this.longestRows[slot] = Math.max(steps, this.longestRows[slot]);
    this.rowIndex.set(value, key, at);
    return at;
  }

  forEachRow(found: (slot: number, value: number, world: World) => void): void {
    const { slots, worlds } = this;
    this.rowIndex.forEachKey((value, key) => found(key % slots, value, worlds.worlds[Math.floor(key / slots)]));
  }

  forgetRows(): void {
    this.rowIndex.clear();
    this.rows.length = 0;
  }

  /** Whether the clock may move in some combination of the state's members, or one is at rest. */
  isCalm(vector: Int32Array): boolean {
    let flags = IDLE | QUIET;
    for (let slot = 0; slot < this.slots; slot++) {
      const row = this.rowOf(slot, vector[slot], vector[this.slots - 1]);
      flags &= this.rows.items[row + FLAGS];
    }
    return flags !== 0;
  }

  /** The receiver's value after a delivery. */
  resultOf(value: number, delivery: number): number {
    let result = this.results.get(value, delivery);
    if (result >= 0) return result;
    const { node, input } = this.effects.deliveries[delivery];
    result = this.valueOf(node, this.seats[node].bundles.given(this.bundles[node].items[value], input));
    this.results.set(value, delivery, result);
    return result;
  }

  /** What can set the node going in this world, apart from its own steps. */
  occasionsOf(node: number, world: World): (Occasion & { readonly cause: Exclude<Cause, 'own'> })[] {
    const occasions = [];
    for (const cause of world.mayFail ? MESSAGE_FAULTS : [])
      if (world.may[cause])
        occasions.push({ cause, world: () => this.worlds.spend(world, FAULT_KINDS.indexOf(cause)) });
    for (const request of world.dueRequests) {
      const scheduled = this.network.requests[request];
      if (!('event' in scheduled) || scheduled.node !== node) continue;
      const cause = this.tables.machine.ownEvent(scheduled.event);
      occasions.push({ cause, request, world: () => this.worlds.issue(world, request) });
    }
    return occasions;
  }

  /** Returns the number of steps. */
  private addNodeRow(node: number, value: number, world: World): number {
    const { bundles } = this.seats[node];
    const bundle = this.bundles[node].items[value];
    const outlook = bundles.outlookOf(bundle);
    const own = bundles.outlooks.items;
    let look = this.tables.looks.all[own[outlook + LOOK]];
    let flags = own[outlook + CALM] | REDUCIBLE;
    let count = own[outlook + STEP_COUNT];

    const at = this.startRow();
    for (let step = outlook + STEP_COUNT + 1, end = step + 2 * count; step < end; step += 2)
      this.addNodeStep(node, own[step], own[step + 1], world, world, false);
    if (world.mayFail || world.dueRequests.length > 0) {
      for (const occasion of this.occasionsOf(node, world)) {
        const { cause } = occasion;
        const fault = typeof cause === 'string';
        const moves = fault ? undefined : new FaceMoves(this.tables.rules.silentSteps);
        const steps = bundles.stepsOn(bundle, cause, moves);
        for (let step = 0; step < steps.length; step += 2)
          this.addNodeStep(node, steps[step], steps[step + 1], world, occasion.world(), fault);
        count += steps.length / 2;
        if (fault && steps.length > 0) this.faultsSeen.add(cause);
        if (!moves) continue;
        look = this.tables.looks.lookOf(look.faces, [...look.moves, ...moves.pairs]);
        flags &= ~QUIET;
      }
    }
    const needs = this.reducible ? this.sendersTo(node, own[outlook + OPEN_PORTS], world) : 0;
    this.endRow(at, look.alike, flags, needs, look.changes, count);
    return count;
  }

  private addNodeStep(node: number, output: number, target: number, before: World, after: World, fault: boolean): void {
    this.addStep(this.valueOf(node, target), this.effects.ofOutput(node, output, before), after, fault);
  }

  private addWorldRow(world: World): number {
    const changes = this.effects.changesOf(world);
    const at = this.startRow();
    for (const { step, deliveries, world: after } of changes) {
      this.addStep(world.id, deliveries, after, isFault(step.kind));
      if (isFault(step.kind)) this.faultsSeen.add(step.kind);
    }
    const calm = world.deadline > 0 ? QUIET | (world.may.late ? IDLE : 0) : 0;
    const reducible = this.reducible && this.slots <= MOST_REDUCIBLE + 1 && !world.mayFail && changes.length === 0;
    const time = Math.min(Math.floor(world.now), 2 ** 30);
    this.endRow(at, worldLook(world, changes), calm | (reducible ? REDUCIBLE : 0), time, 0, changes.length);
    return changes.length;
  }

  private startRow(): number {
    const at = this.rows.length;
    this.rows.extendTo(at + ROW_HEAD);
    this.later.length = 0;
    this.loneCount = 0;
    return at;
  }

  private addStep(value: number, deliveries: readonly Delivery[], after: World, fault: boolean): void {
    const list = deliveries.length === 0 ? this.rows : this.later;
    list.push(fault ? ~this.worldValue(after) : this.worldValue(after));
    list.push(value);
    if (deliveries.length === 0) this.loneCount++;
    else list.push(deliveries.length);
    for (let index = 0; index < deliveries.length; index++) {
      list.push(deliveries[index].node);
      list.push(deliveries[index].id);
    }
  }

  private endRow(at: number, look: number, flags: number, needs: number, changes: number, count: number): void {
    const { rows, later } = this;
    for (let index = 0; index < later.length; index++) rows.push(later.items[index]);
    const { items } = rows;
    items[at] = look;
    items[at + 1] = flags;
    items[at + 2] = needs;
    items[at + 3] = changes;
    items[at + 4] = count;
    items[at + 5] = this.loneCount;
  }

  /** The nodes whose next message could be the next that this one takes. */
  private sendersTo(node: number, openPorts: number, { levels }: World): number {
    const channels = this.effects.channels[node];
    let senders = 0;
    for (let port = 0; port < channels.length; port++) {
      if ((openPorts >> port) & 1 && levels[channels[port] >> 1] >= 0)
        senders |= 1 << this.network.channels[channels[port]].to;
    }
    return senders;
  }
}

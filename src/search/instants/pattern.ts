import type { RowTable } from '../row-table.js';
import type { Local, Move, Trigger } from '../tables/local-table.js';
import type { TabledEvent } from '../tables/machine-table.js';
import type { World } from '../world-table.js';

/** What one node did from one of its states, in any run. */
interface Deeds {
  readonly moves: Map<Trigger, Move>;
  /** The messages that were dropped there as stale. */
  readonly dropped: TabledEvent[];
}

/** For each state of the pattern's node, that of its twin. */
type Images = ReadonlyMap<Local, Local>;

/**
 * All that the nodes did in the runs from one entry until the clock moved. Another entry is its twin if each node, taken
 * alone, answers each of those events as the pattern's did: with the same messages, timers and choices, and the same
 * looks to the properties that watch. The twin then has the same runs, which need no search.
 */
export class Pattern {
  private readonly locals: readonly Local[];
  /** By node: a value and a world for each row that the runs needed. */
  private readonly rows: [number, World][][];
  private readonly deeds: (Map<Local, Deeds> | undefined)[] = [];
  private readonly images: Map<Local, Images | undefined>[];
  private readonly confirmed = new Set<Images>();

  /** The table must have the rows of these runs, and no others. */
  constructor(
    private readonly table: RowTable,
    entry: Int32Array,
  ) {
    this.locals = table.localsAt(entry);
    this.images = table.seats.map(() => new Map());
    this.rows = table.seats.map(() => []);
    table.forEachRow((slot, value, world) => this.rows[slot]?.push([value, world]));
  }

  /** Twins have the same key. An entry where a node may be reset has none. */
  static keyOf(table: RowTable, entry: Int32Array): string | undefined {
    const world = table.worldAt(entry);
    if (table.effects.changesOf(world).some(({ reset }) => reset)) return undefined;
    return [world.id, ...table.localsAt(entry).flatMap(({ schedule, face }) => [schedule.id, face.watched])].join();
  }

  /** If the entry, which has this one's key, is a twin: what becomes in its runs of a node's state in the pattern's. */
  match(entry: Int32Array): ((node: number, local: Local) => Local) | undefined {
    const all: (Images | undefined)[] = [];
    for (const [node, local] of this.table.localsAt(entry).entries()) {
      if (local === this.locals[node]) continue;
      const known = this.images[node];
      if (!known.has(local)) known.set(local, this.imitate(node, local));
      all[node] = known.get(local);
      if (!all[node]) return undefined;
    }
    for (const [node, images] of all.entries()) if (images) this.confirm(node, images);
    return (node, local) => (all[node] ? (all[node].get(local) as Local) : local);
  }

  /** Until every node has passed, these steps may be ones that no run takes. */
  private imitate(node: number, first: Local): Images | undefined {
    const { locals } = this.table.seats[node];
    const images = new Map([[this.locals[node], first]]);
    for (const [local, image] of images) {
      const { moves, dropped } = this.deedsOf(node).get(local) as Deeds;
      if (!dropped.every((event) => locals.stale?.foresee(image, event))) return undefined;
      for (const [trigger, { output, target }] of moves) {
        const move = locals.foresee(image, trigger);
        if (move?.output !== output) return undefined;
        const { schedule, face } = move.target;
        if (schedule !== target.schedule || face.watched !== target.face.watched) return undefined;
        if ((images.get(target) ?? move.target) !== move.target) return undefined;
        images.set(target, move.target);
      }
    }
    return images;
  }

  /** Takes the steps in earnest, which counts them as covered and verifies the stale claims along them. */
  private confirm(node: number, images: Images): void {
    if (this.confirmed.has(images)) return;
    const { locals } = this.table.seats[node];
    for (const [local, image] of images) {
      const { moves, dropped } = this.deedsOf(node).get(local) as Deeds;
      for (const event of dropped) locals.stale?.drops(image, event);
      for (const trigger of moves.keys()) locals.move(image, trigger);
    }
    this.confirmed.add(images);
  }

  private deedsOf(node: number): Map<Local, Deeds> {
    this.deeds[node] ??= this.gatherDeeds(node);
    return this.deeds[node];
  }

  private gatherDeeds(node: number): Map<Local, Deeds> {
    const { table } = this;
    const { locals, situations, bundles } = table.seats[node];
    const messages = new Set(
      table.effects.deliveries.flatMap(({ node: to, input }) => (to === node && input.arrival?.events) || []),
    );
    const all = new Map<Local, Deeds>();
    const deedsAt = (local: Local): Deeds => {
      let deeds = all.get(local);
      if (deeds) return deeds;
      deeds = { moves: new Map(), dropped: [] };
      all.set(local, deeds);
      for (const message of messages) if (locals.stale?.answerOn(local, message)) deeds.dropped.push(message);
      return deeds;
    };
    const note = (local: Local, trigger: Trigger): void => {
      const { moves } = deedsAt(local);
      if (moves.has(trigger)) return;
      const move = locals.move(local, trigger);
      moves.set(trigger, move);
      deedsAt(move.target);
    };
    deedsAt(this.locals[node]);
    for (const [value, world] of this.rows[node]) {
      const occasions = world.dueRequests.length > 0 ? table.occasionsOf(node, world) : [];
      for (const member of bundles.membersOf(table.bundles[node].items[value])) {
        const local = situations.localOf(member);
        for (const step of local.schedule.ownSteps) note(local, step);
        if (local.schedule.choosing) continue;
        for (const { cause } of occasions) if (typeof cause !== 'string') note(local, cause);
        for (let port = 0; port < situations.ports; port++)
          for (const { event } of situations.queues.headsOf(situations.queueAt(member, port))) note(local, event);
      }
    }
    return all;
  }
}

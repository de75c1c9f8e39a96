import { snapshotValue } from '../../network/node-program.js';
import { valueKey } from '../../network/value-key.js';
import type { Place } from '../lens-judge.js';
import type { RowTable } from '../row-table.js';
import type { Local } from '../tables/local-table.js';
import type { World } from '../world-table.js';
import { onlyOutcome } from './confluence.js';
import { Pattern } from './pattern.js';
import { type Entry, type Exit, Starts } from './starts.js';

/** Go on from these states. With `afresh`, none that is stored counts as seen. */
export interface Launch {
  readonly starts: Starts;
  readonly afresh: boolean;
  /** Ask again after so many more states, even if some are left. */
  readonly patience: number;
}

/** What the search does next. `drop` leaves its last level unexpanded; `pause` lets it look at its limits. */
export type Order = Launch | 'go on' | 'drop' | 'pause';

/** Is told, after a launch, whether all that its states lead to has been expanded. */
type Orders = Generator<Order, void, boolean>;

/** Runs that are searched apart cannot merge, so after so many patterns in a row without a twin no more are tried. */
const LONELY_PATTERNS = 3;

/**
 * Takes a search through time one instant after another. The states that begin an instant, its entries, are then all
 * known before it starts. Where it turns out large, those with only one outcome and those with a twin need no search.
 */
export class Agenda {
  readonly orders: Orders = this.everyInstant();
  /** By time. */
  private readonly entries = new Map<number, Starts>();
  /** While a pattern is searched, each with its world. */
  private exits: Map<string, [Exit, World]> | undefined;
  private lonelyPatterns = 0;

  /** An instant is large with more states than `large`, and a quarter of that for each entry. */
  constructor(
    private readonly table: RowTable,
    private readonly large: number,
  ) {}

  /** Keeps a state of a later instant for its turn. */
  defer(entry: Entry, time: number): void {
    const starts = this.entries.get(time) ?? this.noStarts();
    this.entries.set(time, starts);
    starts.addEntry(entry);
  }

  noteCalm(place: Place, situations: readonly number[], world: World): void {
    this.exits?.set(`${world.id} ${situations}`, [{ place, situations: [...situations] }, world]);
  }

  private get seeksTwins(): boolean {
    return this.lonelyPatterns < LONELY_PATTERNS;
  }

  private *everyInstant(): Orders {
    while (this.entries.size > 0) {
      const time = [...this.entries.keys()].reduce((a, b) => Math.min(a, b));
      const starts = this.entries.get(time) as Starts;
      this.entries.delete(time);
      // From the last milestone on, the clock stands still and all that follows is one instant.
      const patience = time < this.table.network.lastMilestone ? this.large * (1 + starts.size / 4) : Infinity;
      if (!(yield { starts, afresh: false, patience })) yield* this.entryByEntry(starts);
    }
  }

  private *entryByEntry(entries: Starts): Orders {
    const { table } = this;
    const rest = this.noStarts();
    const groups = new Map<string | number, Entry[]>();
    for (const [index, entry] of this.inOrderOfValue(entries).entries()) {
      const outcome = onlyOutcome(table, entry.vector);
      if (outcome) rest.addLeap(outcome.vector, { entry, by: outcome.steps });
      else {
        const key = (this.seeksTwins && Pattern.keyOf(table, entry.vector)) || index;
        groups
          .set(key, groups.get(key) ?? [])
          .get(key)
          ?.push(entry);
      }
      yield 'pause';
    }
    if (groups.size === entries.size) {
      yield 'go on';
      return;
    }
    yield 'drop';
    for (let left of groups.values()) {
      while (left.length > 1 && this.seeksTwins) left = yield* this.withPattern(left, rest);
      for (const entry of left) rest.addEntry(entry);
    }
    if (rest.size > 0) yield { starts: rest, afresh: true, patience: Infinity };
  }

  /** Searches the first entry alone, adds the exits of its twins to `rest`, and returns the entries that are none. */
  private *withPattern([first, ...others]: readonly Entry[], rest: Starts): Generator<Order, Entry[], boolean> {
    const { table } = this;
    const starts = this.noStarts();
    starts.addEntry(first);
    const exits = new Map<string, [Exit, World]>();
    this.exits = exits;
    yield { starts, afresh: true, patience: Infinity };
    this.exits = undefined;
    const pattern = new Pattern(table, first.vector);
    const left: Entry[] = [];
    for (const entry of others) {
      const imageOf = pattern.match(entry.vector);
      if (imageOf) {
        for (const [exit, world] of exits.values()) {
          const images = table.seats.map(({ situations }, node) =>
            situations.alone(imageOf(node, situations.localOf(exit.situations[node])), world.lasting),
          );
          rest.addLeap(table.vectorOf(images, world), { entry, by: exit });
        }
      } else left.push(entry);
      yield 'pause';
    }
    this.lonelyPatterns = left.length === others.length ? this.lonelyPatterns + 1 : 0;
    return left;
  }

  /** The counts then depend neither on the lanes nor on what the tables knew. */
  private inOrderOfValue(entries: Starts): Entry[] {
    const { table } = this;
    const localKeys = new Map<Local, string>();
    const localKey = (local: Local): string => {
      const { snapshot, schedule } = local;
      const key =
        localKeys.get(local) ??
        valueKey([snapshot && snapshotValue(snapshot.forms[0]), schedule.timers.map(valueKey).sort()]);
      localKeys.set(local, key);
      return key;
    };
    const keyed = Array.from({ length: entries.size }, (_, start) => {
      const entry = entries.entryAt(start);
      const keys = [
        valueKey(table.worldAt(entry.vector).conditions.facts),
        ...table.localsAt(entry.vector).map(localKey),
      ];
      return { entry, keys };
    });
    const compare = (a: readonly string[], b: readonly string[]): number => {
      const differs = a.findIndex((key, index) => key !== b[index]);
      return differs < 0 ? 0 : a[differs] < b[differs] ? -1 : 1;
    };
    return keyed.sort((a, b) => compare(a.keys, b.keys)).map(({ entry }) => entry);
  }

  private noStarts(): Starts {
    return new Starts(this.table.slots, this.table.tables.reserve);
  }
}

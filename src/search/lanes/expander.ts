import type { IntList } from '../numbering/int-list.js';
import { lookUp } from '../numbering/pair-map.js';
import { TupleTable } from '../numbering/tuple-table.js';
import type { Plan } from './board.js';
import { ampleNodes, EVERY_NODE } from './partial-order.js';
import * as Row from './rows.js';
import { ownerOf, slotHash } from './state-hash.js';
import type { StateStore } from './state-store.js';

const { LOOK, FLAGS, STEP_COUNT, TIME, IDLE, QUIET, REDUCIBLE } = Row;

/** What `expand` returns for a state that must wait for the main thread's answers. */
export const WAITING = -1;

/** A lane remembers tuples of looks to spare the main thread, and forgets them when they hold so many numbers. */
const MOST_LOOKS = 2 ** 19;

/**
 * Posts the successors of one lane's states to the lanes that own them. It knows nothing but integers, so it runs in any
 * thread. This is the hot loop, hence the indexed loops and the reused arrays.
 */
export class Expander {
  /** For each lane, where the next letter to it goes. */
  readonly ends: Int32Array;
  askEnd = 0;
  watching = 0;
  judging = false;
  /** Among the states expanded. */
  earliest = 0;
  latest = 0;
  /** The partial-order reduction left out some steps of the last state. */
  reduced = false;
  private plan!: Plan;
  private rowMask = 0;
  private resultMask = 0;
  private askLimit = 0;
  private missing = false;
  /** Since they were last looked up among those seen. */
  private looksChanged = true;
  private hash = 0;
  private readonly vector: Int32Array;
  private readonly hashes: Int32Array;
  private readonly places: Int32Array;
  private readonly looks: Int32Array;
  private readonly values: Int32Array;
  private readonly lists: Int32Array;
  private readonly marks: Int32Array;
  private readonly seenLooks: TupleTable;

  constructor(
    private readonly lane: number,
    private readonly lanes: number,
    private readonly store: StateStore,
    slots: number,
  ) {
    [this.vector, this.hashes, this.places, this.looks, this.values, this.lists] = Array.from(
      { length: 6 },
      () => new Int32Array(slots),
    );
    this.places.fill(-1);
    this.ends = new Int32Array(lanes);
    this.marks = new Int32Array(lanes);
    this.seenLooks = new TupleTable(slots, 0, () => {});
  }

  /** Empties this lane's boxes. */
  startRound(plan: Plan): void {
    const { lane, lanes } = this;
    this.plan = plan;
    this.rowMask = (plan.rowIndex.length / 3 - 1) | 0;
    this.resultMask = (plan.results.length / 3 - 1) | 0;
    for (let owner = 0; owner < lanes; owner++) this.ends[owner] = this.boxOf(owner);
    this.askEnd = (lane * plan.asks.length) / lanes;
    this.askLimit = this.askEnd + plan.asks.length / lanes;
  }

  forgetRows(): void {
    this.places.fill(-1);
  }

  /** Where this lane's letters to a lane start. */
  boxOf(owner: number): number {
    return ((this.lane * this.lanes + owner) * this.plan.mail.length) / this.lanes ** 2;
  }

  /** How many more states surely fit the boxes, if none has more than so many steps. */
  room(mostSteps: number): number {
    let fullest = 0;
    for (let owner = 0; owner < this.lanes; owner++) fullest = Math.max(fullest, this.ends[owner] - this.boxOf(owner));
    const free = this.plan.mail.length / this.lanes ** 2 - fullest;
    return Math.floor(free / ((mostSteps + 1) * (this.store.layout.words + 1)));
  }

  /** Any state's first asks fit. */
  get mayAsk(): boolean {
    return this.askEnd + 4 * this.vector.length + 8 <= this.askLimit;
  }

  /**
   * Posts the state's successors, and returns their number or WAITING. With `whole`, the partial-order reduction leaves
   * none out. `letters` gets the place of each, or its complement for a fault: always with `all`, else if it is reduced.
   */
  expand(state: number, whole: boolean, letters: IntList, all: boolean): number {
    const { places, store, ends, marks, lists } = this;
    const { rows } = this.plan;
    const slots = places.length;
    const chunk = store.chunkOf(state);
    const from = store.placeOf(state);
    this.missing = false;
    const flags = this.load(chunk, from);
    if (this.missing) return WAITING;

    const ample = !whole && (flags & REDUCIBLE) !== 0 ? ampleNodes(rows, places, this.watching) : EVERY_NODE;
    this.reduced = ample !== EVERY_NODE;
    const kept = all || this.reduced ? letters : undefined;
    const keptBefore = letters.length;
    for (let owner = 0; owner < marks.length; owner++) marks[owner] = ends[owner];
    let count = (flags & (IDLE | QUIET)) !== 0 ? this.postClockSteps(state, chunk, from, kept) : 0;
    let listed = 0;
    for (let slot = 0; slot < slots; slot++) {
      const steps = rows[places[slot] + STEP_COUNT];
      // The count is 0 for a slot that is left out, and the next slot's list then takes its place.
      const taken = ample === EVERY_NODE || ((ample >> slot) & 1) === 1 ? steps : 0;
      lists[listed] = places[slot] + STEP_COUNT;
      listed += (taken | -taken) >>> 31;
      count += taken;
    }
    this.post(rows, listed, chunk, from, kept);
    if (this.missing) {
      for (let owner = 0; owner < marks.length; owner++) ends[owner] = marks[owner];
      letters.length = keptBefore;
      return WAITING;
    }
    if (this.judging && this.looksChanged) this.askVerdict(state);
    return count;
  }

  /** Returns the state's flags. It mostly shares most slots with the one before, whose rows and hashes are at hand. */
  private load(chunk: Int32Array, from: number): number {
    const { vector, hashes, places, looks, rowMask } = this;
    const { rows, rowIndex } = this.plan;
    const { word, shift, mask } = this.store.layout;
    const slots = vector.length;
    const last = slots - 1;
    const world = (chunk[from + word[last]] >>> shift[last]) & mask[last];
    const sameWorld = world === vector[last];
    const key = Math.imul(world, slots);
    let flags = -1;
    let hash = 0;
    for (let slot = 0; slot < slots; slot++) {
      const value = (chunk[from + word[slot]] >>> shift[slot]) & mask[slot];
      let at = places[slot];
      if (value !== vector[slot] || !sameWorld || at < 0) {
        vector[slot] = value;
        hashes[slot] = slotHash(slot, value);
        at = lookUp(rowIndex, rowMask, value, key + slot);
        places[slot] = at;
        if (at < 0) {
          this.ask(Row.ASK_ROW, slot, value, world);
          continue;
        }
        if (looks[slot] !== rows[at + LOOK]) this.looksChanged = true;
        looks[slot] = rows[at + LOOK];
      }
      flags &= rows[at + FLAGS];
      hash = (hash + hashes[slot]) | 0;
    }
    this.hash = hash;
    if (this.missing) return 0;
    const time = rows[places[last] + TIME];
    if (time < this.earliest) this.earliest = time;
    if (time > this.latest) this.latest = time;
    return flags;
  }

  /** Posts the first so many of `lists`, each the place in `steps` of a count and so many steps. */
  private post(steps: Int32Array, listed: number, chunk: Int32Array, from: number, letters: IntList | undefined): void {
    const { vector, hashes, values, ends, lanes, lists, hash: sourceHash } = this;
    const { mail } = this.plan;
    const { word, shift, words } = this.store.layout;
    // Most states have few words. A second that there is not lands in the room that `room` leaves over.
    const first = chunk[from];
    const second = words > 1 ? chunk[from + 1] : 0;
    for (let list = 0; list < listed; list++) {
      for (let at = lists[list] + 1, left = steps[at - 1]; left > 0; left--) {
        const head = steps[at];
        const end = (at + 1 + (head & ~1)) | 0;
        const actor = steps[at + 1];
        const own = steps[at + 2] < 0 ? ~steps[at + 2] : this.resultOf(actor, steps[at + 2]);
        let hash = (sourceHash + slotHash(actor, own) - hashes[actor]) | 0;
        for (let change = at + 3; change < end; change += 2) {
          const slot = steps[change];
          const code = steps[change + 1];
          const value = code < 0 ? ~code : this.resultOf(slot, code);
          values[slot] = value;
          hash = (hash + slotHash(slot, value) - hashes[slot]) | 0;
        }
        const owner = lanes === 1 ? 0 : ownerOf(hash, lanes);
        const letter = ends[owner];
        const body = (letter + 1) | 0;
        ends[owner] = body + words;
        mail[letter] = hash;
        mail[body] = first;
        mail[body + 1] = second;
        for (let offset = 2; offset < words; offset++) mail[body + offset] = chunk[from + offset];
        mail[body + word[actor]] ^= (vector[actor] ^ own) << shift[actor];
        for (let change = at + 3; change < end; change += 2) {
          const slot = steps[change];
          mail[body + word[slot]] ^= (vector[slot] ^ values[slot]) << shift[slot];
        }
        letters?.push((head & 1) === 1 ? ~letter : letter);
        at = end;
      }
    }
  }

  private resultOf(slot: number, delivery: number): number {
    const value = lookUp(this.plan.results, this.resultMask, this.vector[slot], delivery);
    if (value < 0) this.ask(Row.ASK_RESULT, this.vector[slot], delivery, 0);
    return value;
  }

  private postClockSteps(state: number, chunk: Int32Array, from: number, letters: IntList | undefined): number {
    const { clockSteps, clockIndex } = this.plan;
    const at = lookUp(clockIndex, clockIndex.length / 3 - 1, state, this.lane);
    if (at >= 0) {
      this.lists[0] = at;
      this.post(clockSteps, 1, chunk, from, letters);
      return clockSteps[at];
    }
    this.missing = true;
    this.askAbout(Row.ASK_CLOCK, state, this.vector);
    return 0;
  }

  private askVerdict(state: number): void {
    const { looks, vector, seenLooks } = this;
    this.looksChanged = false;
    if (!seenLooks.add(looks)) return;
    if (seenLooks.size * looks.length > MOST_LOOKS) seenLooks.clear();
    this.askAbout(Row.ASK_VERDICT, state, looks);
    // The world's look has done its job, and the main thread needs the world itself.
    this.plan.asks[this.askEnd - 1] = vector[vector.length - 1];
  }

  private askAbout(kind: number, state: number, items: Int32Array): void {
    const { asks } = this.plan;
    asks[this.askEnd++] = kind;
    asks[this.askEnd++] = state;
    for (let index = 0; index < items.length; index++) asks[this.askEnd++] = items[index];
  }

  /** An ask that does not fit is made again in a later round. */
  private ask(kind: number, a: number, b: number, c: number): void {
    const { asks } = this.plan;
    this.missing = true;
    if (this.askEnd + 4 > this.askLimit) return;
    asks[this.askEnd++] = kind;
    asks[this.askEnd++] = a;
    asks[this.askEnd++] = b;
    asks[this.askEnd++] = c;
  }
}

import type { IntList } from '../numbering/int-list.js';
import { lookUp } from '../numbering/pair-map.js';
import { TupleTable } from '../numbering/tuple-table.js';
import type { Plan } from './board.js';
import { ownerOf, ownerOfSum, weightOf } from './owner.js';
import { ampleNodes, EVERY_NODE } from './partial-order.js';
import * as Row from './rows.js';
import type { StateStore } from './state-store.js';

const { LOOK, FLAGS, STEP_COUNT, LONE_COUNT, ROW_HEAD, TIME, IDLE, QUIET, REDUCIBLE } = Row;

/** What `expand` returns for a state that must wait for the main thread's answers. */
export const WAITING = -1;

/** A lane remembers tuples of looks to spare the main thread, and forgets them when they hold so many numbers. */
const MOST_LOOKS = 2 ** 19;

/**
 * Posts the successors of one lane's states to the lanes that own them. It knows nothing but integers, so it runs in any
 * thread. This is the hot loop, hence the indexed loops and the reused arrays. A wrongly guessed branch costs as much
 * as a step, so steps of one kind go together.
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
  /** Not 0 if they have changed since they were last looked up among those seen. */
  private looksChanged = 1;
  /** Of the state's slots, which decides its owner. */
  private sum = 0;
  private readonly vector: Int32Array;
  private readonly weights: Int32Array;
  private readonly places: Int32Array;
  private readonly looks: Int32Array;
  private readonly values: Int32Array;
  /** The slots that have lone steps, and those that have others. */
  private readonly alone: Int32Array;
  private readonly sending: Int32Array;
  private readonly marks: Int32Array;
  private readonly seenLooks: TupleTable;

  constructor(
    private readonly lane: number,
    private readonly lanes: number,
    private readonly store: StateStore,
    slots: number,
  ) {
    [this.vector, this.weights, this.places, this.looks, this.values, this.alone, this.sending] = Array.from(
      { length: 7 },
      () => new Int32Array(slots),
    );
    for (let slot = 0; slot < slots; slot++) this.weights[slot] = weightOf(slot);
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

  /** Where this lane's letters to a lane start. */
  boxOf(owner: number): number {
    return ((this.lane * this.lanes + owner) * this.plan.mail.length) / this.lanes ** 2;
  }

  /** How many more states surely fit the boxes, if none has more than so many steps. */
  room(mostSteps: number): number {
    let fullest = 0;
    for (let owner = 0; owner < this.lanes; owner++) fullest = Math.max(fullest, this.ends[owner] - this.boxOf(owner));
    const free = this.plan.mail.length / this.lanes ** 2 - fullest;
    return Math.floor(free / ((mostSteps + 1) * this.store.layout.words));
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
    const { places, store, ends, marks, alone, sending } = this;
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
    let count = (flags & (IDLE | QUIET)) !== 0 ? this.postClockSteps(state, kept) : 0;
    let alones = 0;
    let senders = 0;
    for (let slot = 0; slot < slots; slot++) {
      if (ample !== EVERY_NODE && ((ample >> slot) & 1) === 0) continue;
      const steps = rows[places[slot] + STEP_COUNT];
      const lone = rows[places[slot] + LONE_COUNT];
      // A slot with none of a kind gives its place in that list to the next one.
      alone[alones] = sending[senders] = slot;
      alones += -lone >>> 31;
      senders += (lone - steps) >>> 31;
      count += steps;
    }
    this.postLoneSteps(alones, chunk, from, kept);
    this.postSendingSteps(senders, chunk, from, kept);
    if (this.missing) {
      for (let owner = 0; owner < marks.length; owner++) ends[owner] = marks[owner];
      letters.length = keptBefore;
      return WAITING;
    }
    if (this.judging && this.looksChanged !== 0) this.askVerdict(state);
    return count;
  }

  /** Finds the state's rows, and returns its flags. */
  private load(chunk: Int32Array, from: number): number {
    const { vector, weights, places, looks, rowMask } = this;
    const { rows, rowIndex } = this.plan;
    const { word, shift, mask } = this.store.layout;
    const slots = vector.length;
    const last = slots - 1;
    const world = (chunk[from + word[last]] >>> shift[last]) & mask[last];
    const key = Math.imul(world, slots);
    let flags = -1;
    let sum = 0;
    let changed = 0;
    for (let slot = 0; slot < slots; slot++) {
      const value = (chunk[(from + word[slot]) | 0] >>> shift[slot]) & mask[slot];
      const at = lookUp(rowIndex, rowMask, value, (key + slot) | 0);
      if (at < 0) {
        this.ask(Row.ASK_ROW, slot, value, world);
        continue;
      }
      const look = rows[at + LOOK];
      changed |= looks[slot] ^ look;
      looks[slot] = look;
      vector[slot] = value;
      places[slot] = at;
      flags &= rows[at + FLAGS];
      sum = (sum + Math.imul(value, weights[slot])) | 0;
    }
    this.sum = sum;
    this.looksChanged |= changed;
    if (this.missing) return 0;
    const time = rows[places[last] + TIME];
    if (time < this.earliest) this.earliest = time;
    if (time > this.latest) this.latest = time;
    return flags;
  }

  private postLoneSteps(listed: number, chunk: Int32Array, from: number, letters: IntList | undefined): void {
    const { vector, weights, places, ends, lanes, alone } = this;
    const { rows, mail } = this.plan;
    const { word, shift, words } = this.store.layout;
    const last = vector.length - 1;
    const world = vector[last];
    const worldWord = word[last];
    const worldShift = shift[last];
    const worldWeight = weights[last];
    // Most states have few words. A second that there is not lands in the room that `room` leaves over.
    const first = chunk[from];
    const second = words > 1 ? chunk[from + 1] : 0;
    for (let list = 0; list < listed; list++) {
      const slot = alone[list];
      const value = vector[slot];
      const ownWord = word[slot];
      const ownShift = shift[slot];
      let at = places[slot] + ROW_HEAD;
      for (const end = at + 2 * rows[places[slot] + LONE_COUNT]; at < end; at += 2) {
        const code = rows[at];
        const nextWorld = code ^ (code >> 31);
        const own = rows[at + 1];
        const change = Math.imul(own - value, weights[slot]) + Math.imul(nextWorld - world, worldWeight);
        const owner = ownerOfSum((this.sum + change) | 0, lanes);
        const letter = ends[owner];
        ends[owner] = letter + words;
        mail[letter] = first;
        mail[(letter + 1) | 0] = second;
        for (let offset = 2; offset < words; offset++) mail[letter + offset] = chunk[from + offset];
        mail[(letter + ownWord) | 0] ^= (value ^ own) << ownShift;
        mail[(letter + worldWord) | 0] ^= (world ^ nextWorld) << worldShift;
        letters?.push(letter ^ (code >> 31));
      }
    }
  }

  private postSendingSteps(listed: number, chunk: Int32Array, from: number, letters: IntList | undefined): void {
    const { vector, weights, places, values, ends, lanes, sending } = this;
    const { rows, mail } = this.plan;
    const { word, shift, words } = this.store.layout;
    const last = vector.length - 1;
    for (let list = 0; list < listed; list++) {
      const actor = sending[list];
      const lone = rows[places[actor] + LONE_COUNT];
      let at = places[actor] + ROW_HEAD + 2 * lone;
      for (let left = rows[places[actor] + STEP_COUNT] - lone; left > 0; left--) {
        const code = rows[at];
        const nextWorld = code ^ (code >> 31);
        const own = rows[at + 1];
        const end = (at + 3 + 2 * rows[at + 2]) | 0;
        let sum = Math.imul(own - vector[actor], weights[actor]) + Math.imul(nextWorld - vector[last], weights[last]);
        for (let change = at + 3; change < end; change += 2) {
          const slot = rows[change];
          const value = this.resultOf(slot, rows[change + 1]);
          values[slot] = value;
          sum = (sum + Math.imul(value - vector[slot], weights[slot])) | 0;
        }
        const owner = ownerOfSum((this.sum + sum) | 0, lanes);
        const letter = ends[owner];
        ends[owner] = letter + words;
        for (let offset = 0; offset < words; offset++) mail[letter + offset] = chunk[from + offset];
        mail[letter + word[actor]] ^= (vector[actor] ^ own) << shift[actor];
        mail[letter + word[last]] ^= (vector[last] ^ nextWorld) << shift[last];
        for (let change = at + 3; change < end; change += 2) {
          const slot = rows[change];
          mail[letter + word[slot]] ^= (vector[slot] ^ values[slot]) << shift[slot];
        }
        letters?.push(letter ^ (code >> 31));
        at = end;
      }
    }
  }

  private resultOf(slot: number, delivery: number): number {
    const value = lookUp(this.plan.results, this.resultMask, this.vector[slot], delivery);
    if (value < 0) this.ask(Row.ASK_RESULT, this.vector[slot], delivery, 0);
    return value;
  }

  private postClockSteps(state: number, letters: IntList | undefined): number {
    const { values, ends } = this;
    const { clockSteps, clockIndex, mail } = this.plan;
    const start = lookUp(clockIndex, clockIndex.length / 3 - 1, state, this.lane);
    if (start < 0) {
      this.missing = true;
      this.askAbout(Row.ASK_CLOCK, state, this.vector);
      return 0;
    }
    for (let left = clockSteps[start], at = start + 1; left > 0; left--) {
      const fault = clockSteps[at++];
      for (let slot = 0; slot < values.length; slot++) values[slot] = clockSteps[at++];
      const owner = ownerOf(values, this.lanes);
      letters?.push(ends[owner] ^ -fault);
      this.store.layout.pack(values, mail, ends[owner]);
      ends[owner] += this.store.layout.words;
    }
    return clockSteps[start];
  }

  private askVerdict(state: number): void {
    const { looks, vector, seenLooks } = this;
    this.looksChanged = 0;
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

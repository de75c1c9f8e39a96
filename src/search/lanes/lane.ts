import type { Reserve } from '../limits.js';
import { IntList } from '../numbering/int-list.js';
import * as Board from './board.js';
import type { Copies } from './copies.js';
import { Expander, WAITING } from './expander.js';
import { Layout } from './layout.js';
import { ownerOf } from './owner.js';
import { RecentStates, WORDS_TO_SIFT } from './recent-states.js';
import { StateStore, type StoredStates } from './state-store.js';

/** A smaller store is in the processor's cache itself. */
const STORE_TO_SIFT = 2 ** 14;

/** What a lane has found, as it passes to the main thread. */
export interface Harvest {
  readonly states: StoredStates;
  /** An edge is its target's index × lanes + lane, or for a fault the complement of that. */
  readonly edges: Int32Array;
  /** For each expanded state, where its edges start and end. */
  readonly spans: Int32Array;
}

/**
 * One thread's share of a breadth-first search: the states that it owns. A round has two halves, with a barrier
 * after each. In the first, lanes expand some states of the level and post the successors. In the second, each stores
 * those posted to it, and writes their indexes on the letters. So no two threads ever write the same memory at once.
 */
export class Lane {
  private readonly expander: Expander;
  private readonly report: number;
  private cursor = 0;
  private levelEnd = 0;
  /** States of this level to expand again: twice the index, and 1 more if no step may be left out. */
  private again: number[] = [];
  /** The last round's states whose targets matter: the index, the number of letters, and 1 if it was reduced. */
  private readonly senders: number[] = [];
  private readonly letters: IntList;
  private readonly edges: IntList;
  private readonly spans: IntList;
  private recent: RecentStates | undefined;
  private transitions = 0;
  private reducedStates = 0;

  constructor(
    private readonly lane: number,
    private readonly setup: Board.LaneSetup,
    private plan: Board.Plan,
    reserve: Reserve,
    readonly store = new StateStore(Layout.of(plan.largest), reserve, setup.smallTable),
  ) {
    const { lanes } = setup;
    this.expander = new Expander(lane, lanes, this.store, plan.largest.length);
    this.report = Board.reportOf(lane, lanes);
    [this.letters, this.edges, this.spans] = [0, 1, 2].map(() => new IntList(reserve));
  }

  /** A lane that joins a search at the start of a level. */
  static joining(lane: number, setup: Board.LaneSetup, plan: Board.Plan, reserve: Reserve, copies: Copies): Lane {
    const store = new StateStore(Layout.of(copies.largest), reserve, setup.smallTable);
    store.addAll(copies.words, 0, copies.words.length, -1);
    const joiner = new Lane(lane, setup, plan, reserve, store);
    joiner.cursor = store.size;
    return joiner;
  }

  /** What a search's only lane becomes when others join. It keeps all its states in their places, whoever owns them now. */
  joined(setup: Board.LaneSetup, plan: Board.Plan, reserve: Reserve): Lane {
    const first = new Lane(0, setup, plan, reserve, this.store);
    const { edges, spans } = this.harvest();
    first.cursor = this.cursor;
    for (const edge of edges) first.edges.push(edge < 0 ? ~(~edge * setup.lanes) : edge * setup.lanes);
    for (const place of spans) first.spans.push(place);
    return first;
  }

  expand(plan: Board.Plan): void {
    const { expander, senders, store, report } = this;
    const { board, lanes } = this.setup;
    this.transitions = 0;
    this.reducedStates = 0;
    if (senders.length > 0) this.readReplies();
    if (!store.layout.isFor(plan.largest)) {
      store.repack(Layout.of(plan.largest));
      this.recent = undefined;
    }
    this.plan = plan;
    if (board[Board.NEW_LEVEL] === 1) {
      this.levelEnd = store.size;
      expander.earliest = 2 ** 30;
      expander.latest = 0;
    }
    if (board[Board.DROP] === 1) this.cursor = this.levelEnd;
    if (board[Board.STARTS] > 0) this.storeStarts(board[Board.STARTS], board[Board.AFRESH] === 1);
    expander.startRound(plan);
    expander.watching = board[Board.WATCHING];
    expander.judging = board[Board.JUDGING] === 1;
    const asks = expander.askEnd;

    const { again } = this;
    this.again = [];
    const taken = this.expandBatch(again);
    for (let job = taken; job < again.length; job++) this.again.push(again[job]);
    if (senders.length === 0) this.siftMail();

    board[report + Board.CURSOR] = this.cursor;
    board[report + Board.BUSY] = Number(this.cursor < this.levelEnd || this.again.length + senders.length > 0);
    board[report + Board.AWAITS_REPLIES] = Number(senders.length > 0);
    board[report + Board.CROWDED] = Number(lanes > 1 && store.crowded);
    board[report + Board.ASKS] = expander.askEnd - asks;
    board[report + Board.TRANSITIONS] = this.transitions;
    board[report + Board.REDUCED] = this.reducedStates;
    board[report + Board.EARLIEST] = expander.earliest;
    board[report + Board.LATEST] = expander.latest;
    for (let owner = 0; owner < lanes; owner++)
      board[report + Board.LETTERS + owner] = expander.ends[owner] - expander.boxOf(owner);
  }

  storeMail(): void {
    const { store, lane, report } = this;
    const { board, lanes } = this.setup;
    const { mail } = this.plan;
    store.past = board[report + Board.PAST];
    store.kept = board[report + Board.KEPT];
    for (let other = 0; other < lanes; other++)
      if (board[Board.reportOf(other, lanes) + Board.CROWDED] === 1) store.makeRoomEarly();
    for (let sender = 0; sender < lanes; sender++) {
      const start = (sender * lanes + lane) * (mail.length / lanes ** 2);
      const sent = Board.reportOf(sender, lanes);
      const end = start + board[sent + Board.LETTERS + lane];
      store.addAll(mail, start | 0, end | 0, board[sent + Board.AWAITS_REPLIES] === 1 ? this.levelEnd : -1);
    }
    board[report + Board.SIZE] = store.size;
    board[report + Board.WORDS] = Math.min(store.words, 2 ** 31 - 1);
    board[report + Board.FORGOT] = Number(store.hasForgotten);
  }

  harvest(): Harvest {
    const { edges, spans } = this;
    return {
      states: this.store.stored,
      edges: edges.items.subarray(0, edges.length),
      spans: spans.items.subarray(0, spans.length),
    };
  }

  /**
   * Expands the jobs left from earlier rounds and then new states, and returns how many of the former it took. V8 compiles
   * the loop while it first runs, and would give up at anything after it that has not run yet.
   */
  private expandBatch(again: readonly number[]): number {
    const { expander, letters, senders } = this;
    const { board, keepsEdges } = this.setup;
    const { length: earlier } = again;
    let taken = 0;
    for (let left = board[Board.BATCH], room = 0; left > 0 && expander.mayAsk; left--, room--) {
      if (taken === earlier && this.cursor === this.levelEnd) break;
      if (room === 0) room = expander.room(board[Board.MOST_STEPS]);
      if (room === 0) break;
      const job = taken < earlier ? again[taken++] : 2 * this.cursor++;
      const count = expander.expand(job >> 1, (job & 1) === 1, letters, keepsEdges);
      if (count === WAITING) {
        this.again.push(job);
        continue;
      }
      this.transitions += count;
      if (expander.reduced) this.reducedStates++;
      if (expander.reduced || keepsEdges) senders.push(job >> 1, count, Number(expander.reduced));
    }
    return taken;
  }

  /** Takes back the letters that repeat one posted lately, before they travel to another core. */
  private siftMail(): void {
    const { expander, store } = this;
    const { lanes, smallTable = STORE_TO_SIFT } = this.setup;
    const { words } = store.layout;
    if (store.size < smallTable || words > WORDS_TO_SIFT) return;
    this.recent ??= new RecentStates(words);
    for (let owner = 0; owner < lanes; owner++)
      expander.ends[owner] = this.recent.sift(this.plan.mail, expander.boxOf(owner), expander.ends[owner]);
  }

  private storeStarts(count: number, afresh: boolean): void {
    const { store, lane } = this;
    const { starts, largest } = this.plan;
    if (afresh) {
      store.startAfresh();
      this.recent = undefined;
    }
    const letter = new Int32Array(store.layout.words);
    for (let start = 0; start < count; start++) {
      const vector = starts.subarray(start * largest.length, (start + 1) * largest.length);
      if (ownerOf(vector, this.setup.lanes) !== lane) continue;
      store.layout.pack(vector, letter, 0);
      store.addAll(letter, 0, letter.length, -1);
    }
  }

  /** The cycle proviso: each step of a reduced state must lead to the next level, so every cycle has a whole state. */
  private readReplies(): void {
    const { senders, edges, spans } = this;
    const { lanes, keepsEdges } = this.setup;
    const { mail } = this.plan;
    const box = mail.length / lanes ** 2;
    const letters = this.letters.items;
    for (let sender = 0, next = 0; sender < senders.length; sender += 3) {
      const [state, count] = [senders[sender], senders[sender + 1]];
      const start = edges.length;
      let goesBack = 0;
      for (const end = next + count; next < end; next++) {
        const fault = letters[next] < 0;
        const letter = fault ? ~letters[next] : letters[next];
        goesBack |= mail[letter] & 1;
        const edge = (mail[letter] >> 1) * lanes + (Math.floor(letter / box) % lanes);
        if (keepsEdges) edges.push(fault ? ~edge : edge);
      }
      if (senders[sender + 2] === 1 && goesBack === 1) {
        this.again.push(2 * state + 1);
        this.transitions -= count;
        this.reducedStates--;
        edges.length = start;
      } else if (keepsEdges) {
        spans.extendTo(2 * state + 2);
        spans.items[2 * state] = start;
        spans.items[2 * state + 1] = edges.length;
      }
    }
    senders.length = 0;
    this.letters.length = 0;
  }
}

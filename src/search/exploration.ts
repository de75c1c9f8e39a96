import { isLiveness, type Property } from '../model/property.js';
import type { Network } from '../network/network.js';
import { lensesOf } from '../network/network-view.js';
import { Answers } from './answers.js';
import { Agenda } from './instants/agenda.js';
import type { Starts } from './instants/starts.js';
import * as Board from './lanes/board.js';
import { copiesFor } from './lanes/copies.js';
import { type Crew, LocalCrew } from './lanes/crew.js';
import { Lane } from './lanes/lane.js';
import { type Findings, LensJudge, type Place, type Sighting } from './lens-judge.js';
import { Levels } from './levels.js';
import { type Budget, LimitReached, type Reserve } from './limits.js';
import { IntList } from './numbering/int-list.js';
import { integers } from './numbering/integers.js';
import { Past } from './past.js';
import { Planner } from './planner.js';
import { RowTable } from './row-table.js';
import { lensBit } from './tables/look-table.js';
import type { SeatTables } from './tables/seat-tables.js';

const LARGEST_BATCH = 16_384;

export interface ExplorationOptions {
  readonly partialOrder: boolean;
  /** States that can never be reached again may be forgotten. */
  readonly forgets: boolean;
  /** The properties that need no trace. */
  readonly untraced?: ReadonlySet<string>;
  readonly smallTable?: number;
  /** See FirstField. */
  readonly statesPerTrial: number;
  /** The search goes instant by instant, and one of so many states is large. */
  readonly largeInstant?: number;
  /** It halts after the level that takes it beyond so many states. */
  readonly haltsAbove?: number;
  /** The search starts on one lane, and asks this at the start of each level until it gets a crew. */
  readonly recruit?: (depth: number) => Crew | undefined;
}

/**
 * A breadth-first walk over the states of one network, a level at a time. What it finds in a level does not depend on
 * the number of lanes or on what the tables knew, so neither do its counts.
 */
export class Exploration implements Findings {
  readonly table: RowTable;
  readonly judges: readonly LensJudge[];
  readonly answers: Answers;
  readonly keepsEdges: boolean;
  readonly sightings = new Map<string, Sighting>();
  readonly exercised = new Set<string>();
  crew: Crew = new LocalCrew();
  levels: Levels;
  /** By depth, the levels whose states do not follow from the level before. */
  readonly launches = new Map<number, Starts>();
  readonly agenda: Agenda | undefined;
  /** The levels whose states have all been expanded. */
  levelsDone = 0;
  widestLevel = 1;
  states = 0;
  /** The states from which the partial-order reduction left steps out. */
  reducedStates = 0;
  /** Every reachable state has been expanded. */
  complete = false;
  /** Nothing is left to explore or to decide. */
  finished = false;
  /** It has passed `haltsAbove`. */
  halted = false;
  private readonly starts: IntList;
  private posted = 0;
  private betweenLevels = false;
  /** The agenda is asked again above so many states. */
  private patience = Infinity;
  private board = integers(Board.reportOf(1, 1));
  /** Until others join it. */
  private onlyLane: Lane | undefined;
  private readonly reserve: Reserve;
  private readonly planner: Planner;
  private readonly past: Past | undefined;
  private statesBeforeLevel = 0;
  /** The levels that the traces of the sightings pass through. */
  private keptLevels = 0;
  private mostWords = 0;

  constructor(
    readonly network: Network,
    private readonly properties: readonly Property[],
    tables: SeatTables,
    private readonly options: ExplorationOptions,
    { reserve }: Budget,
  ) {
    this.reserve = reserve;
    this.table = new RowTable(network, tables, options.partialOrder);
    this.judges = lensesOf(properties).map(
      (lens, index) => new LensJudge(lens, index, this.table, this, options.statesPerTrial),
    );
    this.keepsEdges = properties.some(isLiveness);
    this.agenda = options.largeInstant === undefined ? undefined : new Agenda(this.table, options.largeInstant);
    this.answers = new Answers(this.table, this.judges, this.keepsEdges, this.agenda);
    this.starts = new IntList(reserve);
    this.levels = new Levels(reserve);
    this.planner = new Planner(this.table, this.answers, this.starts, tables.reserve);
    this.past = options.forgets && !this.keepsEdges ? new Past() : undefined;
    const first = this.table.boot();
    const setup = { lanes: 1, keepsEdges: this.keepsEdges, board: this.board, smallTable: options.smallTable };
    this.onlyLane = new Lane(0, setup, this.plan(), reserve);
    this.crew.start(this.onlyLane, [], setup, this.plan(), reserve);
    this.launch(1, () => first, false);
  }

  get transitions(): number {
    return this.posted + this.answers.deferred;
  }

  get depth(): number {
    return this.levels.depth;
  }

  /** The most memory that has held the states. */
  get storeBytes(): number {
    return 4 * this.mostWords;
  }

  /** Explores until it is finished, it halts, or `performance.now()` passes `until`. */
  advance(until: number, maxStates: number): void {
    do {
      if (this.states > maxStates) throw new LimitReached('states');
      if (this.onlyLane && this.board[Board.NEW_LEVEL] === 1) this.recruit(this.onlyLane);
      if (!this.betweenLevels) {
        const perLane = (maxStates - this.states) / this.crew.lanes / (this.table.mostSteps + 1);
        this.round(Math.min(LARGEST_BATCH, Math.max(1, perLane)), until);
        if (this.total(Board.BUSY) === 0) this.endLevel();
      }
      if (this.betweenLevels) this.nextLevel();
    } while (!this.finished && !this.halted && performance.now() < until);
  }

  /** If a limit strikes here, the search is still that of the one lane, so its traces can be read. */
  private recruit(onlyLane: Lane): void {
    const crew = this.options.recruit?.(this.depth);
    if (!crew) return;
    const { keepsEdges, reserve } = this;
    const { lanes, shared } = crew;
    const board = integers(Board.reportOf(lanes, lanes), shared);
    board.set(this.board);
    const setup = { lanes, keepsEdges, board, smallTable: this.options.smallTable };
    const copies = copiesFor(onlyLane.store, lanes, reserve);
    const levels = this.levels.joinedBy(copies.map(({ count }) => count));
    this.planner.serve(crew);
    const plan = this.plan();
    crew.start(onlyLane.joined(setup, plan, reserve), copies, setup, plan, reserve);
    [this.crew, this.board, this.levels, this.onlyLane] = [crew, board, levels, undefined];
  }

  private round(batch: number, until: number): void {
    const { board, crew } = this;
    const { rounds, allCopies } = this.levels;
    const plan = this.plan();
    board[Board.BATCH] = batch;
    board[Board.MOST_STEPS] = this.mostSteps;
    crew.expand(plan);
    board[Board.NEW_LEVEL] = board[Board.STARTS] = board[Board.DROP] = 0;
    this.posted += this.total(Board.TRANSITIONS);
    this.reducedStates += this.total(Board.REDUCED);
    crew.storeMail(() => {
      for (let lane = 0; lane < crew.lanes; lane++) {
        const start = (lane * plan.asks.length) / crew.lanes;
        this.answers.answer(plan.asks, start, start + this.reported(lane, Board.ASKS), lane, this.depth, until);
      }
    });
    this.mostWords = Math.max(this.mostWords, this.total(Board.WORDS));
    const states = this.total(Board.SIZE) - allCopies;
    if (states === this.states) return;
    this.states = states;
    for (let lane = 0; lane < crew.lanes; lane++) {
      rounds.push(this.reported(lane, Board.CURSOR));
      rounds.push(this.reported(lane, Board.SIZE));
    }
  }

  private endLevel(): void {
    this.levelsDone++;
    if (this.past) this.forgetPast(this.past);
    this.betweenLevels = true;
  }

  private nextLevel(): void {
    const { agenda } = this;
    const exhausted = this.states === this.statesBeforeLevel;
    const decided = this.sightings.size === this.properties.length;
    const due = agenda && !decided && (exhausted || this.states > this.patience);
    const order = (due && agenda.orders.next(exhausted).value) || undefined;
    if (order === 'pause') return;
    if (typeof order === 'object') {
      const { starts, afresh, patience } = order;
      this.patience = this.states + patience;
      this.launches.set(this.depth + 1, starts);
      this.launch(starts.size, (start) => starts.vectorAt(start), afresh);
      return;
    }
    if (order) this.patience = Infinity;
    if (order === 'drop') this.board[Board.DROP] = 1;
    const complete = exhausted && !(agenda && decided);
    if (complete) this.table.tables.verifyStaleForms();
    this.complete = complete;
    this.finished = exhausted || decided;
    this.halted = !this.finished && this.states > (this.options.haltsAbove ?? Infinity);
    if (!this.finished) this.startLevel();
  }

  /** Makes a level of so many states. */
  private launch(count: number, vectorAt: (start: number) => Int32Array, afresh: boolean): void {
    const { board, starts, table } = this;
    starts.extendTo(count * table.slots);
    for (let start = 0; start < count; start++) starts.items.set(vectorAt(start), start * table.slots);
    if (afresh) table.forgetRows();
    board[Board.STARTS] = count;
    board[Board.AFRESH] = Number(afresh);
    this.round(0, Infinity);
    this.startLevel();
  }

  /** Whether the states that lead to a place are still there. */
  remembers({ depth }: Place): boolean {
    return depth < this.keptLevels || this.total(Board.FORGOT) === 0;
  }

  private keepForTraces(): void {
    for (const [name, { place }] of this.sightings) {
      if (this.remembers(place) && !this.options.untraced?.has(name))
        this.keptLevels = Math.max(this.keptLevels, place.depth + 1);
    }
  }

  private forgetPast(past: Past): void {
    const { board, levels, sightings } = this;
    const { untraced } = this.options;
    const { lanes } = this.crew;
    let [earliest, latest] = [Infinity, 0];
    for (let lane = 0; lane < lanes; lane++) {
      earliest = Math.min(earliest, this.reported(lane, Board.EARLIEST));
      latest = Math.max(latest, this.reported(lane, Board.LATEST));
    }
    past.addLevel(earliest, latest);
    if (sightings.size > 0) this.keepForTraces();
    // A witness is expected, and its trace would need a second search.
    const awaited = ({ kind, name }: Property): boolean =>
      kind === 'sometimes' && !sightings.has(name) && !untraced?.has(name);
    if (past.levels === 0 || this.properties.some(awaited)) return;
    for (let lane = 0; lane < lanes; lane++) {
      const report = Board.reportOf(lane, lanes);
      board[report + Board.PAST] = levels.whollyUpTo(past.levels - 1, lane);
      board[report + Board.KEPT] = this.keptLevels > 0 ? levels.endOf(this.keptLevels - 1, lane) : 0;
    }
  }

  /** A property that is decided stops counting only here, so that the order within a level changes nothing. */
  private startLevel(): void {
    const { board, crew } = this;
    for (let lane = 0; lane < crew.lanes; lane++) this.levels.ends.push(this.reported(lane, Board.SIZE));
    this.widestLevel = Math.max(this.widestLevel, this.states - this.statesBeforeLevel);
    this.statesBeforeLevel = this.states;
    this.betweenLevels = false;
    this.answers.startLevel();
    let [watching, judging] = [0, 0];
    for (const { watchesSteps, judgesAll, index } of this.judges) {
      if (watchesSteps) watching |= lensBit(index);
      if (judgesAll) judging = 1;
    }
    board[Board.NEW_LEVEL] = 1;
    board[Board.WATCHING] = watching;
    board[Board.JUDGING] = judging;
  }

  private get mostSteps(): number {
    return this.table.mostSteps + this.answers.mostClockSteps;
  }

  private plan(): Board.Plan {
    return this.planner.planFor(this.mostSteps, this.states);
  }

  private reported(lane: number, field: number): number {
    return this.board[Board.reportOf(lane, this.crew.lanes) + field];
  }

  private total(field: number): number {
    let total = 0;
    for (let lane = 0; lane < this.crew.lanes; lane++) total += this.reported(lane, field);
    return total;
  }
}

import type { Step } from '../network/step.js';
import { cyclicComponents, END, SKIP } from './cyclic-components.js';
import type { Exploration } from './exploration.js';
import type { Explored } from './explored.js';
import type { Place } from './lens-judge.js';
import type { Reserve } from './limits.js';
import type { RowTable } from './row-table.js';

/**
 * The states of the levels that a search has finished, numbered level by level, with their edges. It is made only for
 * liveness, so each bundle is one situation.
 */
export class StateGraph {
  readonly table: RowTable;
  readonly size: number;
  /** The first state of each level. */
  readonly levels: number[] = [];
  readonly atRest: Uint8Array;
  /** By state, its index × lanes + its lane; and the other way round, with 1 added. */
  private readonly places: Int32Array;
  private readonly numbers: Int32Array;

  constructor(
    exploration: Exploration,
    private readonly explored: Explored,
    readonly reserve: Reserve,
  ) {
    const { lanes, table, harvests } = explored;
    const { levels } = exploration;
    const ends = harvests.map((_, lane) => levels.endOf(exploration.levelsDone - 1, lane));
    this.table = table;
    this.size = ends.reduce((a, b) => a + b) - levels.allCopies;
    const room = Math.max(...ends) * lanes;
    reserve(6 * this.size + 4 * room);
    this.places = new Int32Array(this.size);
    this.numbers = new Int32Array(room);
    let state = 0;
    for (let depth = 0; depth < exploration.levelsDone; depth++) {
      this.levels.push(state);
      for (let lane = 0; lane < lanes; lane++) {
        for (let index = levels.endOf(depth - 1, lane); index < levels.endOf(depth, lane); index++) {
          this.places[state] = index * lanes + lane;
          this.numbers[index * lanes + lane] = ++state;
        }
      }
    }
    // An edge that leads to a copy leads to its original.
    for (const [lane, copies] of levels.copies.entries()) {
      for (let index = 0; index < copies; index++) {
        const [, original] = explored.find(explored.read(lane, index), 0);
        this.numbers[index * lanes + lane] = this.numberOf(original * lanes) + 1;
      }
    }
    this.atRest = new Uint8Array(this.size);
    const { items, length } = exploration.answers.restPlaces;
    for (let at = 0; at < length; at += 2) this.atRest[this.numberOf(items[at] * lanes + items[at + 1])] = 1;
  }

  /** The target of a state's edge with that index: END after the last, and SKIP if it is not in the graph. */
  target(state: number, edge: number, withFaults: boolean): number {
    const { lanes, harvests } = this.explored;
    const place = this.places[state];
    const { edges, spans } = harvests[place % lanes];
    const span = 2 * ((place / lanes) | 0);
    if (spans[span] + edge >= spans[span + 1]) return END;
    const target = edges[spans[span] + edge];
    return target >= 0 ? this.numberOf(target) : withFaults ? this.numberOf(~target) : SKIP;
  }

  vectorOf(state: number, vector?: Int32Array): Int32Array {
    const { lanes } = this.explored;
    return this.explored.read(this.places[state] % lanes, (this.places[state] / lanes) | 0, vector);
  }

  situationsIn(vector: Int32Array): number[] {
    return this.table.seats.map(({ bundles }, node) => bundles.seedsOf(this.table.bundleAt(vector, node))[0]);
  }

  /** SKIP if the state is not in the graph. */
  find(vector: Int32Array): number {
    const [lane, index] = this.explored.find(vector);
    return index < 0 ? SKIP : this.numberOf(index * this.explored.lanes + lane);
  }

  /** The steps of a shortest run to the first of these states, and on through the others. */
  stepsThrough([first, ...later]: readonly number[]): Step[] {
    const { lanes } = this.explored;
    const depth = this.levels.findLastIndex((start) => start <= first);
    const place: Place = { lane: this.places[first] % lanes, index: (this.places[first] / lanes) | 0, depth };
    return this.explored.runTo(
      place,
      later.map((state) => this.vectorOf(state)),
    );
  }

  /** Calls `found` with each strongly connected component that has a cycle, among the states that `inside` accepts. */
  cyclicComponents(inside: (state: number) => boolean, found: (members: number[]) => void): void {
    this.reserve(this.size * 20);
    const successors = (state: number, edge: number): number => {
      // Budgets only shrink, so no cycle has a fault.
      const target = this.target(state, edge, false);
      return target < 0 || inside(target) ? target : SKIP;
    };
    cyclicComponents(this.size, inside, successors, found);
  }

  private numberOf(place: number): number {
    return place < this.numbers.length && this.numbers[place] > 0 ? this.numbers[place] - 1 : SKIP;
  }
}

import type { NodeId } from '../model/node.js';
import { isLiveness, type LivenessProperty, type NetworkView, type Property } from '../model/property.js';
import type { View } from '../model/view.js';
import { type Judgement, judgeGoal, judgeState, judgeStep, subjectsOf } from '../network/judge.js';
import { type Lens, networkView } from '../network/network-view.js';
import { forEachCombination } from './combinations.js';
import { type Change, NO_CHANGES, worldLook } from './effect-table.js';
import { type Disguise, FirstField } from './first-field.js';
import { IntList } from './numbering/int-list.js';
import { PairMap } from './numbering/pair-map.js';
import { TupleTable } from './numbering/tuple-table.js';
import type { RowTable } from './row-table.js';
import type { Sight } from './tables/look-table.js';
import type { World } from './world-table.js';

/** A state by its place in a lane's store. */
export interface Place {
  readonly lane: number;
  readonly index: number;
  readonly depth: number;
}

/** Where a property was violated, or a `sometimes` met: among the members of a state's bundles, or on a step from there. */
export interface Sighting {
  readonly place: Place;
  readonly lens: number;
  /** What the lens shows of each node. */
  readonly parts: readonly number[];
  /** At rest, the members themselves. */
  readonly situations?: readonly number[];
  /** The step: one that gives a node another part, or a change. */
  readonly step?: { readonly node: number; readonly part: number } | Change;
}

export interface Findings {
  readonly sightings: Map<string, Sighting>;
  readonly exercised: Set<string>;
}

export const PREMISE = 1;
export const UNMET = 2;

/** A liveness property for one subject, with PREMISE and UNMET for each tuple of views. */
export interface Goal {
  readonly property: LivenessProperty;
  readonly node: NodeId;
  readonly flags: IntList;
  /** The tuple of each state of the graph. */
  readonly tuples: IntList;
}

/** The marks of a tuple. */
const [JUDGED, JUDGED_AT_REST, GOALS_JUDGED] = [1, 2, 4];

/** Judges the properties of one lens, once for each distinct tuple of views and links. */
export class LensJudge {
  readonly goals: Goal[];
  /** Whether a change of view can still affect a property that is judged outside states at rest. */
  watchesSteps = true;
  /** Whether an undecided property is judged in every state or on every step. */
  judgesAll = true;
  private open: Property[] = [];
  private openSteps = false;
  private combinations = 0;
  /** The parts of each node, then the links' `levelsId`; noted with their marks. */
  private readonly tuples: TupleTable;
  /** The sights of each node, then a number for the world. */
  private readonly sights: TupleTable;
  private readonly tuple: Int32Array;
  private readonly stateTuples: IntList;
  private readonly judgedSteps = new PairMap();
  private readonly firstField: FirstField | undefined;

  constructor(
    private readonly lens: Lens,
    /** This lens's place in a face's `parts`. */
    readonly index: number,
    private readonly table: RowTable,
    private readonly found: Findings,
    patience: number,
  ) {
    const { reserve, looks } = table.tables;
    if (looks.fieldsOf(index).length > 1)
      this.firstField = new FirstField(looks, index, table.slots, patience, reserve);
    this.tuples = new TupleTable(table.slots, 1, reserve);
    this.sights = new TupleTable(table.slots, 0, reserve);
    this.tuple = new Int32Array(table.slots);
    this.stateTuples = new IntList(reserve);
    this.goals = lens.properties.filter(isLiveness).flatMap((property) =>
      subjectsOf(property, table.network.ids).map((node) => ({
        property,
        node,
        flags: new IntList(reserve),
        tuples: this.stateTuples,
      })),
    );
    this.review();
  }

  /** Judges every combination of what a state's nodes can show, and the steps from each. `looks` has each node's. */
  judgeLooks(place: Place, looks: Int32Array, world: World): void {
    const { tuple, index } = this;
    const { sightIds, sights: all } = this.table.tables.looks;
    const changes = this.openSteps ? this.table.effects.changesOf(world) : NO_CHANGES;
    const nodes = tuple.length - 1;
    for (let node = 0; node < nodes; node++) tuple[node] = sightIds[index][looks[node]];
    tuple[nodes] = worldLook(world, changes);
    const standing = this.openSteps ? undefined : this.firstField?.consider(tuple, world.levelsId);
    if (standing === 'trial') this.judgeOnTrial(place, tuple.slice(), world);
    if (standing !== undefined || !this.sights.add(tuple)) return;
    const sights: Sight[] = [];
    for (let node = 0; node < nodes; node++) sights.push(all[tuple[node]]);
    forEachCombination(
      sights.map(({ parts }) => parts),
      (parts) => {
        const before = this.numberOf(parts, world);
        if (++this.combinations % 256 === 0) this.table.tables.checkIfDue();
        if (this.mark(before, JUDGED)) this.judgeState(false, { place, lens: index, parts }, world);
        if (!this.openSteps) return;
        for (let node = 0; node < sights.length; node++) {
          for (const [from, part] of sights[node].moves)
            if (from === parts[node]) this.judgeStep(before, { place, lens: index, parts }, world, { node, part });
        }
        for (const change of changes) this.judgeStep(before, { place, lens: index, parts }, world, change);
      },
    );
  }

  judgeRest(place: Place, situations: readonly number[], world: World): void {
    if (!this.open.some(({ kind }) => kind === 'atRest')) return;
    const parts = this.partsOf(situations);
    if (this.mark(this.numberOf(parts, world), JUDGED_AT_REST))
      this.judgeState(true, { place, lens: this.index, parts, situations: [...situations] }, world);
  }

  /** Gives the goals their flags in the graph's next state. */
  judgeGoals(situations: readonly number[], world: World): void {
    const parts = this.partsOf(situations);
    const number = this.numberOf(parts, world);
    this.stateTuples.push(number);
    if (!this.mark(number, GOALS_JUDGED)) return;
    const shown = this.shown(parts, world);
    for (const { property, node, flags } of this.goals) {
      const { premise, unmet } = judgeGoal(property, shown, node);
      flags.extendTo(number + 1);
      flags.items[number] = (premise ? PREMISE : 0) | (unmet ? UNMET : 0);
      if (premise || property.kind === 'eventually') this.found.exercised.add(property.name);
    }
  }

  private judgeOnTrial(place: Place, sights: Int32Array, world: World): void {
    const { tables } = this.table;
    const lists = Array.from(sights.subarray(0, -1), (sight) => tables.looks.sights[sight].parts);
    this.firstField?.trial(sights, world.levelsId, (disguise) =>
      forEachCombination(lists, (parts) => {
        tables.checkIfDue();
        this.judgeState(false, { place, lens: this.index, parts }, world, disguise);
      }),
    );
  }

  private partsOf(situations: readonly number[]): number[] {
    return this.table.seats.map((seat, node) => seat.situations.localOf(situations[node]).face.parts[this.index]);
  }

  private numberOf(parts: readonly number[], world: World): number {
    const { tuple } = this;
    for (let node = 0; node < parts.length; node++) tuple[node] = parts[node];
    tuple[parts.length] = world.levelsId;
    return this.tuples.number(tuple);
  }

  /** False if the tuple had the mark already. */
  private mark(number: number, mark: number): boolean {
    const { items, stride, width } = this.tuples;
    const marks = items[number * stride + width];
    items[number * stride + width] = marks | mark;
    return (marks & mark) === 0;
  }

  private judgeState(atRest: boolean, sighting: Sighting, world: World, disguise?: Disguise): void {
    let shown: NetworkView | undefined;
    for (const property of this.open) {
      if (isLiveness(property) || property.kind === 'step' || (property.kind === 'atRest') !== atRest) continue;
      shown ??= this.shown(sighting.parts, world, disguise);
      this.note(property, judgeState(property, shown), sighting);
    }
  }

  private judgeStep(before: number, from: Sighting, world: World, step: NonNullable<Sighting['step']>): void {
    const reset = 'part' in step ? undefined : step.reset;
    const moved = 'part' in step ? step : reset && { node: reset.node, part: reset.local.face.parts[this.index] };
    const parts = moved ? from.parts.with(moved.node, moved.part) : from.parts;
    const later = 'part' in step ? world : step.world;
    const after = this.numberOf(parts, later);
    if (after === before || this.judgedSteps.get(before, after) >= 0) return;
    this.judgedSteps.set(before, after, 1);
    const [shownBefore, shownAfter] = [this.shown(from.parts, world), this.shown(parts, later)];
    for (const property of this.open)
      if (property.kind === 'step')
        this.note(property, judgeStep(property, shownBefore, shownAfter), { ...from, step });
  }

  private shown(parts: readonly number[], { levels }: World, disguise?: Disguise): NetworkView {
    const all = this.table.tables.looks.parts[this.index];
    const views = parts.map((part) => (disguise && part > 0 ? disguise(all[part] as View) : all[part]));
    return networkView(
      this.table.network,
      (node) => views[node],
      (link) => levels[link],
    );
  }

  private note({ name, kind }: Property, judgement: Judgement, sighting: Sighting): void {
    if (judgement === 'vacuous') return;
    this.found.exercised.add(name);
    if ((judgement === 'holds') !== (kind === 'sometimes')) return;
    this.found.sightings.set(name, { ...sighting, parts: [...sighting.parts] });
    this.review();
  }

  private review(): void {
    this.open = this.lens.properties.filter(({ name }) => !this.found.sightings.has(name));
    this.openSteps = this.open.some(({ kind }) => kind === 'step');
    this.watchesSteps = this.open.some(({ kind }) => kind !== 'atRest');
    this.judgesAll = this.open.some((property) => property.kind !== 'atRest' && !isLiveness(property));
  }
}

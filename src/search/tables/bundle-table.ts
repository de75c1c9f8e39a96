import { IDLE, QUIET } from '../lanes/rows.js';
import { IntList } from '../numbering/int-list.js';
import { PairMap } from '../numbering/pair-map.js';
import { TupleSet } from '../numbering/tuple-set.js';
import { FaceMoves } from './face-moves.js';
import { SILENT } from './local-table.js';
import type { Face } from './look-table.js';
import type { SharedTables } from './shared-tables.js';
import type { Cause, Input, SituationTable } from './situation-table.js';
import { TooWide } from './too-wide.js';

const ALL_PORTS = -1;

const MOST_MEMBERS = 30_000;

/** Silent steps that go on for longer may never end, and nothing is judged until they do. */
const MOST_IN_A_ROW = 100;

/** The fields of an outlook. CALM has a row's flags IDLE and QUIET if some member does. After STEP_COUNT come an output and a target for each step. */
export const [LOOK, CALM, OPEN_PORTS, STEP_COUNT] = [0, 1, 2, 3];

/**
 * A bundle is some situations, its seeds, with all that they reach by steps that send nothing. No other node can tell
 * when such a step happens, so a bundle for each node stands for every combination of their members. Without the
 * reduction `silentSteps`, a bundle is one situation, and every step counts.
 *
 * A bundle with one seed has twice that seed's number. The others, which a link-down or a reboot leaves, have odd numbers.
 */
export class BundleTable {
  /** What each bundle that has been asked can do of its own accord. */
  readonly outlooks: IntList;
  private readonly gathers: boolean;
  private readonly outlookPlaces: IntList;
  private readonly stillPlaces = new PairMap();
  private readonly seedNumbers: TupleSet;
  private readonly seedLists: (readonly number[])[] = [];
  private readonly calmMembers = new Map<number, readonly number[]>();
  /** By situation, the last walk that met it. */
  private readonly marks: IntList;
  private walk = 0;

  constructor(
    private readonly tables: SharedTables,
    private readonly situations: SituationTable,
  ) {
    this.gathers = tables.rules.silentSteps;
    this.outlooks = new IntList(tables.reserve);
    this.outlooks.push(0);
    this.outlookPlaces = new IntList(tables.reserve);
    this.seedNumbers = new TupleSet(tables.reserve);
    this.marks = new IntList(tables.reserve);
  }

  static of(seed: number): number {
    return 2 * seed;
  }

  seedsOf(bundle: number): readonly number[] {
    return (bundle & 1) === 0 ? [bundle >> 1] : this.seedLists[bundle >> 1];
  }

  /** The seeds first, then the others in order of the steps that it takes to reach them. */
  membersOf(bundle: number): number[] {
    const members = this.seedsOf(bundle).slice();
    if (!this.gathers) return members;
    const { situations } = this;
    this.startWalk();
    for (const seed of members) this.mark(seed);
    for (let index = 0, depth = 0, depthEnd = members.length; index < members.length; index++) {
      if (index === depthEnd) [depth, depthEnd] = [depth + 1, members.length];
      const at = situations.stepsOf(members[index]);
      const { items } = situations.steps;
      for (let step = at + 1, end = step + 2 * items[at]; step < end; step += 2) {
        if (items[step] !== SILENT) continue;
        this.tables.gathered = true;
        if (this.mark(items[step + 1])) members.push(items[step + 1]);
      }
      if (members.length > MOST_MEMBERS || depth > MOST_IN_A_ROW) throw new TooWide();
    }
    return members;
  }

  /** The members in which nothing is in flight, due or pending. */
  quietOf(bundle: number): readonly number[] {
    if ((bundle & 1) === 0 && this.situations.backlogOf(bundle >> 1) === 0) return [bundle >> 1];
    const quiet =
      this.calmMembers.get(bundle) ??
      this.membersOf(bundle).filter((member) => this.situations.backlogOf(member) === 0);
    this.calmMembers.set(bundle, quiet);
    return quiet;
  }

  /** The place in `outlooks` of the bundle's outlook. */
  outlookOf(bundle: number): number {
    const { outlookPlaces, situations } = this;
    if ((bundle & 1) === 0 && situations.backlogOf(bundle >> 1) === 0)
      return this.stillOutlook(situations.localOf(bundle >> 1).face);
    if (bundle >= outlookPlaces.length) outlookPlaces.extendTo(bundle + 1);
    if (outlookPlaces.items[bundle] === 0) {
      const at = this.newOutlook(bundle);
      outlookPlaces.items[bundle] = at;
    }
    return outlookPlaces.items[bundle];
  }

  /** An output and a target for each step of the bundle's outlook. */
  ownSteps(bundle: number): Int32Array {
    const at = this.outlookOf(bundle) + STEP_COUNT;
    const { items } = this.outlooks;
    return items.subarray(at + 1, at + 1 + 2 * items[at]);
  }

  /** The same for each step that a fault or a request causes. Their changes of face go to `moves`. */
  stepsOn(bundle: number, cause: Exclude<Cause, 'own'>, moves?: FaceMoves): number[] {
    const { situations } = this;
    const steps: number[] = [];
    for (const member of this.membersOf(bundle)) {
      situations.forEachStep(member, cause, (output, target) => {
        steps.push(output, target);
        moves?.add(situations.localOf(member).face.id, situations.localOf(target).face.id);
      });
    }
    return this.bundled(steps);
  }

  given(bundle: number, input: Input): number {
    const { situations } = this;
    // Joining a queue and dropping what is stale commute with the node's steps, so the seeds' images reach the others'.
    const commutes = !input.removal && !input.local;
    if ((bundle & 1) === 0 && (commutes || !this.gathers)) return BundleTable.of(situations.given(bundle >> 1, input));
    const images = (commutes ? this.seedsOf(bundle) : this.membersOf(bundle)).map((member) =>
      situations.given(member, input),
    );
    return this.numberOf(commutes ? images : this.fewestSeeds(images));
  }

  /** Most nodes have nothing to do most of the time, and then differ only in their face. */
  private stillOutlook(face: Face): number {
    const known = this.stillPlaces.get(face.id, 0);
    if (known >= 0) return known;
    const at = this.addOutlook(this.tables.looks.lookOf([face.id], []).id, IDLE | QUIET, ALL_PORTS, []);
    this.stillPlaces.set(face.id, 0, at);
    return at;
  }

  private addOutlook(look: number, calm: number, openPorts: number, steps: readonly number[]): number {
    const { outlooks } = this;
    const at = outlooks.length;
    outlooks.push(look);
    outlooks.push(calm);
    outlooks.push(openPorts);
    outlooks.push(steps.length / 2);
    for (const item of steps) outlooks.push(item);
    return at;
  }

  private newOutlook(bundle: number): number {
    const { situations } = this;
    const { fifo } = this.tables.rules;
    const faces: number[] = [];
    const moves = new FaceMoves(this.gathers);
    const steps: number[] = [];
    let calm = 0;
    let openPorts = 0;
    for (const member of this.membersOf(bundle)) {
      const local = situations.localOf(member);
      if (!faces.includes(local.face.id)) faces.push(local.face.id);
      if (local.schedule.ownSteps.length === 0) calm |= situations.backlogOf(member) === 0 ? IDLE | QUIET : IDLE;
      for (let port = 0; !local.schedule.choosing && port < situations.ports; port++)
        if (!fifo || situations.queueAt(member, port).id === 0) openPorts |= 1 << port;
      const at = situations.stepsOf(member);
      const { items } = situations.steps;
      for (let step = at + 1, end = step + 2 * items[at]; step < end; step += 2) {
        moves.add(local.face.id, situations.localOf(items[step + 1]).face.id);
        if (!this.gathers || items[step] !== SILENT) steps.push(items[step], items[step + 1]);
      }
    }
    return this.addOutlook(this.tables.looks.lookOf(faces, moves.pairs).id, calm, openPorts, this.bundled(steps));
  }

  /** Turns pairs of an output and a situation into pairs of an output and a bundle, without those that another covers. */
  private bundled(steps: number[]): number[] {
    if (!this.gathers || steps.length <= 2) {
      for (let index = 1; index < steps.length; index += 2) steps[index] = BundleTable.of(steps[index]);
      return steps;
    }
    const byOutput = new Map<number, number[]>();
    for (let index = 0; index < steps.length; index += 2) {
      const targets = byOutput.get(steps[index]);
      if (targets) targets.push(steps[index + 1]);
      else byOutput.set(steps[index], [steps[index + 1]]);
    }
    const bundled: number[] = [];
    for (const [output, targets] of byOutput)
      for (const seed of this.fewestSeeds(targets)) bundled.push(output, BundleTable.of(seed));
    return bundled;
  }

  /** Leaves out each situation that another reaches in a silent step. The backlog must fall, lest a cycle lose them all. */
  private fewestSeeds(seeds: number[]): number[] {
    if (seeds.length === 1) return seeds;
    const { situations } = this;
    this.startWalk();
    for (const seed of seeds) {
      const at = situations.stepsOf(seed);
      const { items } = situations.steps;
      const backlog = situations.backlogOf(seed);
      for (let step = at + 1, end = step + 2 * items[at]; step < end; step += 2) {
        if (items[step] === SILENT && situations.backlogOf(items[step + 1]) < backlog) this.mark(items[step + 1]);
      }
    }
    this.tables.gathered = true;
    return seeds.filter((seed) => this.mark(seed));
  }

  private numberOf(seeds: number[]): number {
    const sorted = seeds.length === 1 ? seeds : [...new Set(seeds)].sort((a, b) => a - b);
    if (sorted.length === 1) return BundleTable.of(sorted[0]);
    const number = this.seedNumbers.numberOfList(sorted);
    this.seedLists[number] ??= sorted;
    return 2 * number + 1;
  }

  private startWalk(): void {
    if (++this.walk < 2 ** 30) return;
    this.marks.items.fill(0);
    this.walk = 1;
  }

  /** False if this walk has met the situation before. */
  private mark(situation: number): boolean {
    const { marks } = this;
    if (situation >= marks.length) marks.extendTo(this.situations.size);
    if (marks.items[situation] === this.walk) return false;
    marks.items[situation] = this.walk;
    return true;
  }
}

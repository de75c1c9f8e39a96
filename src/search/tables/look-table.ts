import type { NodeId } from '../../model/node.js';
import { isLiveness } from '../../model/property.js';
import type { View } from '../../model/view.js';
import { type Lens, throughLens } from '../../network/network-view.js';
import { PairMap } from '../numbering/pair-map.js';
import { TupleSet } from '../numbering/tuple-set.js';
import type { MachineTable, TabledSnapshot } from './machine-table.js';

/** What the lenses show of one state of a node: for each, the number of a part of its view, or 0 if it has crashed. */
export interface Face {
  readonly id: number;
  readonly parts: readonly number[];
  /** Shared by faces that differ only to properties judged at rest. */
  readonly watched: number;
}

/** What one lens can show of a node before the network's next step, and across it. */
export interface Sight {
  readonly id: number;
  readonly parts: readonly number[];
  /** Empty unless the lens has a `step` property. */
  readonly moves: readonly (readonly [number, number])[];
}

/** The faces of a bundle's situations, and the changes of face on their steps. */
export interface Look {
  readonly id: number;
  readonly faces: readonly number[];
  /** In pairs of before and after. */
  readonly moves: readonly number[];
  /** The id of the first look with the same sights. */
  readonly alike: number;
  /** The `lensBit` of each lens whose part can change. */
  readonly changes: number;
}

export function lensBit(lens: number): number {
  return 1 << Math.min(lens, 30);
}

const UNSEEN: Sight = { id: 0, parts: [], moves: [] };

/** Numbers what properties see of nodes, so that each distinct thing is judged once. */
export class LookTable {
  /** By lens, then by number. */
  readonly parts: (View | undefined)[][];
  readonly faces: Face[] = [];
  readonly all: Look[] = [];
  /** By lens, then by look. Judging reads these for nearly every state, and they are far denser than the looks. */
  readonly sightIds: number[][];
  /** By id. */
  readonly sights: Sight[] = [UNSEEN];
  private readonly partNumbers: Map<number, number>[];
  private readonly faceIndex = new PairMap();
  private readonly faceNumbers = new TupleSet(() => {});
  private readonly watchedNumbers = new TupleSet(() => {});
  /** For each lens, whether it has a property that is judged in every state or on every step. */
  private readonly watches: readonly boolean[];
  private readonly lookNumbers = new TupleSet(() => {});
  private readonly sightNumbers = new TupleSet(() => {});
  private readonly alikeNumbers = new TupleSet(() => {});
  private readonly firstLooks: number[] = [];

  constructor(
    private readonly lenses: readonly Lens[],
    private readonly machine: MachineTable,
  ) {
    this.parts = lenses.map(() => [undefined]);
    this.watches = lenses.map(({ properties }) => properties.some((one) => one.kind !== 'atRest' && !isLiveness(one)));
    this.sightIds = lenses.map(() => []);
    this.partNumbers = lenses.map(() => new Map());
  }

  faceOf(node: NodeId, snapshot: TabledSnapshot | undefined): Face {
    const known = this.faceIndex.get(snapshot ? snapshot.id + 1 : 0, 0);
    if (known >= 0) return this.faces[known];
    const view = snapshot && this.machine.program.view(node, snapshot.forms[0]);
    const parts = this.lenses.map((_, lens) => (view ? this.partOf(lens, view) : 0));
    const id = this.faceNumbers.numberOfList(parts);
    this.faces[id] ??= {
      id,
      parts,
      watched: this.watchedNumbers.numberOfList(parts.filter((_, lens) => this.watches[lens])),
    };
    this.faceIndex.set(snapshot ? snapshot.id + 1 : 0, 0, id);
    return this.faces[id];
  }

  /** `faces` and `moves` may repeat themselves, and come in any order. */
  lookOf(faces: readonly number[], moves: readonly number[]): Look {
    const key = [...faces, -1, ...moves];
    const id = this.lookNumbers.numberOfList(key);
    this.all[id] ??= this.newLook(id, [...faces], [...moves]);
    return this.all[id];
  }

  /** None if the lens shows the whole view. */
  fieldsOf(lens: number): readonly string[] {
    return this.lenses[lens].fields ?? [];
  }

  /** A number that parts share if this field is equal in them, also in its order, and -1 for a crashed node. */
  fieldNumber(lens: number, part: number, field: string): number {
    const view = this.parts[lens][part];
    return view ? this.machine.values.idOf([view[field]]).form : -1;
  }

  private partOf(lens: number, view: View): number {
    const key = this.machine.values.fieldsId(view, this.lenses[lens].fields);
    let number = this.partNumbers[lens].get(key);
    if (number === undefined) {
      number = this.parts[lens].push(throughLens(this.lenses[lens], view)) - 1;
      this.partNumbers[lens].set(key, number);
    }
    return number;
  }

  private newLook(id: number, faces: readonly number[], moves: readonly number[]): Look {
    let changes = 0;
    const sights = this.lenses.map(({ properties }, lens): Sight => {
      const partOf = (face: number): number => this.faces[face].parts[lens];
      const changed: [number, number][] = [];
      for (let index = 0; index < moves.length; index += 2) {
        if (partOf(moves[index]) === partOf(moves[index + 1])) continue;
        changes |= lensBit(lens);
        if (!properties.some(({ kind }) => kind === 'step')) break;
        changed.push([partOf(moves[index]), partOf(moves[index + 1])]);
      }
      return this.watches[lens] ? this.sightOf(faces.map(partOf), changed) : UNSEEN;
    });
    for (const [lens, sight] of sights.entries()) this.sightIds[lens][id] = sight.id;
    const kind = this.alikeNumbers.numberOfList(sights.map((sight) => sight.id));
    this.firstLooks[kind] ??= id;
    return { id, faces, moves, alike: this.firstLooks[kind], changes };
  }

  private sightOf(allParts: number[], allMoves: [number, number][]): Sight {
    const parts = distinct(allParts, (a, b) => a - b);
    const moves = distinct(allMoves, (a, b) => a[0] - b[0] || a[1] - b[1]);
    const id = 1 + this.sightNumbers.numberOfList(moves.length > 0 ? [...parts, -1, ...moves.flat()] : parts);
    this.sights[id] ??= { id, parts, moves };
    return this.sights[id];
  }
}

/** Sorted, and each once. */
function distinct<T>(items: T[], compare: (a: T, b: T) => number): T[] {
  if (items.length < 2) return items;
  return items.sort(compare).filter((item, index) => index === 0 || compare(items[index - 1], item) !== 0);
}

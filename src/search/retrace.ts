import type { Step } from '../network/step.js';
import type { Sighting } from './lens-judge.js';
import type { RowTable } from './row-table.js';
import { SILENT } from './tables/local-table.js';
import { movesOf, occasionsIn, sameState, type Way, waysFrom } from './ways.js';

/** What a run must show in its last state, or the very members in which it ends. */
export type Ending = Sighting | { readonly situations: readonly number[] };

/**
 * The steps of a run along a chain of states, with the ending if one is given. It works backwards, knowing
 * for each node the member of its bundle that the later steps need, so that it has no silent step that they do not.
 */
export function retrace(table: RowTable, path: readonly Int32Array[], ending?: Ending): Step[] {
  const { seats } = table;
  const end = path[path.length - 1];
  const backwards: Step[] = [];
  const needed: (number | undefined)[] = ending
    ? membersFor(table, end, ending, backwards)
    : seats.map(() => undefined);

  /** Takes the silent steps to the member that is needed, and returns the seed where they start. */
  const unwind = (state: Int32Array, node: number): number => {
    const seeds = seats[node].bundles.seedsOf(table.bundleAt(state, node));
    const ways = new Map(seeds.map((seed): [number, [Step, number] | undefined] => [seed, undefined]));
    let member = needed[node] ?? seeds[0];
    for (const known of ways.keys()) {
      if (ways.has(member)) break;
      for (const { output, target, step } of movesOf(
        table,
        node,
        known,
        occasionsIn(table, node, table.worldAt(state))[0],
      ))
        if (output === SILENT && !ways.has(target)) ways.set(target, [step, known]);
    }
    for (let way = ways.get(member); way; way = ways.get(member)) {
      backwards.push(way[0]);
      member = way[1];
    }
    return member;
  };

  for (let index = path.length - 1; index > 0; index--) {
    const [before, after] = [path[index - 1], path[index]];
    const way = wayBetween(table, before, after);
    if ('calm' in way) {
      for (const node of seats.keys()) unwind(after, node);
      backwards.push(way.step);
      needed.splice(0, seats.length, ...way.calm);
      continue;
    }
    for (const { node, input } of way.deliveries) {
      // Any member will do for a node that nothing later needs.
      if (needed[node] === undefined) continue;
      const seed = unwind(after, node);
      const { situations } = seats[node];
      needed[node] = memberOf(table, before, node, (member) => situations.given(member, input) === seed);
    }
    if ('step' in way) {
      backwards.push(way.step);
      continue;
    }
    const { node, occasion } = way;
    const seed = unwind(after, node);
    const stepOf = (member: number): Step | undefined =>
      movesOf(table, node, member, occasion).find(({ output, target }) => output === way.output && target === seed)
        ?.step;
    const member = memberOf(table, before, node, (candidate) => stepOf(candidate) !== undefined);
    backwards.push(stepOf(member) as Step);
    needed[node] = member;
  }
  for (const node of seats.keys()) unwind(path[0], node);
  return backwards.reverse();
}

/** The members that show what was sighted. The step that was sighted, if one was, goes to `steps`. */
function membersFor(table: RowTable, state: Int32Array, ending: Ending, steps: Step[]): number[] {
  if (ending.situations) return [...ending.situations];
  const { lens, parts, step } = ending as Sighting;
  if (step && 'step' in step) steps.push(step.step);
  return table.seats.map((seat, node) => {
    const shows = (member: number, part: number): boolean => seat.situations.localOf(member).face.parts[lens] === part;
    if (!step || !('part' in step) || step.node !== node)
      return memberOf(table, state, node, (member) => shows(member, parts[node]));
    const stepOf = (member: number): Step | undefined =>
      occasionsIn(table, node, table.worldAt(state))
        .flatMap((occasion) => movesOf(table, node, member, occasion))
        .find(({ target }) => shows(target, step.part))?.step;
    const member = memberOf(
      table,
      state,
      node,
      (candidate) => shows(candidate, parts[node]) && stepOf(candidate) !== undefined,
    );
    steps.push(stepOf(member) as Step);
    return member;
  });
}

function memberOf(table: RowTable, state: Int32Array, node: number, wanted: (member: number) => boolean): number {
  const member = table.seats[node].bundles.membersOf(table.bundleAt(state, node)).find(wanted);
  if (member === undefined)
    throw new Error(`No state of node ${table.network.ids[node]} fits the run that the search found.`);
  return member;
}

function wayBetween(table: RowTable, before: Int32Array, after: Int32Array): Way {
  for (const way of waysFrom(table, before)) if (sameState(way.target, after)) return way;
  throw new Error('No step joins two states of the run that the search found.');
}

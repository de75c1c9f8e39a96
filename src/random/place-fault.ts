import { isNotice, type Network } from '../network/network.js';
import type { Step } from '../network/step.js';
import { seededRandom } from '../topology/seeded-random.js';
import { mixed } from './mixed.js';
import type { PlannedFault } from './schedule.js';

/** A fault that comes at the first occasion once so many steps are taken. */
export interface PlacedFault extends PlannedFault {
  readonly position: number;
  /** For the place `needed`: a delivery that would come later, were it not for the fault. */
  readonly coming?: Step;
}

/** The states of a run, by the number of steps taken before them, that are inside the fault window. */
export interface Occasions {
  readonly all: number[];
  readonly quiet: Set<number>;
  readonly late: Set<number>;
}

/** The most occasions by which a fault that comes `soon` follows the one before. */
const SOON = 4;

/** Gives the fault its position along the steps of a rehearsal without it, if it has an occasion there. */
export function placeFault(
  fault: PlannedFault,
  previous: PlacedFault | undefined,
  network: Network,
  steps: readonly Step[],
  { all, quiet, late }: Occasions,
): PlacedFault | undefined {
  const { kind, at, moment, place, seed } = fault;
  const onMessage = kind === 'loss' || kind === 'duplicate';
  const fits = (position: number): boolean =>
    onMessage ? isExposed(network, steps[position]) : kind !== 'late' || late.has(position);
  let positions = all.filter((position) => position > (previous?.position ?? -1) && fits(position));
  if (positions.length === 0) return undefined;
  const prefer = (some: number[]): void => {
    if (some.length > 0) positions = some;
  };

  const aimed = place === 'needed' && !onMessage && kind !== 'late';
  const lastNeed = aimed ? steps.findLastIndex((step) => isExposed(network, step)) : -1;
  prefer(positions.filter((position) => position <= lastNeed));
  if (moment === 'quiet') prefer(positions.filter((position) => quiet.has(position)));
  else if (moment === 'soon' && previous) prefer(positions.slice(0, SOON));
  else if (moment !== 'any') {
    prefer(positions.filter((position) => !quiet.has(position) && steps[position]?.kind !== 'timer'));
    prefer(ofOneType(positions, (position) => steps[position], seed));
  }

  // A later fault tells most while the recovery from the one before is under way.
  const along = previous ? ((at - previous.at) / (1 - previous.at)) ** 2 : at;
  const position = positions[Math.floor(along * positions.length)];
  if (position === undefined) return undefined;
  const later = steps.slice(position, lastNeed + 1).filter((step) => isExposed(network, step));
  return { ...fault, position, coming: ofOneType(later, (step) => step, seed + 2).at(0) };
}

/** Whether the step delivers a message that could be lost or duplicated instead. */
export function isExposed({ links }: Network, step: Step | undefined): boolean {
  return step?.kind === 'deliver' && !isNotice(step.event) && !links[step.channel >> 1].attributes.reliable;
}

/**
 * The items whose step has one type of event, each type being as likely as any other. A seed ranks the types by their
 * names alone, so that it mostly picks the same one in a run that differs a little.
 */
export function ofOneType<T>(items: readonly T[], stepOf: (item: T) => Step | undefined, seed: number): T[] {
  const types = items.map(stepOf).map((step) => (step && 'event' in step ? step.event.type : step?.kind));
  const rank = (type = ''): number =>
    seededRandom([...type].reduce((hash, letter) => mixed(hash, letter.charCodeAt(0)), seed))();
  const [type] = [...new Set(types)].sort((a, b) => rank(a) - rank(b));
  return items.filter((_, index) => types[index] === type);
}

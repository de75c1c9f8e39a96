import { isDeepStrictEqual } from 'node:util';
import { linkSteps, mayFail, nodeSteps } from '../network/enabled-steps.js';
import type { Network } from '../network/network.js';
import type { Step } from '../network/step.js';
import { seededRandom } from '../topology/seeded-random.js';
import { type Draw, drawFrom } from './draw.js';
import type { Frontier } from './frontier.js';
import { isExposed, ofOneType, type PlacedFault } from './place-fault.js';

/** The planned fault as a step that is enabled now, if there is one. `next` is the step that it comes before. */
export function faultStep(
  { kind, place, seed, coming }: PlacedFault,
  frontier: Frontier,
  next: Step | undefined,
  taken: readonly Step[],
): Step | undefined {
  const { state } = frontier;
  const { network } = state;
  if (!mayFail(state, kind)) return undefined;
  if (kind === 'loss' || kind === 'duplicate') {
    return next?.kind === 'deliver' && isExposed(network, next) ? { ...next, kind } : undefined;
  }
  if (kind === 'late') {
    const ms = frontier.inFlight > 0 ? frontier.untilDeadline() : undefined;
    return ms === undefined ? undefined : { kind, ms };
  }

  const draw = seededRandom(seed + 1);
  const atNodes = kind === 'crash' || kind === 'reboot';
  const stepsAt = (places: readonly number[]): Step[] =>
    places.flatMap((at) => (atNodes ? nodeSteps : linkSteps)(state, at)).filter((step) => step.kind === kind);
  const guide =
    place === 'here' ? (next ?? taken.at(-1)) : place === 'used' ? someDelivery(taken, seed + 2, draw) : coming;
  const near = guide ? stepsAt(placesOf(network, guide)[atNodes ? 'nodes' : 'links']) : [];
  const step = drawFrom(near.length > 0 ? near : stepsAt([...(atNodes ? network.nodes : network.links).keys()]), draw);

  // Two faults side by side mostly tell more than the same fault twice.
  if (!step || !('link' in step) || !taken.some((old) => isDeepStrictEqual(old, step)) || draw() < 0.3) return step;
  const { a, b } = network.links[step.link];
  const beside = [a, b].flatMap((node) => linksAt(network, node)).filter((link) => link !== step.link);
  return drawFrom(stepsAt(beside), draw) ?? step;
}

function someDelivery(taken: readonly Step[], seed: number, draw: Draw): Step | undefined {
  const deliveries = taken.filter(({ kind }) => kind === 'deliver');
  const alike = ofOneType(deliveries, (step) => step, seed);
  return drawFrom(alike, draw);
}

function placesOf(network: Network, step: Step): { nodes: number[]; links: number[] } {
  const link = 'channel' in step ? step.channel >> 1 : 'link' in step ? step.link : undefined;
  if (link !== undefined) return { nodes: [network.links[link].a, network.links[link].b], links: [link] };
  if (!('node' in step)) return { nodes: [], links: [] };
  return { nodes: [step.node], links: linksAt(network, step.node) };
}

function linksAt({ nodes }: Network, node: number): number[] {
  return [...nodes[node].out.values()].map((channel) => channel >> 1);
}

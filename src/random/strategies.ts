import type { Network } from '../network/network.js';
import { type Draw, drawFrom } from './draw.js';

/** Simplest first, since schedules shrink towards the start of the list. */
export const STRATEGIES = [
  'in-order',
  'uniform',
  'deliveries-first',
  'timers-first',
  'uneven',
  'starve',
  'priority',
  'newest-first',
] as const;

export type Strategy = (typeof STRATEGIES)[number];

/**
 * Says when a source of steps that has become ready, or has just been served, gets its turn: the least goes first.
 * Sources are the channels, then the nodes, then the requests. `last` is the latest turn served so far.
 */
export type Turn = (source: number, last: number) => number;

/** How much longer a disfavoured source waits: it goes when nothing else can, all but once in so many times. */
const SLOW = 10_000;

/** Depth first, a flood that takes every better path is exponential in the size of the network. */
const MOST_NODES_DEPTH_FIRST = 16;

export function turnsOf(strategy: Strategy, { channels, nodes, requests }: Network, draw: Draw): Turn {
  const sources = channels.length + nodes.length + requests.length;
  const isChannel = (source: number): boolean => source < channels.length;
  // Exponential waits have no memory, so each ready source is next with a chance inverse to its mean.
  const waiting =
    (mean: (source: number) => number): Turn =>
    (source, last) =>
      last - mean(source) * Math.log(1 - draw());

  switch (strategy) {
    case 'in-order':
      return inOrder();
    case 'uniform':
      return waiting(() => 1);
    case 'deliveries-first':
      return waiting((source) => (isChannel(source) ? 1 : SLOW));
    case 'timers-first':
      return waiting((source) => (isChannel(source) ? SLOW : 1));
    case 'uneven': {
      const means = Array.from({ length: sources }, () => 100 ** draw());
      return waiting((source) => means[source]);
    }
    case 'starve': {
      const starved = new Set<number>();
      // From one link to a quarter of them, each in one direction or in both.
      for (let left = Math.max(1, channels.length / 4) ** draw(); left >= 1; left--) {
        const channel = Math.floor(draw() * channels.length);
        starved.add(channel).add(draw() < 0.5 ? channel : channel ^ 1);
      }
      return waiting((source) => (starved.has(source) ? SLOW : 1));
    }
    case 'newest-first': {
      if (nodes.length > MOST_NODES_DEPTH_FIRST) return waiting(() => 1);
      // Depth first: news takes the long way round before it takes the short one.
      // Those that became ready at about the same time go in any order.
      let ticket = 0;
      return () => --ticket - 4 * draw();
    }
    case 'priority': {
      // As in PCT (Burckhardt et al., 2010): fixed random priorities, and a few points at which one drops below all.
      const priorities = Array.from({ length: sources }, draw);
      const dropChance = drawFrom([0, 0.3, 1, 3], draw) / sources;
      let lowest = 1;
      return (source) => {
        if (draw() < dropChance) priorities[source] = ++lowest;
        return priorities[source];
      };
    }
  }
}

/** From the first time that `relents` holds, sources queue up behind all that are waiting. */
export function relenting(turnOf: Turn, relents: () => boolean): Turn {
  const start = 2 ** 50;
  let ticket = start;
  return (source, last) => (ticket > start || relents() ? ++ticket : turnOf(source, last));
}

/** First come, first served. */
export function inOrder(): Turn {
  let ticket = 0;
  return () => ++ticket;
}

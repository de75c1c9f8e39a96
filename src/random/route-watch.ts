import type { Flow, Route, View } from '../model/view.js';
import type { Network } from '../network/network.js';
import type { Effects } from '../network/network-state.js';
import type { NodeId } from '../topology/topology.js';
import { mixed } from './mixed.js';

/** A node's next hops and the status of its flows, by destination. */
interface Standing {
  readonly view: View;
  readonly hops: ReadonlyMap<NodeId, NodeId>;
  readonly flows: ReadonlyMap<NodeId, string>;
}

/**
 * Notes how a node stands towards a destination whenever that changes: whether it has a route, how its flow is doing,
 * and whether a neighbour relies on it. No single reaction shows this, and loops and black holes begin here.
 */
export class RouteWatch {
  /** Hashes. */
  readonly situations = new Set<number>();
  private readonly standings: (Standing | undefined)[] = [];

  constructor(private readonly network: Network) {}

  observe({ reactions }: Effects): void {
    const { ids, program } = this.network;
    for (const { node, reaction } of reactions) {
      const before = this.standings[node];
      const view = program.view(ids[node], reaction.snapshot);
      if (view === before?.view) continue;
      const after = standingOf(view);
      this.standings[node] = after;
      if (!before) continue;
      for (const destinations of [before.hops, before.flows, after.hops, after.flows]) {
        for (const to of destinations.keys()) this.note(node, to, before, after);
      }
    }
  }

  private note(node: number, to: NodeId, before: Standing, after: Standing): void {
    const [old, hop, status] = [before.hops.get(to), after.hops.get(to), after.flows.get(to)];
    if (old === hop && before.flows.get(to) === status) return;
    const route = hop === undefined ? 'none' : old === undefined ? 'new' : old === hop ? 'same' : 'moved';
    const { nodes, channels } = this.network;
    const { id, out } = nodes[node];
    const reliedOn = [...out.values()].some((channel) => this.standings[channels[channel].to]?.hops.get(to) === id);
    this.situations.add(mixed(mixed(Number(reliedOn), route), String(status)));
  }
}

function standingOf(view: View): Standing {
  // A model in JavaScript may use these names for something else.
  const listed = <T>(items: readonly T[] | undefined): T[] => (Array.isArray(items) ? items.filter(Boolean) : []);
  return {
    view,
    hops: new Map(listed<Route>(view.routes).map(({ to, via }) => [to, via])),
    flows: new Map(listed<Flow>(view.flows).map(({ to, status }) => [to, status])),
  };
}

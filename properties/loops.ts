import type { NetworkView, NodeId, Outcome, Property, Route } from '../src/model/index.js';
import { type Destination, destinationName, endsOf, type FlowsView, flowsOf, type RoutesView } from './paths.js';

/** The next hops towards each destination, table by table, form no cycle, whether or not their links are live. */
export const loopFree: Property<RoutesView> = {
  name: 'loop-free',
  kind: 'always',
  summary: 'no chain of next hops returns to a node that it has left',
  reads: ['routes'],
  when: (network) => network.nodes.some((node) => (network.view(node)?.routes.length ?? 0) > 0),
  check: nextHopsAcyclic,
};

/** `loop-free` for a protocol that also has source routes. */
export const loopFreeWithSourceRoutes: Property<FlowsView> = {
  name: 'loop-free',
  kind: 'always',
  summary: 'no source route and no chain of next hops returns to a node that it has left',
  reads: ['routes', 'flows'],
  when: (network) =>
    network.nodes.some(
      (node) => network.view(node)?.routes.length || network.view(node)?.flows.some(({ path }) => path),
    ),
  check(network) {
    for (const { source, flow } of flowsOf(network)) {
      const { path = [] } = flow;
      const twice = path.find((node, index) => path.indexOf(node) < index);
      if (twice !== undefined) {
        return {
          message: `The route of ${source} to ${destinationName(flow)}, ${path.join('-')}, visits ${twice} twice.`,
          path,
        };
      }
    }
    return nextHopsAcyclic(network);
  },
};

/** Every node's next hops when they last had no loop. */
let lastLoopFree: { readonly nodes: readonly NodeId[]; readonly hops: readonly NextHops[] } | undefined;

/** A new loop passes through a new next hop, so only those are followed: from one state to the next, few nodes differ. */
function nextHopsAcyclic(network: NetworkView<RoutesView>): Outcome {
  const { nodes } = network;
  const hops: NextHops[] = [];
  for (let node = 0; node < nodes.length; node++) hops.push(nextHopsOf(network.view(nodes[node])?.routes));
  const last = lastLoopFree?.nodes === nodes ? lastLoopFree.hops : undefined;
  const outcome = (last && addsNoLoop(nodes, last, hops)) || searchAllRoutes(network);
  if (outcome === true && (last || Object.isFrozen(nodes))) lastLoopFree = { nodes, hops };
  return outcome;
}

function addsNoLoop(nodes: readonly NodeId[], last: readonly NextHops[], now: readonly NextHops[]): boolean {
  for (let node = 0; node < now.length; node++) {
    if (now[node] === last[node]) continue;
    for (const hop of now[node]) if (!last[node].includes(hop) && leadsBack(nodes, now, node, hop)) return false;
  }
  return true;
}

function leadsBack(nodes: readonly NodeId[], hops: readonly NextHops[], start: number, first: Hop): boolean {
  const reached = [first.via];
  for (const via of reached) {
    const node = nodes.indexOf(via);
    if (node === start) return true;
    // A next hop need not be a node of the network.
    if (node < 0) continue;
    for (const hop of hops[node]) if (hop.rivals === first.rivals && !reached.includes(hop.via)) reached.push(hop.via);
  }
  return false;
}

/** One object for each destination and next hop. `rivals` has all those of its destination. */
interface Hop {
  readonly via: NodeId;
  readonly rivals: Map<NodeId, Hop>;
}

type NextHops = readonly Hop[];

const NO_HOPS: NextHops = [];
const byDestination = new Map<string, Hop['rivals']>();
const byRoutes = new WeakMap<readonly Route[], NextHops>();

/** Views are frozen, so the same array has the same routes. */
function nextHopsOf(routes: readonly Route[] | undefined): NextHops {
  if (!routes?.length) return NO_HOPS;
  const known = byRoutes.get(routes);
  if (known) return known;
  const hops = routes.map(hopOf);
  if (Object.isFrozen(routes)) byRoutes.set(routes, hops);
  return hops;
}

function hopOf(route: Route): Hop {
  const key = destinationKey(route);
  const rivals = byDestination.get(key) ?? new Map<NodeId, Hop>();
  const hop = rivals.get(route.via) ?? { via: route.via, rivals };
  byDestination.set(key, rivals.set(route.via, hop));
  return hop;
}

function destinationKey({ to, toRole, table }: Destination): string {
  return `${Boolean(toRole)} ${table?.length} ${table}${to}`;
}

function searchAllRoutes(network: NetworkView<RoutesView>): Outcome {
  const graphs = new Map<string, { destination: Destination; next: Map<NodeId, NodeId[]> }>();
  for (const node of network.nodes) {
    for (const route of network.view(node)?.routes ?? []) {
      const key = destinationKey(route);
      const graph = graphs.get(key) ?? { destination: route, next: new Map() };
      graphs.set(key, graph);
      graph.next.set(node, [...(graph.next.get(node) ?? []), route.via]);
    }
  }
  for (const { destination, next } of graphs.values()) {
    for (const end of endsOf(network, destination)) next.delete(end);
    const path = findCycle(next);
    if (path) return { message: `Packets for ${destinationName(destination)} go round ${path.join(' → ')}.`, path };
  }
  return true;
}

/** A cycle with its first node repeated at the end. Depth first without recursion, since a chain may be very long. */
function findCycle(next: Map<NodeId, NodeId[]>): NodeId[] | undefined {
  const onPath = new Set<NodeId>();
  for (const start of next.keys()) {
    const path = [start];
    onPath.add(start);
    while (path.length > 0) {
      const node = path[path.length - 1];
      const via = next.get(node)?.pop();
      if (via === undefined) {
        onPath.delete(node);
        path.pop();
      } else if (onPath.has(via)) {
        return [...path.slice(path.indexOf(via)), via];
      } else {
        onPath.add(via);
        path.push(via);
      }
    }
  }
  return undefined;
}

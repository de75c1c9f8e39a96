import type { Flow, Link, NetworkView, NodeId, Route } from '../src/model/index.js';

export type RoutesView = { readonly routes: readonly Route[] };

export type FlowsView = RoutesView & { readonly flows: readonly Flow[] };

/** Where packets are going, and which table they follow. */
export type Destination = Pick<Route, 'to' | 'toRole' | 'table'>;

/** The nodes that a packet visits, and how its journey ends. */
export interface Journey {
  readonly path: readonly NodeId[];
  /** `broken`: the last node would send it over a link that is not live. */
  readonly end: 'arrived' | 'loop' | 'no-route' | 'broken';
}

export type LinkCost = (link: Link) => number;

export const HOP_COUNT: LinkCost = () => 1;

/** Sums of fractional metrics differ in their last digits with the order of addition. */
export const TOLERANCE = 1e-9;

/** Whether one cost is no more than another. The tolerance is relative, since all the costs may be tiny. */
export function costsAtMost(cost: number, limit: number): boolean {
  return cost <= limit * (1 + TOLERANCE);
}

export function sameDestination(a: Destination, b: Destination): boolean {
  return a.to === b.to && a.table === b.table && !a.toRole === !b.toRole;
}

export function destinationName({ to, toRole, table }: Destination): string {
  return `${toRole ? 'the ' : ''}${to}${table === undefined ? '' : ` (${table})`}`;
}

export function endsOf(network: NetworkView<unknown>, { to, toRole }: Destination): readonly NodeId[] {
  return toRole ? network.holders(to) : [to];
}

/** Refuses two next hops in one table: a property that followed only the first might hold while the other misleads. */
export function routeAt(network: NetworkView<RoutesView>, node: NodeId, destination: Destination): Route | undefined {
  let found: Route | undefined;
  for (const route of network.view(node)?.routes ?? []) {
    if (!sameDestination(route, destination)) continue;
    if (found && found.via !== route.via) {
      throw new Error(
        `${node} shows routes to ${destinationName(route)} via both ${found.via} and ${route.via}. Give each a \`table\`.`,
      );
    }
    found ??= route;
  }
  return found;
}

/** Follows the next hops from a node. */
export function followRoutes(network: NetworkView<RoutesView>, from: NodeId, destination: Destination): Journey {
  const ends = endsOf(network, destination);
  const path = [from];
  for (let node = from; !ends.includes(node); ) {
    const via = routeAt(network, node, destination)?.via;
    if (via === undefined) return { path, end: 'no-route' };
    if (!network.link(node, via)) return { path, end: 'broken' };
    if (path.includes(via)) return { path: [...path, via], end: 'loop' };
    path.push(via);
    node = via;
  }
  return { path, end: 'arrived' };
}

/** Follows a flow's source route if it has one, and the next hops otherwise. */
export function followFlow(network: NetworkView<RoutesView>, source: NodeId, flow: Flow): Journey {
  const { path } = flow;
  if (!path) return followRoutes(network, source, flow);
  if (path[0] !== source) return { path: [source], end: 'no-route' };
  const broken = path.findIndex((node, index) => index > 0 && !network.link(path[index - 1], node));
  if (broken >= 0) return { path: path.slice(0, broken), end: 'broken' };
  return { path, end: endsOf(network, flow).includes(path[path.length - 1]) ? 'arrived' : 'no-route' };
}

export function journeyText({ path, end }: Journey): string {
  const endings = {
    arrived: 'arrive',
    loop: 'go round in a loop',
    'no-route': `find no route at ${path.at(-1)}`,
    broken: `meet a dead link at ${path.at(-1)}`,
  };
  return `take ${path.join('-')} and ${endings[end]}`;
}

/** The true cost of a path; Infinity if one of its links is not live. */
export function pathCost(network: NetworkView<unknown>, path: readonly NodeId[], cost: LinkCost): number {
  return path.slice(1).reduce((sum, node, index) => {
    const link = network.link(path[index], node);
    return sum + (link ? costOf(link, cost) : Infinity);
  }, 0);
}

/** A cost of NaN would make a link look unusable, and so excuse a missing route. */
function costOf(link: Link, cost: LinkCost): number {
  const value = cost(link);
  if (!(value >= 0)) throw new Error(`the cost of a link to ${link.to} is ${value}, not a number from 0 up.`);
  return value;
}

/** The least cost from the nearest of `origins` to each node that live links reach. */
export function leastCosts(
  network: NetworkView<unknown>,
  origins: readonly NodeId[],
  cost: LinkCost,
): Map<NodeId, number> {
  return spread(network, origins, (_from, link) => costOf(link, cost));
}

/** The least cost from each node to the nearest of `ends`. It differs from `leastCosts` if a cost has a direction. */
export function leastCostsTo(
  network: NetworkView<unknown>,
  ends: readonly NodeId[],
  cost: LinkCost,
): Map<NodeId, number> {
  return spread(network, ends, (from, { to }) => {
    const back = network.link(to, from);
    return back ? costOf(back, cost) : Infinity;
  });
}

function spread(
  network: NetworkView<unknown>,
  origins: readonly NodeId[],
  cost: (from: NodeId, link: Link) => number,
): Map<NodeId, number> {
  const costs = new Map(origins.filter((node) => network.view(node)).map((node) => [node, 0]));
  // Iterating a Set visits what is added meanwhile, so a node that improves is looked at again.
  const open = new Set(costs.keys());
  for (const node of open) {
    open.delete(node);
    for (const link of network.links(node)) {
      const through = (costs.get(node) ?? 0) + cost(node, link);
      if (through < (costs.get(link.to) ?? Infinity)) {
        costs.set(link.to, through);
        open.add(link.to);
      }
    }
  }
  return costs;
}

/** Every flow of the network with its source. */
export function flowsOf(network: NetworkView<Pick<FlowsView, 'flows'>>): { source: NodeId; flow: Flow }[] {
  // This runs for each tuple of views, and the array methods are several times slower on frozen arrays.
  const all: { source: NodeId; flow: Flow }[] = [];
  const { nodes } = network;
  for (let node = 0; node < nodes.length; node++) {
    const flows = network.view(nodes[node])?.flows ?? [];
    for (let index = 0; index < flows.length; index++) all.push({ source: nodes[node], flow: flows[index] });
  }
  return all;
}

/** A cost or metric without the noise of binary fractions. */
export function figure(value: number): number {
  return Number(value.toPrecision(6));
}

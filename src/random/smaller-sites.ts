import type { Role } from '../model/scenario.js';
import type { Site } from '../network/case.js';
import type { LinkAttributes, NodeAttributes, NodeId, TopologyData } from '../topology/topology.js';

/** What generated sites range over. */
export interface SiteRange {
  readonly roles: readonly Role[];
  readonly minNodes: number;
  readonly maxNodes: number;
  /** The first of each is the simplest. Links get random metrics if there are none. */
  readonly links?: readonly LinkAttributes[];
  readonly nodes?: readonly NodeAttributes[];
  /** Bad links, which a site may have besides. */
  readonly degraded: readonly LinkAttributes[];
}

export interface SmallerSite {
  readonly site: Site;
  /** The new id of each node. A node that was merged into another has that one's, and a removed one has none. */
  readonly renamed: ReadonlyMap<NodeId, NodeId>;
}

type Links = TopologyData['links'];

/** The sites one change simpler that are still connected and within the range, boldest change first. */
export function* smallerSites(site: Site, range: SiteRange): Generator<SmallerSite> {
  for (const smaller of changesOf(site, range)) if (isSite(smaller.site, range)) yield smaller;
}

function* changesOf(site: Site, range: SiteRange): Generator<SmallerSite> {
  const { topology, roles } = site;
  const { nodes, links } = topology;
  const renamed = new Map(nodes.map(({ id }) => [id, id]));
  const changed = (part: Partial<TopologyData>): SmallerSite => ({
    site: { roles, topology: { ...topology, ...part } },
    renamed,
  });
  const differs = (a: object = {}, b: object = {}): boolean => JSON.stringify(a) !== JSON.stringify(b);

  for (const { id } of nodes.toReversed()) yield without(site, id, undefined);
  for (const { a, b } of links) yield* [without(site, b, a), without(site, a, b)];
  for (const index of links.keys()) yield changed({ links: links.toSpliced(index, 1) });
  for (const [name, holders] of Object.entries(roles)) {
    for (const index of holders.length > 1 ? holders.keys() : []) {
      yield { site: { topology, roles: { ...roles, [name]: holders.toSpliced(index, 1) } }, renamed };
    }
  }
  for (const [index, { a, b, attributes = {} }] of links.entries()) {
    const { down, ...metrics } = attributes;
    const simplest = range.links?.[0] ?? {};
    const relink = (given: LinkAttributes): SmallerSite =>
      changed({ links: links.with(index, { a, b, ...attributed(given) }) });
    if (differs(attributes, simplest)) yield relink(simplest);
    if (down && !simplest.down && differs(metrics, simplest)) yield* [relink(metrics), relink({ ...simplest, down })];
    for (const name of range.links ? [] : Object.keys(metrics)) {
      yield relink(Object.fromEntries(Object.entries(attributes).filter(([other]) => other !== name)));
    }
  }
  for (const [index, { id, attributes }] of nodes.entries()) {
    const simplest = range.nodes?.[0];
    if (differs(attributes, simplest)) yield changed({ nodes: nodes.with(index, { id, ...attributed(simplest) }) });
  }
  const outward = reachedFrom(Object.values(roles).flat()[0] ?? nodes[0].id, links);
  const relabelled = renumbered(site, outward, new Map());
  if (outward.some((id, index) => id !== nodes[index].id)) yield relabelled;
}

export function attributed<A extends object>(attributes: A | undefined): { attributes?: A } {
  return attributes && Object.keys(attributes).length > 0 ? { attributes } : {};
}

/** The heir, if there is one, takes over the node's links and roles. */
export function without(site: Site, node: NodeId, heir: NodeId | undefined): SmallerSite {
  const kept = site.topology.nodes.map(({ id }) => id).filter((id) => id !== node);
  return renumbered(site, kept, new Map(heir === undefined ? [] : [[node, heir]]));
}

export function renumbered(
  { topology, roles }: Site,
  order: readonly NodeId[],
  heirs: Map<NodeId, NodeId>,
): SmallerSite {
  const renamed = new Map(order.map((id, index) => [id, String(index)]));
  for (const [node, heir] of heirs) renamed.set(node, String(order.indexOf(heir)));
  const rename = (ids: readonly NodeId[]): NodeId[] =>
    [...new Set(ids.flatMap((id) => renamed.get(id) ?? []))].sort(byNumber);
  const nodes = order.map((old, index) => ({ ...topology.nodes[Number(old)], id: String(index) }));
  const links = new Map<string, Links[number]>();
  for (const link of topology.links) {
    const [a, b] = rename([link.a, link.b]);
    if (b !== undefined && !links.has(`${a} ${b}`)) links.set(`${a} ${b}`, { ...link, a, b });
  }
  const holders = Object.entries(roles).map(([name, ids]) => [name, rename(ids)]);
  return {
    site: { topology: { nodes, links: [...links.values()].sort(byEnds) }, roles: Object.fromEntries(holders) },
    renamed,
  };
}

export function byNumber(a: NodeId, b: NodeId): number {
  return Number(a) - Number(b);
}

export function byEnds(x: Links[number], y: Links[number]): number {
  return byNumber(x.a, y.a) || byNumber(x.b, y.b);
}

/** Breadth first. By default neighbours come in order of address, so that numbering the nodes twice changes nothing. */
export function reachedFrom(
  origin: NodeId,
  links: Links,
  inOrder = (ids: NodeId[]): NodeId[] => ids.sort(byNumber),
): NodeId[] {
  const reached = new Set([origin]);
  for (const node of reached) {
    const neighbours = links.flatMap(({ a, b }) => (a === node ? [b] : b === node ? [a] : []));
    for (const neighbour of inOrder(neighbours)) reached.add(neighbour);
  }
  return [...reached];
}

export function isSite({ topology: { nodes, links }, roles }: Site, range: SiteRange): boolean {
  if (nodes.length < range.minNodes || nodes.length > range.maxNodes) return false;
  if (reachedFrom(nodes[0].id, links).length < nodes.length) return false;
  const taken = range.roles.flatMap(({ name, shared }) => (shared ? [] : roles[name]));
  const crowded = taken.length === nodes.length;
  return (
    new Set(taken).size === taken.length &&
    range.roles.every(({ name, optional, shared }) => roles[name].length > 0 || (optional && !shared && crowded))
  );
}

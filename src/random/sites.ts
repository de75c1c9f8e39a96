import fc from 'fast-check';
import { InputError } from '../errors/input-error.js';
import { type Faults, type Role, rolesOf, type Scenario } from '../model/scenario.js';
import type { Site } from '../network/case.js';
import { runModelCode } from '../network/model-code.js';
import { DEFAULT_METRICS, type LinkAttributes, type NodeId, type TopologyData } from '../topology/topology.js';
import { type Draw, drawFrom, shuffled } from './draw.js';
import { faultCount } from './schedule.js';
import { attributed, byEnds, byNumber, reachedFrom, type SiteRange, smallerSites } from './smaller-sites.js';

export interface SizeOptions {
  /** 2 by default, and never fewer than the roles need. */
  readonly minNodes?: number;
  /** 12 by default. Most topologies have at most 4 nodes more than the least. */
  readonly maxNodes?: number;
}

/** How many nodes a topology has above the least; `undefined` is any number. */
const EXTRA_NODES = [0, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 4, 4, undefined, undefined];

/** For several faults, since each multiplies the schedules that a site has. */
const FEWER_EXTRA_NODES = [0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 4, undefined];

const METRICS = { bandwidth: [1, 2, 5, 10, 54], delay: [1, 2, 5, 20], jitter: [0, 1, 5], loss: [0, 0.01, 0.1] };

/** Connected topologies with random metrics. They shrink to fewer nodes, fewer links and default metrics. */
export function topologies(options: SizeOptions = {}): fc.Arbitrary<TopologyData> {
  return sites({ summary: '' }, {}, options).map(({ topology }) => topology);
}

/** Connected topologies with the scenario's roles and attributes. With a `link-up` budget, some links start down. */
export function sites(scenario: Scenario, faults: Faults = {}, options: SizeOptions = {}): fc.Arbitrary<Site> {
  return new Sites(siteRange(scenario, options, faults), faults);
}

export function siteRange(scenario: Scenario, options: SizeOptions = {}, faults: Faults = {}): SiteRange {
  const roles = rolesOf(scenario);
  const needed = roles.filter(({ shared, optional }) => !shared && !optional).length;
  const minNodes = Math.max(1, options.minNodes ?? 2, needed);
  const maxNodes = options.maxNodes ?? Math.max(12, minNodes + 4);
  if (!Number.isInteger(minNodes) || !Number.isInteger(maxNodes) || maxNodes < minNodes) {
    throw new InputError(`No topology has at least ${minNodes} nodes and at most ${maxNodes}.`);
  }
  const { links, nodes } = scenario;
  const degraded = faults.degrade ? degradedLinks(scenario) : [];
  return { roles, minNodes, maxNodes, links: links?.length ? links : undefined, nodes, degraded };
}

/** The scenario's links after its own `degrade`, once and twice. A repair must get past links that are bad already. */
function degradedLinks({ links = [], degrade }: Scenario): LinkAttributes[] {
  if (!degrade) return [];
  const worse = (link: LinkAttributes): LinkAttributes => {
    const { bandwidth, delay, jitter, loss } = { ...DEFAULT_METRICS, ...links[0], ...link };
    const metrics = runModelCode(
      () => degrade(Object.freeze({ bandwidth, delay, jitter, loss })),
      () => "the scenario's degrade",
    );
    return { ...link, ...metrics };
  };
  const once = links.filter(({ reliable }) => !reliable).map(worse);
  return [...once, ...once.map(worse)];
}

export function drawLinkAttributes({ links }: SiteRange, draw: Draw): LinkAttributes {
  if (links) return drawFrom(links, draw);
  return Object.fromEntries(Object.entries(METRICS).map(([name, values]) => [name, drawFrom(values, draw)]));
}

/** Built from fast-check's own combinators, a graph would lose its shape, and so its bug, with each node removed. */
class Sites extends fc.Arbitrary<Site> {
  constructor(
    private readonly range: SiteRange,
    private readonly faults: Faults,
  ) {
    super();
  }

  generate(random: fc.Random): fc.Value<Site> {
    const draw = (): number => random.nextDouble();
    const { minNodes, maxNodes, roles, nodes: kinds = [] } = this.range;
    const span = maxNodes - minNodes + 1;
    const extra = drawFrom(faultCount(this.faults) > 1 ? FEWER_EXTRA_NODES : EXTRA_NODES, draw) ?? span;
    const size = minNodes + (extra < span ? extra : Math.floor(draw() * span));
    const ids = Array.from({ length: size }, (_, index) => String(index));
    const nodes = ids.map((id) => ({ id, ...attributed(drawFrom(kinds, draw)) }));
    const topology = { nodes, links: this.drawLinks(shuffled(ids, draw), draw) };
    return new fc.Value({ topology, roles: drawRoles(roles, topology, draw) }, undefined);
  }

  canShrinkWithoutContext(value: unknown): value is Site {
    const { topology, roles } = (value ?? {}) as Partial<Site>;
    const numbered = topology?.nodes?.every(({ id }, index) => id === String(index)) === true;
    return numbered && this.range.roles.every(({ name }) => Array.isArray(roles?.[name]));
  }

  shrink(value: Site): fc.Stream<fc.Value<Site>> {
    return fc.stream(smallerSites(value, this.range)).map(({ site }) => new fc.Value(site, undefined));
  }

  /** A tree, from a line to a bush, then more links. Long ways round matter, so a line is often closed to a ring. */
  private drawLinks(order: readonly NodeId[], draw: Draw): TopologyData['links'] {
    const straightness = drawFrom([0, 0.5, 1], draw);
    const density = drawFrom([0, 0.1, 0.25, 0.5, 0.8], draw) * Math.min(1, 6 / order.length);
    const closed = draw() < 0.5;
    const pairs = order.flatMap((node, index) => {
      const parent = draw() < straightness ? index - 1 : Math.floor(draw() * index);
      const closes = closed && index === order.length - 1;
      const earlier = order
        .slice(0, index)
        .filter((_, at) => at === parent || (closes && at === 0) || draw() < density);
      return earlier.map((other) => [node, other].sort(byNumber));
    });
    const mostDown = this.faults['link-up'] ?? 0;
    const downCount = Math.min(mostDown, Math.floor(draw() * (2 * Math.min(mostDown, pairs.length) + 1)));
    const down = new Set(shuffled(pairs, draw).slice(0, downCount));
    // Ties between paths need equal links, which independent draws would seldom give.
    const variety = drawFrom(this.range.links ? [0.25, 1, 1] : [0, 0, 0.25, 1], draw);
    const links = pairs.map((pair) => {
      const attributes = draw() < variety ? drawLinkAttributes(this.range, draw) : this.range.links?.[0];
      return {
        a: pair[0],
        b: pair[1],
        ...attributed(down.has(pair) && !attributes?.reliable ? { ...attributes, down: true } : attributes),
      };
    });
    return [...links, ...this.drawDegraded(order, pairs, draw)].sort(byEnds);
  }

  /** Bad links between nodes that have no good one, in two of five topologies. */
  private drawDegraded(order: readonly NodeId[], taken: readonly NodeId[][], draw: Draw): TopologyData['links'] {
    const { degraded } = this.range;
    if (degraded.length === 0 || draw() >= 0.4) return [];
    const density = 0.7 * Math.min(1, 5 / order.length);
    return order
      .flatMap((node, index) => order.slice(0, index).map((other) => [node, other].sort(byNumber)))
      .filter(([a, b]) => !taken.some((pair) => pair[0] === a && pair[1] === b) && draw() < density)
      .map(([a, b]) => ({ a, b, attributes: drawFrom(degraded, draw) }));
  }
}

function drawRoles(roles: readonly Role[], { nodes, links }: TopologyData, draw: Draw): Site['roles'] {
  const ids = nodes.map(({ id }) => id);
  const free = shuffled(ids, draw);
  // In a small network two nodes drawn at random are mostly neighbours, and then there is little to route.
  if (free.length > 2 && draw() < 0.5) {
    const farthest = reachedFrom(free[0], links, (neighbours) => shuffled(neighbours, draw)).slice(-1);
    free.splice(0, Infinity, ...new Set([...shuffled([free[0], ...farthest], draw), ...free]));
  }
  const holders = new Map<string, NodeId[]>();
  for (const { name, shared } of roles.toSorted((a, b) => Number(a.optional ?? 0) - Number(b.optional ?? 0))) {
    holders.set(name, shared ? [drawFrom(ids, draw)] : free.splice(0, 1));
  }
  for (const { name, shared } of roles.filter(({ many }) => many)) {
    const first = holders.get(name) ?? [];
    const others = shared ? shuffled(ids, draw).filter((id) => !first.includes(id)) : free;
    holders.set(name, [...first, ...others.splice(0, Math.floor(draw() ** 2 * (others.length + 1)))]);
  }
  return Object.fromEntries(roles.map(({ name }) => [name, (holders.get(name) ?? []).sort(byNumber)]));
}

import type { Site } from '../network/case.js';
import type { LinkAttributes, NodeId, TopologyData } from '../topology/topology.js';
import { type Draw, drawFrom, shuffled } from './draw.js';
import { drawLinkAttributes } from './sites.js';
import { attributed, isSite, renumbered, type SiteRange, without } from './smaller-sites.js';

type Link = TopologyData['links'][number];

interface Setting {
  readonly site: Site;
  readonly range: SiteRange;
  readonly draw: Draw;
  readonly ids: readonly NodeId[];
  /** Where a run's faults struck, or else anywhere. Undefined if there is no link. */
  readonly focus: Link | undefined;
}

const CHANGES = [
  ...[addNode, addNode, addNode, removeNode, changeNode],
  ...[toggleLink, toggleLink, changeLink, changeLink],
  ...[moveRole, moveRole, relabel],
];

const MOST_TRIES = 20;

/** A site within the range that is one change away, or the same site if none comes up. */
export function nearbySite(site: Site, range: SiteRange, struck: readonly NodeId[], draw: Draw): Site {
  const { links } = site.topology;
  const failed = links.filter(({ a, b }) => struck.includes(a) && struck.includes(b));
  const text = JSON.stringify(site);
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const focus = drawFrom(failed.length > 0 && draw() < 0.6 ? failed : links, draw);
    const changed = drawFrom(CHANGES, draw)({ site, range, draw, ids: idsOf(site), focus });
    // Numbering the nodes as they are puts links and holders in order.
    const { site: near } = renumbered(changed, idsOf(changed), new Map());
    if (isSite(near, range) && JSON.stringify(near) !== text) return near;
  }
  return site;
}

function idsOf({ topology }: Site): NodeId[] {
  return topology.nodes.map(({ id }) => id);
}

function relinked(site: Site, links: readonly Link[]): Site {
  return { ...site, topology: { ...site.topology, links } };
}

/** Often those of a link that the site has, since ties between paths need equal links. */
function attributesFor({ site, range, draw }: Setting): LinkAttributes {
  if (range.degraded.length > 0 && draw() < 0.35) return drawFrom(range.degraded, draw);
  const model = drawFrom(site.topology.links, draw);
  return model && !model.attributes?.down && draw() < 0.5 ? { ...model.attributes } : drawLinkAttributes(range, draw);
}

/** As a leaf, in the middle of a link, beside a link, or between any two nodes. */
function addNode(setting: Setting): Site {
  const { site, range, draw, ids, focus } = setting;
  const { nodes, links } = site.topology;
  const id = String(nodes.length);
  const way = drawFrom(['leaf', 'middle', 'beside', 'beside', 'between'], draw);
  const atFocus = focus && (way === 'middle' || way === 'beside');
  const neighbours = atFocus ? [focus.a, focus.b] : shuffled(ids, draw).slice(0, way === 'leaf' ? 1 : 2);
  const unfilled = range.roles.find(({ name }) => site.roles[name].length === 0);
  return {
    topology: {
      nodes: [...nodes, { id, ...attributed(drawFrom(range.nodes ?? [], draw)) }],
      links: [
        ...links.filter((link) => way !== 'middle' || link !== focus),
        ...neighbours.map((a) => ({ a, b: id, ...attributed(attributesFor(setting)) })),
      ],
    },
    roles: unfilled ? { ...site.roles, [unfilled.name]: [id] } : site.roles,
  };
}

function removeNode({ site, draw }: Setting): Site {
  const link = drawFrom(site.topology.links, draw);
  if (!link) return site;
  const [node, heir] = shuffled([link.a, link.b], draw);
  return without(site, node, draw() < 0.5 ? heir : undefined).site;
}

function changeNode({ site, range, draw, ids }: Setting): Site {
  const id = drawFrom(ids, draw);
  const nodes = site.topology.nodes.with(Number(id), { id, ...attributed(drawFrom(range.nodes ?? [], draw)) });
  return { ...site, topology: { ...site.topology, nodes } };
}

function toggleLink(setting: Setting): Site {
  const { site, draw, ids } = setting;
  const { links } = site.topology;
  const ends = shuffled(ids, draw).slice(0, 2);
  const others = links.filter(({ a, b }) => !ends.includes(a) || !ends.includes(b));
  if (others.length < links.length || ends.length < 2) return relinked(site, others);
  return relinked(site, [...links, { a: ends[0], b: ends[1], ...attributed(attributesFor(setting)) }]);
}

function changeLink(setting: Setting): Site {
  const { site, draw } = setting;
  const { links } = site.topology;
  if (links.length === 0) return site;
  const index = Math.floor(draw() * links.length);
  const { a, b, attributes: old } = links[index];
  const attributes = attributesFor(setting);
  const staysDown = old?.down && !attributes.reliable;
  const changed = { a, b, ...attributed(staysDown ? { ...attributes, down: true } : attributes) };
  return relinked(site, links.with(index, changed));
}

/** If another role is in the way, the two change places. A role of many may gain a holder instead. */
function moveRole({ site, range, draw, ids }: Setting): Site {
  const role = drawFrom(range.roles, draw);
  const holders = role ? site.roles[role.name] : [];
  if (holders.length === 0) return site;
  const [from, to] = [drawFrom(holders, draw), drawFrom(ids, draw)];
  if (role.many && draw() < 0.5) return { ...site, roles: { ...site.roles, [role.name]: [...holders, to] } };
  const swapped = (id: NodeId): NodeId => (id === from ? to : id === to ? from : id);
  const moved = role.shared ? [role] : range.roles.filter(({ shared }) => !shared);
  const roles = Object.fromEntries(moved.map(({ name }) => [name, site.roles[name].map(swapped)]));
  return { ...site, roles: { ...site.roles, ...roles } };
}

function relabel({ site, draw, ids }: Setting): Site {
  return renumbered(site, shuffled(ids, draw), new Map()).site;
}
